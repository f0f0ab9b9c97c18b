"""The viewer's choices of what to show, as one painting follows them."""

from dataclasses import dataclass
from typing import Literal

from scf_explorer.screen.views.register import MAIN_VIEWS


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
