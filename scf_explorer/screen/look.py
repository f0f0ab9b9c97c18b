"""The viewer's choices of what to show, and the views that those call for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.views.register import (
    ALWAYS,
    CHART_VIEWS,
    LOWER_VIEWS,
    MAIN_VIEWS,
    MATRIX_VIEWS,
    NO_MATRIX,
    TABLE,
    PageView,
)
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.sides import run_names


@dataclass(frozen=True)
class Look:
    showing: Literal["estimate", "state"]
    matrix: str
    chart: str
    grouping: str | None
    layout_version: int
    closer: bool = False
    """The bars for all that follows are on the page."""
    picture: str = "network"
    below: str = "plots"
    layout: Literal["ties", "clusters"] = "ties"
    level: int | None = None
    against: str | None = None

    @property
    def has_plots(self) -> bool:
        """The matrix and the chart are below the main picture."""
        return self.below == "plots" and not MAIN_VIEWS[self.picture].is_tall

    @property
    def in_discs(self) -> bool:
        return self.layout == "clusters" or self.picture == "graph"

    @property
    def has_nodes_in_discs(self) -> bool:
        return self.layout == "clusters" and MAIN_VIEWS[self.picture].has_nodes

    @property
    def views(self) -> list[PageView]:
        """Those that each side shows."""
        main = MAIN_VIEWS[self.picture]
        matrix = MATRIX_VIEWS[self.matrix] if self.has_plots or self.picture == "matrix" else NO_MATRIX
        optional = (self.has_plots and CHART_VIEWS[self.chart], self.closer and TABLE, main.of_side)
        return [*ALWAYS, matrix, *(view for view in optional if view)]

    @property
    def joint_views(self) -> list[Callable[[Sequence[Arrangement]], Picture]]:
        main = MAIN_VIEWS[self.picture]
        return list(filter(None, (main.of_both, None if main.is_tall else LOWER_VIEWS[self.below].of_both)))


def draw_blank(side: str) -> Picture:
    """The browser keeps an entry until it is replaced, so those of views that are not on screen are emptied."""
    return data(side, table=None, places=None, discs=None, bands=None, differing=None)


def draw_choices(look: Look) -> Picture:
    """The state of the controls that choose among the views."""
    values = {name: getattr(look, name) for name in ("matrix", "chart", "picture", "below")}
    return (
        entries("value", values | {"by_cluster": str(look.layout == "clusters").lower()})
        | entries("show", {f"chart.{name}": look.chart == name for name in CHART_VIEWS})
        | entries("enable", {"by_cluster": MAIN_VIEWS[look.picture].has_nodes})
    )


def draw_panels(look: Look, sides: Sequence[Side]) -> Picture:
    """Which panels are on screen. It travels with their content, so that none is ever seen empty or stale."""
    runs = [side.arrangement.run for side in sides]
    levels = max(run.analysis.finest.count for run in runs) if look.closer else 0
    view = {
        "closer": look.closer,
        "picture": look.picture,
        "below": "" if MAIN_VIEWS[look.picture].is_tall else look.below,
        "levels": levels,
        "reported": next((found.count for run in reversed(runs) if (found := run.analysis.communities)), levels),
        "level": look.level,
        # A zoom is given up when this changes, since what it showed has moved.
        "places": f"discs at {look.level}" if look.in_discs else "ties",
    }
    titles = {f"{side.name}.title": name for side, name in zip(sides, run_names(runs), strict=True)}
    return data(view=view) | entries("text", titles)
