"""What a reader found, before the rules make a network of it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scf_explorer.readers.core.question import Row

Indices = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass
class Draft:
    """Nodes, and edges as listed: with repeats, zeros and missing (NaN) weights."""

    ids: list[str]
    sources: Indices
    targets: Indices
    weights: Floats | None = None
    directed: bool | None = None
    """What the file says, if anything."""
    is_undirected_by_default: bool = False
    """The file says nothing, and its format then means undirected."""
    has_parallel_edges: bool = False
    """If undirected, B-A is another edge beside A-B, and never the same one listed again."""
    counts_repeats: bool = False
    """An edge that is listed again is another: this is a multigraph, or its rows are events."""
    is_matrix: bool = False
    """A matrix also states the ties that are absent."""
    has_unknown: bool | None = None
    """Whether missing weights are unknown pairs, where the reader has decided that."""
    silent: Sequence[int] = ()
    """Nodes whose own reports are missing, besides those that the options or the missing weights show."""
    row_count: int | None = None
    """In a two-mode network, how many nodes are of the first kind. They come first."""
    labels: list[str] | None = None
    """Names to show in place of the ids, "" where there is none."""
    attributes: dict[str, list[str]] = field(default_factory=dict)
    """Node attributes, from which groupings and positions are drawn."""
    groupings: set[str] = field(default_factory=set)
    """The attributes that are known to be groupings."""
    inks: list[str] | None = None
    """Hex colours from a node table, "" where there is none."""
    own_nodes: list[Hashable] | None = None
    notes: list[str] = field(default_factory=list)
    excerpt: list[Row] = field(default_factory=list)
    """The first rows of a table, for a question about it."""
    node_table: object = None
    """A table of nodes that came in the same file."""

    def set_directions(self, one_way: Mask) -> None:
        """Record what the file says edge by edge. Among arcs, an undirected edge becomes two arcs."""
        if not len(one_way):
            return
        self.directed = bool(one_way.any())
        if self.directed and not one_way.all():
            # Or else a tie that is both an arc and an edge would make a plain network weighted.
            if self.weights is not None and (self.weights == 1).all():
                self.weights = None
            self.mirror(~one_way)
            self.notes.append("The file mixes directed and undirected edges; the undirected go both ways.")

    def mirror(self, chosen: Mask) -> None:
        """List the chosen edges the other way too."""
        chosen = chosen & (self.sources != self.targets)
        self.sources, self.targets = (
            np.concatenate([self.sources, self.targets[chosen]]),
            np.concatenate([self.targets, self.sources[chosen]]),
        )
        if self.weights is not None:
            self.weights = np.concatenate([self.weights, self.weights[chosen]])


def numbered(count: int, start: int = 1) -> list[str]:
    return list(map(str, range(start, start + count)))
