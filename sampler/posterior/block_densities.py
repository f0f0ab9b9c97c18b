"""Posterior draws of the block densities π given a partition, under the constraint where there is one."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

from sampler.arrays import Floats
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.family import Densities, family_of
from sampler.partition import Partition

_GRID_POINTS = 513
_DRAW_BUDGET = 400_000
CREDIBLE_MASS = 0.95


class Intervals(NamedTuple):
    """K × K each: the posterior mean and the ends of the central credible interval."""

    mean: Floats
    low: Floats
    high: Floats


def _draw_beyond(densities: Densities, limit: Floats, above: bool, rng: Generator) -> Floats:
    """Draws truncated at `limit`, by inverting the tail. One too thin for floats leaves them at the limit."""
    mass = (1 - rng.random(len(limit))) * densities.tail(limit, above)
    return np.where(mass > 1e-290, (np.fmax if above else np.fmin)(densities.inverse_tail(mass, above), limit), limit)


def _draw_thresholds(partition: Partition, count: int, rng: Generator) -> tuple[Floats, Any]:
    """Draw t from G, and with it the cluster whose density equals t, with chance proportional to g / S."""
    covered = partition.threshold_grid().points
    points = np.linspace(covered[0], covered[-1], max(_GRID_POINTS, len(covered)))
    table = partition.log_g_and_hazards(points)
    cells = rng.choice(len(points), count, p=special.softmax(table[:, 0]))
    u = points[cells] + (rng.random(count) - 0.5) * (points[1] - points[0])
    weakest = np.argmax(table[cells, 1:] + rng.gumbel(size=table[cells, 1:].shape), 1)
    return family_of(partition.model).to_density(u), weakest


def draw_densities(partition: Partition, count: int, rng: Generator) -> Floats:
    """count × K × K, symmetric if the network is undirected."""
    model, clusters = partition.model, partition.cluster_count
    draws = partition.densities().draw((count, clusters, clusters), rng)
    if is_constrained(model) and clusters > 1:
        thresholds, weakest = _draw_thresholds(partition, count, rng)
        limits = np.broadcast_to(thresholds[:, np.newaxis, np.newaxis], draws.shape)
        is_high = np.eye(clusters, dtype=bool) == lies_above(model, inside=True)
        # A free draw on the right side is already a truncated one; only the others are drawn again.
        for above, wrong in ((True, is_high & (draws < limits)), (False, ~is_high & (draws > limits))):
            draws[wrong] = _draw_beyond(partition.densities(np.nonzero(wrong)[1:]), limits[wrong], above, rng)
        draws[np.arange(count), weakest, weakest] = thresholds
    return draws if model.graph.directed else np.triu(draws) + np.triu(draws, 1).transpose(0, 2, 1)


def credible_intervals(partition: Partition) -> Intervals:
    count = min(max(_DRAW_BUDGET // partition.cluster_count**2, 200), 8000)
    draws = draw_densities(partition, count, np.random.default_rng(0))
    low, high = np.quantile(draws, [(1 - CREDIBLE_MASS) / 2, (1 + CREDIBLE_MASS) / 2], axis=0)
    return Intervals(draws.mean(axis=0), low, high)
