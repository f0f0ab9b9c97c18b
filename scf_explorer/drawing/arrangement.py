"""What both renderers draw: positions, colours, matrix order and borders.

It is computed here alone, so that an exported figure cannot differ from the screen.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.lazy import lazy
from sampler.model.family import family_of
from sampler.posterior.block_densities import BlockDensities, Intervals, block_densities
from sampler.state.labels import canonical
from scf_explorer.drawing.layout import layout
from scf_explorer.drawing.palette import SHAPES, colours_like
from scf_explorer.fitting.agreement import group_labels, group_names
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network

MATRIX_BINS = 160
_CO_CLUSTERING_BUDGET = 1 << 17


class Shapes(NamedTuple):
    """A known grouping as node shapes. `legend` maps each group's name to one of `palette.SHAPES`."""

    grouping: str
    of_node: list[str]
    legend: dict[str, str]


class Block(NamedTuple):
    """One cluster's stretch of the matrix order."""

    cluster: int
    colour: int
    start: int
    stop: int


def shapes_of(network: Network, grouping: str | None) -> Shapes:
    """All circles, with no legend, if there is no grouping or it has more groups than there are shapes."""
    name = next(iter(network.groupings), "") if grouping is None else grouping
    groups = group_names(network, name) if name else []
    labels = group_labels(network, name) if groups else np.zeros(0, np.int32)
    legend = [*groups, "unknown"] if np.any(labels < 0) else groups
    if not 0 < len(legend) <= len(SHAPES):
        return Shapes("", [SHAPES[0]] * network.node_count, {})
    return Shapes(name, [SHAPES[label % len(legend)] for label in labels], dict(zip(legend, SHAPES, strict=False)))


def drawn_edges(network: Network, most: int) -> Ints:
    """The edges to draw: all but self-loops, or an unbiased choice of `most` of them."""
    ties = np.flatnonzero(~network.is_loop)
    return ties if len(ties) <= most else np.sort(np.random.default_rng(0).choice(ties, most, replace=False))


def weight_shares(network: Network) -> Floats:
    """Each edge's weight on a scale from 0 to 1, for widths and shades. The root keeps light ones visible."""
    magnitudes = np.abs(network.weights)
    return np.asarray(np.sqrt(magnitudes / magnitudes.max(initial=1e-300)))


def shown_labels(run: Result) -> Labels:
    """The partition that the run's view shows, with clusters numbered by their first nodes."""
    return run.level.labels if run.view.showing == "estimate" else canonical(run.snapshots[0].labels)


@dataclass(frozen=True, eq=False)
class Arrangement:
    run: Result

    @property
    def network(self) -> Network:
        return self.run.network

    @lazy
    def labels(self) -> Labels:
        return shown_labels(self.run)

    @lazy
    def positions(self) -> Floats:
        return layout(self.network) if self.run.view.positions is None else self.run.view.positions

    @lazy
    def colours(self) -> Labels:
        """Each node's index in the palette."""
        return colours_like(self.labels, self.run.view.colours)

    @lazy
    def shapes(self) -> Shapes:
        return shapes_of(self.network, self.run.view.grouping)

    @lazy
    def certainty(self) -> Floats:
        """The share of each node's area to fill: its membership probability, or all for a single state."""
        if self.run.view.showing == "state":
            return np.ones(self.network.node_count)
        return self.run.level.certainty if self.run.view.level else self.run.posterior.certainty(self.labels)

    @lazy
    def order(self) -> Ints:
        """The node in each row of the matrix, from the top."""
        return np.argsort(self.colours, kind="stable")

    @lazy
    def rows(self) -> Ints:
        """Each node's row in the matrix."""
        return np.argsort(self.order)

    @lazy
    def blocks(self) -> list[Block]:
        colours, starts, sizes = np.unique(self.colours[self.order], return_index=True, return_counts=True)
        parts = (self.labels[self.order[starts]], colours, starts, starts + sizes)
        return [Block(*block) for block in zip(*(part.tolist() for part in parts), strict=True)]

    def bins(self, most: int = MATRIX_BINS) -> Labels:
        """Each node's row in an image of the matrix with at most `most` rows."""
        count = self.network.node_count
        return (self.rows * min(most, count) // count).astype(np.int32)

    def adjacency(self, most: int = MATRIX_BINS) -> Floats:
        """Shades from 0 to 1, top row first: each edge's weight or, where nodes share a bin, its density."""
        network, bins = self.network, self.bins(most).astype(np.int64)
        side, binned = int(bins.max()) + 1, network.node_count > most
        weights = np.abs(network.weights) if family_of(self.run.model).READS_WEIGHTS else np.ones(len(network.weights))
        cells = np.bincount(bins[network.sources] * side + bins[network.targets], weights, side * side)
        image = cells.reshape(side, side).astype(np.float64)
        if not network.directed:
            image += image.T - (0 if binned else np.diag(image.diagonal()))
        image /= np.outer(*[np.bincount(bins)] * 2)
        darkest = (np.quantile(image[image > 0], 0.99) if binned else image.max()) if image.any() else 1.0
        return np.asarray(np.minimum(image / darkest, 1) ** (0.7 if binned else 0.6))

    @lazy
    def block_densities(self) -> BlockDensities:
        """With the clusters in matrix order."""
        run, order = self.run, [block.cluster for block in self.blocks]
        found = run.level.densities if run.view.showing == "estimate" else block_densities(run.model, self.labels)
        return found._replace(row_of=found.row_of[np.ix_(order, order)])

    def densities(self) -> tuple[Intervals, float]:
        """The blocks' densities in matrix order, and the mean that gets the darkest shade."""
        found = self.block_densities
        intervals = Intervals(*(values[found.row_of] for values in found.intervals))
        # A lone node has no pairs inside, so its block only repeats the prior and must not set the scale.
        informed = ~np.diag([block.stop - block.start == 1 for block in self.blocks])
        return intervals, float(intervals.mean[informed].max(initial=0)) or float(intervals.mean.max()) or 1.0

    def co_clustering(self, most: int = MATRIX_BINS) -> Floats:
        """Probabilities of sharing a cluster, in the order and bins of `adjacency`."""
        return self.run.posterior.co_clustering(self.bins(most), max(_CO_CLUSTERING_BUDGET // len(self.labels), 32))
