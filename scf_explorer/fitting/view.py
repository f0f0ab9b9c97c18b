"""How a run is being looked at: what the page hands to a figure or a saved file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sampler.arrays import Floats, Labels

FINEST = "finest"


class PastState(NamedTuple):
    """One that a chain passed through, with the fields that a `Snapshot` has for it."""

    labels: Labels
    cluster_count: int
    sweeps: int
    position: int = 0


@dataclass(frozen=True, eq=False)
class View:
    """Whatever is None takes its default when the run is drawn."""

    showing: Literal["estimate", "state"] = "estimate"
    """The estimate, or the first chain's current state."""
    positions: Floats | None = None
    """N × 2, in the units of `layout.BOX`."""
    colours: Labels | None = None
    """A palette index for each node. Clusters take the colours that agree best with these."""
    grouping: str | None = None
    """The known grouping shown as node shapes: None for the first, "" for none."""
    level: int | None = None
    """How many clusters to show, if not those that are reported. This and all below are never saved."""
    layout: Literal["ties", "clusters"] = "ties"
    """Whether the nodes are at `positions`, or in a disc for each cluster."""
    against: str | None = None
    """The known grouping that the clusters are set against. None is the run beside it, or else the grouping shown."""
    homes: Floats | None = None
    """N × 2. Each cluster's disc starts amid its nodes' homes."""
    colours_beside: Labels | None = None
    """The palette indices of a run that is shown beside this one. They count for more than `colours`."""
    inks: Mapping[int, str] | None = None
    """Hex colours for palette indices, in place of the usual ones."""
    past: PastState | None = None
    """An earlier state of the first chain, to stand for its current one."""

    def as_saved(self) -> "View":
        return View(self.showing, self.positions, self.colours, self.grouping)
