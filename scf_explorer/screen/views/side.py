"""What a view is drawn from."""

from collections.abc import Sequence
from typing import NamedTuple

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import Tracer


class Side(NamedTuple):
    name: str
    arrangement: Arrangement
    arrangements: Sequence[Arrangement]
    """Of both sides, for scales that they share."""
    tracers: Sequence[Tracer]
    """One for each side."""
    at_rest: bool
    is_live: bool = True

    @property
    def peers(self) -> list[Result]:
        return [shown.run for shown in self.arrangements]
