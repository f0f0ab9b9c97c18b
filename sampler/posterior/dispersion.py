"""How much counts vary within blocks, against what the Poisson model allows.

A free Poisson fit cannot be asked, since it adds clusters until its blocks vary little. So two others are tried, and
the counts get the benefit of the doubt: one with few clusters, and a model of real weights, whose variance is its own.
"""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.model.model import Model
from sampler.model.prior import mean_propensities
from sampler.partition import Partition
from sampler.search.climber import heaviest
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher
from sampler.state.blocks import blocks_where
from sampler.state.graph import adjacency

_FINE_CLUSTERS, _MOST_NODES_TO_DESCEND = 24, 500


class Dispersion(NamedTuple):
    """The variance of a pair's count over its mean, averaged over the units of weight. Poisson counts give about 1."""

    plain: float
    corrected: float
    """With each node's degree allowed for."""


def _quick_partition(model: Model) -> Labels:
    searcher, nodes = Searcher(model, np.random.default_rng(0), Meter()), model.graph.node_count
    starts = [searcher.by_sketch(), searcher.by_spectrum()]
    starts += [searcher.by_descent(min(nodes // 2 + 1, _FINE_CLUSTERS))] if nodes <= _MOST_NODES_TO_DESCEND else []
    return searcher.shaken(heaviest(starts), until=0).labels


def _within(corrected_counts: Model, labels: Labels) -> Dispersion:
    ties = adjacency(corrected_counts.graph).tocoo()
    state, rows, columns = Partition(corrected_counts, labels).state, labels[ties.row], labels[ties.col]
    blocks, (outward, inward, _) = blocks_where(state, (rows, columns)), mean_propensities(state, corrected_counts)
    # Degree correction counts a node's pair with itself.
    pairs = blocks.pairs * (1 - (rows == columns) / np.maximum(state.sizes[rows], 2))
    # A block's mean is fitted to its own pairs, which takes one degree of freedom.
    means, free = blocks.weight / np.maximum(pairs, 1), max(float(ties.data @ (1 - 1 / np.maximum(pairs, 1))), 1.0)
    fits = means, means * outward[ties.row] * inward[ties.col]
    return Dispersion(*(float(ties.data @ (ties.data - fitted)) / free for fitted in fits))


def dispersion(real: Model, corrected_counts: Model) -> Dispersion:
    """Both are models of the same ties."""
    few = corrected_counts.prior._replace(max_clusters=math.isqrt(real.graph.node_count))
    found = (
        _within(corrected_counts, _quick_partition(model)) for model in (real, corrected_counts._replace(prior=few))
    )
    return min(found, key=lambda each: each.corrected)
