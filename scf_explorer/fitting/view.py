"""How a run is being looked at: what the page hands to a figure or a saved file."""

from dataclasses import dataclass
from typing import Literal

from sampler.arrays import Floats, Labels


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
    """How many clusters the estimate is merged down to. It is asked for each time, and never saved."""
