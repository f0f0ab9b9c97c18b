"""Posterior draws of the block densities π given a partition, under the constraint where there is one."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

from sampler.arrays import Floats, Ints
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.family import Densities, family_of
from sampler.partition import Partition
from sampler.state.state import FEW_CLUSTERS

# The coarser grid serves where a point is dear, or where many partitions share the draws.
_FINE_GRID, _COARSE_GRID = 513, 129

Places = tuple[Ints, Ints]
"""The rows and columns of some blocks."""


class Thresholds(NamedTuple):
    """Draws of t, each with the cluster whose density equals it. Given those, the blocks are independent."""

    values: Floats
    weakest: Ints


def _draw_beyond(densities: Densities, limit: Floats, above: bool, rng: Generator) -> Floats:
    """Draws truncated at `limit`, by inverting the tail. One too thin for floats leaves them at the limit."""
    mass = (1 - rng.random(len(limit))) * densities.tail(limit, above)
    return np.where(mass > 1e-290, (np.fmax if above else np.fmin)(densities.inverse_tail(mass, above), limit), limit)


def draw_thresholds(partition: Partition, count: int, rng: Generator) -> Thresholds | None:
    """Draw t from G, and its cluster with chance proportional to g / S. None if nothing is constrained."""
    if not is_constrained(partition.model) or partition.cluster_count == 1:
        return None
    covered = partition.threshold_grid().points
    coarse = partition.cluster_count > FEW_CLUSTERS or partition.model.prior.learned
    points = np.linspace(covered[0], covered[-1], max(_COARSE_GRID if coarse else _FINE_GRID, len(covered)))
    table = partition.log_g_and_hazards(points)
    cells = rng.choice(len(points), count, p=special.softmax(table[:, 0]))
    u = points[cells] + (rng.random(count) - 0.5) * (points[1] - points[0])
    weakest = np.argmax(table[cells, 1:] + rng.gumbel(size=table[cells, 1:].shape), 1)
    return Thresholds(family_of(partition.model).to_density(u), weakest)


def held_to_constraint(
    partition: Partition, at: Places, draws: Floats, held: Thresholds | None, rng: Generator
) -> Floats:
    """A free draw on the right side of its threshold is already a truncated one; only the others are drawn again."""
    if held is None:
        return draws
    (rows, columns), limits = at, np.broadcast_to(held.values[:, np.newaxis], draws.shape)
    is_high = (rows == columns) == lies_above(partition.model, inside=True)
    for above, wrong in ((True, is_high & (draws < limits)), (False, ~is_high & (draws > limits))):
        blocks = np.nonzero(wrong)[1]
        draws[wrong] = _draw_beyond(partition.densities((rows[blocks], columns[blocks])), limits[wrong], above, rng)
    np.copyto(draws, limits, where=(rows == columns) & (rows == held.weakest[:, np.newaxis]))
    return draws


def draw_blocks(partition: Partition, at: Places, count: int, held: Thresholds | None, rng: Generator) -> Floats:
    """count × blocks, given `count` thresholds."""
    return held_to_constraint(partition, at, partition.densities(at).draw((count, len(at[0])), rng), held, rng)


def draw_densities(partition: Partition, count: int, rng: Generator) -> Floats:
    """count × K × K, symmetric if the network is undirected."""
    clusters, directed = partition.cluster_count, partition.model.graph.directed
    # With few clusters the lower triangle is drawn and dropped, so that a saved run shows the same intervals.
    rows, columns = at = np.triu_indices(clusters, -clusters if directed or clusters <= FEW_CLUSTERS else 0)
    free, draws = partition.densities(at).draw((count, len(rows)), rng), np.zeros((count, clusters, clusters))
    draws[:, rows, columns] = held_to_constraint(partition, at, free, draw_thresholds(partition, count, rng), rng)
    return draws if directed else np.triu(draws) + np.triu(draws, 1).transpose(0, 2, 1)
