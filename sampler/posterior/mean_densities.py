"""The posterior means of the block densities given a partition, under the constraint where there is one."""

import numpy as np
from scipy.special import softmax

from sampler.arrays import Floats
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.family import Densities, family_of
from sampler.partition import Partition

_THIN_TAIL = 1e-290
_SLACK_LOG_CHANCE = -1e-3


def _mean_beyond(densities: Densities, limit: Floats, above: bool) -> Floats:
    """A tail too thin for floats has its mean at the limit."""
    mass = densities.tail(limit, above)
    mean = densities.tail_moment(limit, above) / np.maximum(mass, _THIN_TAIL)
    return np.where((mass > _THIN_TAIL) & (mean != 0), mean, limit)


def mean_densities(partition: Partition, thresholds: int) -> Floats:
    """K × K. Given the threshold the blocks are independent, so this averages over so many of its quantiles."""
    model, count = partition.model, partition.cluster_count
    grid = partition.threshold_grid() if is_constrained(model) and count > 1 else None
    if grid is None or grid.log_integral > _SLACK_LOG_CHANCE:
        return partition.densities().mean()
    points = np.interp((np.arange(thresholds) + 0.5) / thresholds, grid.shares.cumsum() - grid.shares / 2, grid.points)
    limits = family_of(model).to_density(points)[:, np.newaxis]
    is_weakest = softmax(partition.log_g_and_hazards(points)[:, 1:], axis=1)
    own, others = np.diag_indices(count), np.triu_indices(count, -count if model.graph.directed else 1)
    means = np.zeros((count, count))
    means[others] = _mean_beyond(partition.densities(others), limits, lies_above(model, inside=False)).mean(axis=0)
    means = means if model.graph.directed else means + means.T
    stronger = _mean_beyond(partition.densities(own), limits, lies_above(model, inside=True))
    means[own] = (is_weakest * limits + (1 - is_weakest) * stronger).mean(axis=0)
    return means
