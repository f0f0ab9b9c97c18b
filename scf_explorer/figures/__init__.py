"""Figures for papers. This module names the views and options, and does not load matplotlib."""

import math
import re
from dataclasses import dataclass

from scf_explorer.errors import InputError
from scf_explorer.fitting.view import FINEST
from scf_explorer.options import Options, option

POINTS_PER_MM = 72 / 25.4
WIDTHS = {"one-column": "85mm", "two-column": "175mm"}
_POINTS_PER_UNIT = {"mm": POINTS_PER_MM, "cm": 10 * POINTS_PER_MM, "in": 72.0}
_NARROWEST_MM, _WIDEST_MM = 50, 500


@dataclass(frozen=True)
class FigureView:
    title: str
    module: str
    """The module of this package whose `plan(scene, width)` returns the view's `Plot`."""
    span: float = 1
    """How many columns of the grid it needs."""
    grows: bool = False
    """Takes the columns that its row has to spare."""
    by_node: bool = False
    """Draws the network, and so takes a whole row if that is large."""
    joint: bool = False
    """Is of two runs together, if they are set against each other."""


VIEWS = {
    "network": FigureView("Network", "network", span=1.65, grows=True, by_node=True),
    "matrix": FigureView("Adjacency matrix", "matrix"),
    "k": FigureView("Number of clusters", "k_histogram"),
    "co-clustering": FigureView("Co-clustering", "co_clustering"),
    "densities": FigureView("Block densities", "densities"),
    "trace": FigureView("Trace", "trace", grows=True),
    "clusters": FigureView("Cluster graph", "cluster_graph", span=1.65, grows=True, by_node=True),
    "levels": FigureView("Levels", "levels", span=1.65),
    "flow": FigureView("Flow", "flow", span=1.65, grows=True, joint=True),
    "differences": FigureView("Differences", "differences", span=1.65, grows=True, by_node=True),
}


@dataclass(frozen=True)
class FigureOptions(Options):
    show: str = option(
        "text", "network,matrix,k", "Views", f"The views to draw, in order, from {', '.join(VIEWS)}.",
        metavar="VIEWS",
    )  # fmt: skip
    width: str = option(
        "text", "two-column", "Width",
        "one-column (85 mm), two-column (175 mm), or a length such as 120mm or 5in.", metavar="WIDTH",
    )  # fmt: skip
    greyscale: bool = option("flag", False, "Greyscale", "Tell clusters apart by greys, shapes and hatching.")
    untitled: bool = option("flag", False, "No headlines", "Leave the findings to a caption of your own.")
    dpi: int = option(
        "whole", 300, "Resolution", "Dots per inch of a PNG, and of the edges of a large network.",
        bounds=(50, 1200), metavar="DPI",
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self.views or [""]:
            if name not in VIEWS:
                raise InputError(f"show takes views from {', '.join(VIEWS)}, not {name[:60]!r}")
        if not _NARROWEST_MM <= round(self.points / POINTS_PER_MM, 6) <= _WIDEST_MM:
            raise InputError(f"width must be from {_NARROWEST_MM}mm to {_WIDEST_MM}mm, not {self.width[:60]!r}")

    @property
    def views(self) -> list[str]:
        return list(dict.fromkeys(self.show.lower().replace(",", " ").split()))

    @property
    def points(self) -> float:
        """The width in points."""
        text = self.width.strip().lower()
        length = re.fullmatch(r"(\d{1,6}(?:\.\d*)?) *(mm|cm|in)", WIDTHS.get(text, text))
        if not length:
            expected = f"{', '.join(WIDTHS)}, or a length such as 120mm or 5in"
            raise InputError(f"width must be {expected}, not {self.width[:60]!r}")
        return float(length[1]) * _POINTS_PER_UNIT[length[2]]


@dataclass(frozen=True)
class ViewOptions(Options):
    """Changes to a run's `View`, where there is no page to make them on."""

    showing: str | None = option(
        "choice", None, "Showing", "The estimate, or the first chain's last state; otherwise as saved.",
        choices=("estimate", "state"),
    )  # fmt: skip
    grouping: str | None = option(
        "text", None, "Shapes", "The known grouping to show as node shapes, or none; otherwise as saved.",
        metavar="NAME",
    )  # fmt: skip
    level: int | str | None = option(
        "whole", None, "Level", "The model's own finest clusters, or those merged down to K; otherwise as reported.",
        choices=(FINEST,), bounds=(1, math.inf), metavar="finest|K",
    )  # fmt: skip
    layout: str | None = option(
        "choice", None, "Layout", "Place the nodes afresh by their ties, or in a disc for each cluster.",
        choices=("ties", "clusters"),
    )  # fmt: skip
    against: str | None = option(
        "text", None, "Against",
        "The known grouping to set the clusters against; otherwise the other run, or the grouping shown.",
        metavar="NAME",
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.level and self.showing == "state":
            raise InputError("level merges the clusters of the estimate, so it cannot go with showing the state")
