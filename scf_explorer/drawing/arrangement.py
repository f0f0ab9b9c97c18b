"""What both renderers draw: positions, colours, matrix order and borders.

It is computed here alone, so that an exported figure cannot differ from the screen.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.lazy import lazy
from sampler.model.build import edge_model_of
from sampler.model.edge_models import EdgeModel
from sampler.posterior.block_densities import BlockDensities, Intervals, block_densities
from sampler.posterior.merges import Merge, carried_over
from sampler.state.graph import adjacency, symmetric_adjacency
from sampler.state.labels import canonical, indicator
from scf_explorer.drawing.bands import Bands, bands_between
from scf_explorer.drawing.discs import Discs, fill_discs, homes_by_tree, place_discs
from scf_explorer.drawing.layout import layout
from scf_explorer.drawing.palette import HUES, colour, colours_by_branch, colours_like, commonest_inks
from scf_explorer.drawing.shading import matrix_shades
from scf_explorer.drawing.shapes import Shapes, shapes_of
from scf_explorer.drawing.tree import leaf_order, limbs_of
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import PastState
from scf_explorer.networks.network import Network

MATRIX_BINS = 160
_CO_CLUSTERING_BUDGET = 1 << 17
# A state with this few clusters keeps the order of its colours, which holds still while the chain runs.
_FEW_CLUSTERS = 8
# More borders would hide the cells between them.
_MOST_BORDERS, _NARROWEST_BORDERED = 9, 0.03


class Block(NamedTuple):
    """One cluster's stretch of the matrix order."""

    cluster: int
    colour: int
    start: int
    stop: int


def shown_labels(run: Result) -> Labels:
    """The partition that the run's view shows, with clusters numbered by their first nodes."""
    return run.level.labels if run.view.showing == "estimate" else canonical(run.shown_state.labels)


def first_colours(run: Result) -> Labels:
    """The estimate's palette indices, where nobody has chosen any."""
    estimate = run.analysis.reported.estimate
    return estimate if estimate.max() < HUES else colours_by_branch(estimate, run.analysis.reported_merges)


def _of_clusters(labels: Labels, of_nodes: Labels) -> Labels:
    values = np.empty(int(labels.max()) + 1, np.int32)
    values[labels] = of_nodes
    return values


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
    def sizes(self) -> Ints:
        return np.bincount(self.labels)

    @property
    def finest(self) -> "Arrangement":
        """That of the finest estimate, from which a coarser level or a state takes its order."""
        is_finest = self.run.view.showing == "estimate" and self.run.level.count == self.run.analysis.finest.count
        return self if is_finest else self._finest_estimate

    @property
    def steady(self) -> "Arrangement":
        """That of the estimate or its level. It stands in for a state, whose discs and tree would not hold still."""
        return self.finest if self.run.view.showing == "state" else self

    def run_at(self, state: PastState) -> Result:
        """The run in an earlier state, with the colours that agree best with these."""
        return self.run.seen(showing="state", past=state, level=None, colours=self.colours, colours_beside=None)

    @lazy
    def _finest_estimate(self) -> "Arrangement":
        level = self.run.analysis.finest.count if self.run.analysis.communities else None
        return Arrangement(self.run.seen(showing="estimate", level=level, colours_beside=None))

    @lazy
    def colours(self) -> Labels:
        """Each node's index in the palette. A merged cluster has the hue of its largest part."""
        view = self.run.view
        hint = view.colours
        if hint is None and (view.showing == "estimate" or len(self.sizes) > HUES):
            hint = first_colours(self.run) if view.colours_beside is None else None
        if view.level and hint is not None and len(self.sizes) <= HUES:
            # Few clusters can each have a hue of their own.
            hint = hint % HUES
        return colours_like(self.labels, hint, view.colours_beside)

    @lazy
    def cluster_colours(self) -> Labels:
        return _of_clusters(self.labels, self.colours)

    @lazy
    def _inks(self) -> dict[int, str]:
        if self.run.view.inks is not None or self.network.inks is None:
            return dict(self.run.view.inks or {})
        return commonest_inks(self.colours, self.network.inks)

    def ink(self, index: int) -> str:
        """The hex colour of a palette index."""
        return self._inks.get(index) or colour(index)

    @lazy
    def shapes(self) -> Shapes:
        return shapes_of(self.network, self.run.view.grouping)

    @lazy
    def certainty(self) -> Floats:
        """The share of each node's area to fill: its membership probability, or all for a single state."""
        if self.run.view.showing == "state":
            return np.ones(self.network.node_count)
        return self.run.level.certainty

    @lazy
    def merges(self) -> list[Merge]:
        """The tree of the clusters shown."""
        if len(self.sizes) <= 2:
            return [(0, 1)][: len(self.sizes) - 1]
        merges = self.run.analysis.merges
        return merges if self.finest is self else carried_over(merges, self.finest.labels, self.labels)

    @lazy
    def cluster_order(self) -> Ints:
        """The clusters from the top of the matrix: as the tree has them, so that alike ones are neighbours."""
        if self.run.view.showing == "state" and len(self.sizes) <= _FEW_CLUSTERS:
            return np.argsort(self.cluster_colours)
        if self.finest is self:
            return leaf_order(self.merges, self.cluster_colours)
        return leaf_order(self.merges, np.argsort(np.argsort(np.bincount(self.labels, self.finest.rows) / self.sizes)))

    @lazy
    def order(self) -> Ints:
        """The node in each row of the matrix. A level keeps the finest order. In a large one, hubs come first."""
        if self.run.view.showing == "estimate" and self.finest is not self:
            return self.finest.order
        places = np.argsort(self.cluster_order)[self.labels]
        order = self.hubs_first(places) if len(places) > MATRIX_BINS else np.argsort(places, kind="stable")
        if len(silent := self.network.unknown.rows):
            # Together at the foot of their cluster, unknown rows show as a band at any size.
            return order[np.lexsort((np.isin(order, silent), places[order]))]
        return order

    def hubs_first(self, keys: Ints | Labels) -> Ints:
        """The nodes in the order of these small numbers, and among equals those with the most ties first."""
        nodes = self.network.by_degree
        return nodes[np.argsort(keys[nodes].astype(np.min_scalar_type(len(self.sizes))), kind="stable")]

    @lazy
    def rows(self) -> Ints:
        """Each node's row in the matrix."""
        rows = np.empty_like(self.order)
        rows[self.order] = np.arange(len(rows))
        return rows

    @lazy
    def blocks(self) -> list[Block]:
        clusters = self.cluster_order
        stops = np.cumsum(self.sizes[clusters])
        parts = (clusters, self.cluster_colours[clusters], stops - self.sizes[clusters], stops)
        return [Block(*block) for block in zip(*(part.tolist() for part in parts), strict=True)]

    @lazy
    def bordered(self) -> list[int]:
        """The blocks, by their places, that have a border above them. Among many, only the main divisions do."""
        if len(self.sizes) <= _MOST_BORDERS:
            return list(range(1, len(self.sizes)))
        places, lines = [], [0, self.network.node_count]
        for limb in reversed(limbs_of(self.merges, self.cluster_order)):
            start = self.blocks[limb.first_row].start
            if min(abs(start - line) for line in lines) > _NARROWEST_BORDERED * lines[1] and limb.row > limb.joins_row:
                places.append(limb.first_row)
                lines.append(start)
            if len(places) >= _MOST_BORDERS - np.log2(len(self.sizes) / _MOST_BORDERS) - 1:
                break
        return sorted(places)

    @lazy
    def positions(self) -> Floats:
        view = self.run.view
        if view.layout == "clusters":
            return fill_discs(self.steady.labels, self.steady.discs, symmetric_adjacency(self.run.model.graph))
        return layout(self.network) if view.positions is None else view.positions

    @lazy
    def homes(self) -> Floats:
        """Where each node's disc starts from. They are the same at every level, so that discs merge in place."""
        if self.run.view.homes is not None:
            return self.run.view.homes
        return homes_by_tree(self.finest.labels, self.finest.merges, self.finest.cluster_order)

    @lazy
    def discs(self) -> Discs:
        return place_discs(self.labels, self.homes, symmetric_adjacency(self.run.model.graph))

    @lazy
    def bands(self) -> Bands:
        members = indicator(self.labels)
        weights = sparse.csr_array(members @ adjacency(self.run.model.graph) @ members.T)
        return bands_between(self.discs, weights, self.network.directed)

    @property
    def edge_model(self) -> EdgeModel:
        return edge_model_of(self.run.model)

    @property
    def band_unit(self) -> str:
        """What a band's width counts. Where every pair has a value, that is each node's highest ones."""
        return "strong pairs" if not self.edge_model.has_ties else "weight" if self.reads_weights else "ties"

    @property
    def reads_weights(self) -> bool:
        """A density is a mean weight, and not a share of pairs."""
        return self.network.weighted and self.edge_model.name in ("poisson", "normal")

    def bins(self, most: int = MATRIX_BINS) -> Labels:
        """Each node's row in an image of the matrix with at most `most` rows."""
        count = self.network.node_count
        return (self.rows * min(most, count) // count).astype(np.int32)

    def adjacency(self, most: int = MATRIX_BINS) -> Floats:
        """Its shades, top row first."""
        bins = self.bins(most).astype(np.int64)
        return matrix_shades(self.network, bins, self.edge_model.name, self.run.settings.self_loops)

    @lazy
    def block_densities(self) -> BlockDensities:
        """With the clusters in matrix order."""
        run, order = self.run, self.cluster_order
        found = run.level.densities if run.view.showing == "estimate" else block_densities(run.model, self.labels)
        return found._replace(row_of=found.row_of[np.ix_(order, order)])

    def densities(self, peers: Sequence["Arrangement"] = ()) -> tuple[Intervals, float]:
        """The blocks' densities in matrix order, and the mean that gets the darkest shade, here and in its peers."""
        found = self.block_densities
        intervals = Intervals(*(values[found.row_of] for values in found.intervals))
        alike = [peer for peer in peers if peer.reads_weights == self.reads_weights]
        return intervals, max(shown.darkest_density for shown in (self, *alike))

    @lazy
    def darkest_density(self) -> float:
        means = np.abs(self.block_densities.intervals.mean[self.block_densities.row_of])
        # A lone node has no pairs inside, so its block only repeats the prior and must not set the scale.
        informed = ~np.diag([block.stop - block.start == 1 for block in self.blocks])
        return float(means[informed].max(initial=0)) or float(means.max()) or 1.0

    @property
    def co_clustering_states(self) -> int:
        """How many states the co-clustering is drawn from, at most."""
        return max(_CO_CLUSTERING_BUDGET // len(self.labels), 32)

    def co_clustering(self, most: int = MATRIX_BINS) -> Floats:
        """Probabilities of sharing a cluster, in the order and bins of `adjacency`."""
        return self.run.shown_partitions.co_clustering(self.bins(most), self.co_clustering_states)
