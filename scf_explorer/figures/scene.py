"""What a view is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.palette import SHAPES, colour, tint
from scf_explorer.figures.pairing import paired
from scf_explorer.figures.style import INK
from scf_explorer.fitting.result import Result

_GREYS = ("#2b2b2b", "#e3e3e3", "#747474", "#afafaf")
_HATCHES = tuple(mark * 9 for mark in "/\\-|") + tuple(mark * 7 for mark in "x+.")
_HATCH_GROUNDS = ("#ffffff", "#2b2b2b", "#afafaf")
# Before matplotlib 3.11 a hatch takes the colour of the outline.
_HATCH_COLOUR = "hatchcolor" if hasattr(Patch, "set_hatchcolor") else "edgecolor"
_DOUBT = 0.25
_CLUSTER_SHAPES = 6


def ink_on(ground: str) -> str:
    """The colour of text that can be read on `ground`."""
    return "#ffffff" if np.dot(to_rgb(ground), (0.299, 0.587, 0.114)) < 0.56 else INK


class Paint(NamedTuple):
    """How one cluster is filled and outlined; `pale` fills the doubtful part of a node."""

    fill: str
    pale: str
    outline: str
    hatch: str | None = None

    @property
    def filling(self) -> dict[str, Any]:
        """Keywords for a matplotlib patch or collection."""
        hatching = {"hatch": self.hatch, _HATCH_COLOUR: ink_on(self.fill)} if self.hatch else {}
        return {"facecolor": self.fill, **hatching}


class Entry(NamedTuple):
    """One item of a legend: a node's shape, a "line" of width `amount`, or a "cell"."""

    label: str
    mark: str
    paint: Paint
    amount: float = 1.0


class Key(NamedTuple):
    title: str
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Plot:
    """A view planned for a width: the axes' size, the margins that its labels need, and how to draw it."""

    draw: Callable[[Axes], None]
    width: float
    height: float
    left: float = 0.0
    top: float = 0.0
    bottom: float = 0.0
    stretches: bool = False
    """Takes the height of its row, where another view decides that."""
    keys: tuple[Key, ...] = ()


@dataclass(frozen=True, eq=False)
class Scene:
    """One run of a figure."""

    shown: Arrangement
    greys: dict[int, int] | None
    """For a greyscale figure, the rank of each palette index that it uses."""
    peers: Sequence[Arrangement]
    """All the figure's runs, this one included, so that they can share scales."""

    @property
    def hatched(self) -> bool:
        return self.greys is not None and len(self.greys) > len(_GREYS)

    def paint(self, index: int) -> Paint:
        if self.greys is None:
            return Paint(colour(index), tint(colour(index), _DOUBT), colour(index))
        rank = self._rank(index)
        if rank < len(_GREYS):
            return Paint(_GREYS[rank], "#ffffff", _GREYS[0])
        rank -= len(_GREYS)
        ground = _HATCH_GROUNDS[rank % len(_HATCH_GROUNDS)]
        return Paint(ground, "#ffffff", _GREYS[0], _HATCHES[rank % len(_HATCHES)])

    def shape(self, index: int) -> str | None:
        """Where greys run out and no known grouping needs the shapes, clusters take them too."""
        if not self.hatched or any(peer.shapes.legend for peer in self.peers):
            return None
        return SHAPES[self._rank(index) % _CLUSTER_SHAPES]

    def _rank(self, index: int) -> int:
        """An animation passes through clusters that the figure's own states lack."""
        return (self.greys or {}).get(index, len(self.greys or {}) + index)


def scenes_of(runs: Sequence[Result], greyscale: bool) -> list[Scene]:
    arrangements = [Arrangement(run) for run in paired(runs)]
    used = sorted({block.colour for shown in arrangements for block in shown.blocks})
    greys = {index: rank for rank, index in enumerate(used)} if greyscale else None
    return [Scene(shown, greys, arrangements) for shown in arrangements]
