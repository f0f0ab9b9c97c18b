"""Posterior draws of the block densities π given a partition, under the constraint where there is one."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

from sampler.arrays import Floats
from sampler.model import Model
from sampler.partition import Partition

_GRID_POINTS = 513
_DRAW_BUDGET = 400_000
CREDIBLE_MASS = 0.95


class Intervals(NamedTuple):
    """K × K each: the posterior mean and the ends of the central credible interval."""

    mean: Floats
    low: Floats
    high: Floats


def to_density(model: Model, u: Any) -> Floats:
    return np.asarray(np.exp(u) if model.poisson else special.expit(u))


def draw_unconstrained(partition: Partition, count: int, rng: Generator) -> Floats:
    a, b = partition.parameters
    shape = (count, *a.shape)
    return rng.gamma(a, 1 / b, shape) if partition.model.poisson else rng.beta(a, b, shape)


def _draw_beyond(model: Model, parameters: Floats, limit: Floats, above: bool, rng: Generator) -> Floats:
    """Draws truncated at `limit`, by inverting the tail. One too thin for floats leaves them at the limit."""
    (a, b), share = parameters, 1 - rng.random(len(limit))
    if model.poisson:
        tail, inverse = (special.gammaincc, special.gammainccinv) if above else (special.gammainc, special.gammaincinv)
        mass = share * tail(a, b * limit)
        drawn = inverse(a, mass) / b
    else:
        tail, inverse = (special.betaincc, special.betainccinv) if above else (special.betainc, special.betaincinv)
        mass = share * tail(a, b, limit)
        drawn = inverse(a, b, mass)
    return np.where(mass > 1e-290, (np.fmax if above else np.fmin)(drawn, limit), limit)


def _draw_thresholds(partition: Partition, count: int, rng: Generator) -> tuple[Floats, Any]:
    """Draw t from G, and with it the cluster whose density equals t, with chance proportional to g / S."""
    covered = partition.threshold_grid().points
    points = np.linspace(covered[0], covered[-1], max(_GRID_POINTS, len(covered)))
    table = partition.log_g_and_hazards(points)
    cells = rng.choice(len(points), count, p=special.softmax(table[:, 0]))
    u = points[cells] + (rng.random(count) - 0.5) * (points[1] - points[0])
    return to_density(partition.model, u), np.argmax(table[cells, 1:] + rng.gumbel(size=table[cells, 1:].shape), 1)


def draw_densities(partition: Partition, count: int, rng: Generator) -> Floats:
    """count × K × K, symmetric if the network is undirected."""
    model, draws = partition.model, draw_unconstrained(partition, count, rng)
    if model.inside_sign and partition.cluster_count > 1:
        thresholds, weakest = _draw_thresholds(partition, count, rng)
        limits = np.broadcast_to(thresholds[:, np.newaxis, np.newaxis], draws.shape)
        is_high = np.eye(partition.cluster_count, dtype=bool) == (model.inside_sign > 0)
        # A free draw on the right side is already a truncated one; only the others are drawn again.
        for above, wrong in ((True, is_high & (draws < limits)), (False, ~is_high & (draws > limits))):
            _, rows, columns = np.nonzero(wrong)
            draws[wrong] = _draw_beyond(model, partition.parameters[:, rows, columns], limits[wrong], above, rng)
        draws[np.arange(count), weakest, weakest] = thresholds
    return draws if model.directed else np.triu(draws) + np.triu(draws, 1).transpose(0, 2, 1)


def credible_intervals(partition: Partition) -> Intervals:
    count = min(max(_DRAW_BUDGET // partition.cluster_count**2, 200), 8000)
    draws = draw_densities(partition, count, np.random.default_rng(0))
    low, high = np.quantile(draws, [(1 - CREDIBLE_MASS) / 2, (1 + CREDIBLE_MASS) / 2], axis=0)
    return Intervals(draws.mean(axis=0), low, high)
