"""What a view is drawn from."""

from collections.abc import Sequence
from typing import NamedTuple

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import Tracer


class Side(NamedTuple):
    name: str
    arrangement: Arrangement
    peers: Sequence[Result]
    """The runs of both sides, for scales that they share."""
    tracers: Sequence[Tracer]
    """One for each peer."""
