"""What a view is drawn from."""

from collections.abc import Sequence
from typing import NamedTuple

from scf_explorer.arrangement import Arrangement
from scf_explorer.run import Run
from scf_explorer.trace import Tracer


class Side(NamedTuple):
    name: str
    arrangement: Arrangement
    peers: Sequence[Run]
    """The runs of both sides, for scales that they share."""
    tracers: Sequence[Tracer]
    """One for each peer."""
