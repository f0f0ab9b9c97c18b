"""What a visitor has put into the runs on screen, and so whether replacing them would lose anything."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

EffortKind = Literal["", "compared", "edited", "opened", "long", "checked"]
"""A side's run is the seed's own, a comparison's row, changed by hand, from a file, long-running, or checked."""

_IRREPLACEABLE = ("edited", "opened", "long", "checked")
# What even Undo must not take away. A run only ever rises through these.
_RANKS = {"opened": 1, "long": 1, "checked": 2}


def new_work_id() -> str:
    return secrets.token_hex(4)


@dataclass(frozen=True)
class Effort:
    sides: tuple[EffortKind, ...] = ("", "")
    edited_network: bool = False
    own_layout: bool = False
    """The layout came with a saved run, and is not the network's."""
    work: str = field(default_factory=new_work_id)
    """The id under which the runs are kept. Runs that go on keep it, and a new one leaves the old work as it was."""

    def __bool__(self) -> bool:
        return any(self.sides) or self.edited_network

    def is_precious(self, side: int) -> bool:
        return self.sides[side] in _IRREPLACEABLE

    def checked(self) -> "Effort":
        return replace(self, sides=("checked", "checked"))

    def replaced(self, kind: EffortKind, which: Sequence[bool] = (True, True)) -> "Effort":
        """With other runs on these sides. A series of edits is one piece of work."""
        gone = {old for old, is_replaced in zip(self.sides, which, strict=True) if is_replaced}
        loses = gone.intersection(_IRREPLACEABLE) - ({"edited"} if kind == "edited" else set())
        sides = tuple(kind if is_replaced else old for old, is_replaced in zip(self.sides, which, strict=True))
        return replace(self, sides=sides, work=new_work_id() if loses else self.work)

    def grown(self, kinds: Sequence[EffortKind]) -> "Effort":
        """The same runs, which have become these kinds of work by going on."""
        sides = zip(self.sides, kinds, strict=True)
        return replace(self, sides=tuple(new if new and old not in _RANKS else old for old, new in sides))

    def falls_short_of(self, earlier: "Effort") -> bool:
        pairs = zip(self.sides, earlier.sides, strict=True)
        return any(_RANKS.get(now, 0) < _RANKS.get(then, 0) for now, then in pairs)
