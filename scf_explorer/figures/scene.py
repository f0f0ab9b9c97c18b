"""What a view is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from sampler.lazy import lazy
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.contrast import Contrast
from scf_explorer.drawing.pairing import contrast_for, paired
from scf_explorer.drawing.palette import tint
from scf_explorer.drawing.shapes import SHAPES, Mark, sign
from scf_explorer.figures.style import INK
from scf_explorer.fitting.result import Result
from scf_explorer.wording.sides import run_names

_GREYS = ("#2b2b2b", "#f2f2f2", "#787878", "#b8b8b8")
_HATCHES = tuple(mark * 9 for mark in "/\\-|") + tuple(mark * 7 for mark in "x+.")
# Before matplotlib 3.11 a hatch takes the colour of the outline.
_HATCH_COLOUR = "hatchcolor" if hasattr(Patch, "set_hatchcolor") else "edgecolor"
_DOUBT = 0.25
# A hexagon is too like a circle. Seven shapes and four greys make 28 marks, of which neighbours differ in both.
_CLUSTER_SHAPES = tuple(shape for shape in SHAPES if shape != "hex")


def ink_on(ground: str) -> str:
    """The colour of text that can be read on `ground`."""
    return "#ffffff" if np.dot(to_rgb(ground), (0.299, 0.587, 0.114)) < 0.56 else INK


class Paint(NamedTuple):
    """How one cluster is filled and outlined; `pale` fills the doubtful part of a node."""

    fill: str
    pale: str
    outline: str
    hatch: str | None = None
    """For bars and strips. On a node it would be a smudge."""


class Entry(NamedTuple):
    """One item of a legend: a node's shape, a "line" of width `amount`, or a "cell"."""

    label: str
    mark: str
    paint: Paint
    amount: float = 1.0
    sign: str = ""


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
    title: str = ""
    """In place of the view's own."""


@dataclass(frozen=True, eq=False)
class Scene:
    """One run of a figure."""

    shown: Arrangement
    greys: dict[int, int] | None
    """For a greyscale figure, the rank of each palette index that it uses."""
    peers: Sequence[Arrangement]
    """All the figure's runs, this one included, so that they can share scales."""

    @property
    def greyscale(self) -> bool:
        return self.greys is not None

    @property
    def hatched(self) -> bool:
        return self.greys is not None and len(self.greys) > len(_GREYS)

    def paint(self, index: int) -> Paint:
        if self.greys is None:
            ink = self.shown.ink(index)
            return Paint(ink, tint(ink, _DOUBT), ink)
        lap, grey = divmod(self._rank(index), len(_GREYS))
        return Paint(_GREYS[grey], "#ffffff", _GREYS[0], _HATCHES[(lap - 1) % len(_HATCHES)] if lap else None)

    def area(self, paint: Paint) -> dict[str, Any]:
        """Keywords for a matplotlib patch."""
        look = {"facecolor": paint.fill, "edgecolor": paint.outline or None, "linewidth": 0.3 if self.greys else 0}
        return look | ({"hatch": paint.hatch, _HATCH_COLOUR: ink_on(paint.fill)} if paint.hatch else {})

    def shape(self, index: int) -> str | None:
        """Where greys run out, clusters take the shapes."""
        return _CLUSTER_SHAPES[self._rank(index) % len(_CLUSTER_SHAPES)] if self.hatched else None

    @property
    def group_marks(self) -> list[Mark]:
        """Known groups that have lost the shapes to the clusters are told apart by signs alone."""
        marks = self.shown.shapes.marks
        return [Mark(SHAPES[0], sign(place)) for place in range(len(marks))] if self.hatched else marks

    @lazy
    def name(self) -> str:
        """The model's, with what it takes to tell this run from the other."""
        if all(self.shown.network.same_ties(peer.network) for peer in self.peers):
            return run_names([peer.run for peer in self.peers])[self.peers.index(self.shown)]
        return f"{self.shown.network.name}: {run_names([self.shown.run])[0]}"

    @lazy
    def contrast(self) -> Contrast:
        return contrast_for(self.shown, self.peers)

    @property
    def contrast_titles(self) -> tuple[str, str]:
        if self.contrast.grouping:
            return "Cluster", f"Known {self.contrast.grouping}"
        return self.name, replace(self, shown=self.peers[self.peers[0] is self.shown]).name

    def _rank(self, index: int) -> int:
        """An animation passes through clusters that the figure's own states lack."""
        return (self.greys or {}).get(index, len(self.greys or {}) + index)


def scenes_of(runs: Sequence[Result], greyscale: bool, with_discs: bool = False) -> list[Scene]:
    with_discs = with_discs or any(run.view.layout == "clusters" for run in runs)
    arrangements = [Arrangement(run) for run in paired(runs, with_discs)]
    # In the matrix's order, so that clusters which lie side by side look unlike.
    used = dict.fromkeys(block.colour for shown in reversed(arrangements) for block in shown.blocks)
    greys = {index: rank for rank, index in enumerate(used)} if greyscale else None
    return [Scene(shown, greys, arrangements) for shown in arrangements]
