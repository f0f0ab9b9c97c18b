"""How much counts vary within blocks, against what the Poisson model allows."""

import numpy as np

from sampler.arrays import Labels
from sampler.model.model import Model
from sampler.model.prior import mean_propensities
from sampler.partition import Partition
from sampler.posterior.merges import with_any_count
from sampler.state.blocks import blocks_where
from sampler.state.graph import adjacency


def dispersion(model: Model, labels: Labels) -> float:
    """The variance of a pair's count over its mean, averaged over the units of weight. Poisson counts give about 1."""
    partition, ties = Partition(with_any_count(model), labels), adjacency(model.graph).tocoo()
    ties.eliminate_zeros()
    blocks = blocks_where(partition.state, (labels[ties.row], labels[ties.col]))
    outward, inward, _ = mean_propensities(partition.state, model)
    means = blocks.weight / blocks.pairs * outward[ties.row] * inward[ties.col]
    # A block's mean is fitted to its own pairs, which takes one degree of freedom.
    free = float(ties.data @ np.maximum(1 - 1 / blocks.pairs, 0))
    return float(ties.data @ (ties.data - means)) / free if free else 1.0
