"""The chance of a tie given one state, averaged over its densities and propensities.

The averages come from draws. Each has a control variate, a linear term whose mean is known, which removes most of
their noise. Pairs that the state cannot tell apart share their draws, and so get exactly the same chance.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Ints, Labels
from sampler.model.family import tie_family_of
from sampler.model.prior import sending_groups
from sampler.partition import Partition
from sampler.posterior.block_densities import distinct_blocks
from sampler.posterior.density_draws import Places, draw_thresholds, held_to_constraint

_DENSITY_BUDGET, _MOST_DENSITY_DRAWS = 1 << 20, 1 << 15
_PROPENSITY_BUDGET, _PROPENSITY_DRAWS = 1 << 20, (256, 8192)
_FEWEST_DRAWS = 4
_CELLS_AT_ONCE = 1 << 17
_SLOPE_STEP = 2.0**-10


class End(NamedTuple):
    """The sources of ties, or their targets. Nodes of one kind are interchangeable."""

    kinds: Labels
    """By node."""
    propensities: Floats
    """The mean, by kind."""


def chance_of_any(rates: Floats) -> Floats:
    """Of at least one Poisson event."""
    return np.asarray(-np.expm1(-rates))


def _draw_densities(partition: Partition, at: Places, count: int, rng: Generator) -> tuple[Floats, Floats]:
    """count × blocks: draws under the constraint, and an error of mean zero that follows each."""
    unconstrained = partition.densities(at)
    free = unconstrained.draw((count, len(at[0])), rng)
    held = held_to_constraint(partition, at, free.copy(), draw_thresholds(partition, count, rng), rng)
    # A free draw's error counts as far as the constraint leaves draws alone. Its own fate would bias that share.
    kept = held == free
    return held, (free - unconstrained.mean()) * (kept.sum(axis=0) - kept) / (count - 1)


def _density_draw_count(share: float, at: Places) -> int:
    return max(math.ceil(share * min(_DENSITY_BUDGET // len(at[0]), _MOST_DENSITY_DRAWS)), _FEWEST_DRAWS)


class BlockChances:
    """Without degree correction, a block's pairs all have one chance. `share` is the state's, and sets the effort."""

    def __init__(self, partition: Partition, share: float, rng: Generator) -> None:
        self.labels: Labels = partition.state.labels
        count, family = int(self.labels.max()) + 1, tie_family_of(partition.model)
        self.sources = self.targets = End(self.labels, np.ones(count))
        self.blocks, at = distinct_blocks(partition, count)
        """K × K: a place in `strengths`."""

        def chance(densities: Floats) -> Floats:
            return chance_of_any(family.event_rate(densities))

        draws, errors = _draw_densities(partition, at, _density_draw_count(share, at), rng)
        means = partition.densities(at).mean()
        slopes = (chance(means) - chance(means * (1 - _SLOPE_STEP))) / (means * _SLOPE_STEP)
        self.strengths: Floats = np.clip((chance(draws) - slopes * errors).mean(axis=0), 0.0, 1.0)

    def of(self, sources: Ints, targets: Ints) -> Floats:
        return self.strengths[self.blocks[self.labels[sources], self.labels[targets]]]

    @staticmethod
    def ceiling(strengths: Floats) -> Floats:
        """The most that a chance can be, given the mean over states of block strength × both propensities."""
        return strengths


class _Propensities:
    """The posterior of θ, which is n × Dirichlet(c + degrees) in each cluster, for each kind: a cluster and a degree.

    Two nodes of a kind are drawn, since one pair can hold no more. The others matter only through their sum.
    """

    def __init__(self, partition: Partition, degrees: Floats, labels: Labels, count: int, rng: Generator) -> None:
        ranks = np.unique_inverse(degrees).inverse_indices
        _, examples, kinds, members = np.unique_all(labels.astype(np.int64) * len(labels) + ranks)
        clusters, sizes = labels[examples], np.bincount(labels)
        self.shapes = partition.state.now.concentration + degrees[examples]
        self.totals = np.bincount(clusters, self.shapes * members)
        self.end = End(kinds.astype(np.int32), self.shapes * (sizes / self.totals)[clusters])

        first = rng.standard_gamma(self.shapes[:, np.newaxis], (len(examples), count))
        second = rng.standard_gamma((self.shapes * (members > 1))[:, np.newaxis], first.shape)
        others = np.bincount(clusters, self.shapes * np.maximum(members - 2, 0))
        sums = rng.standard_gamma(others[:, np.newaxis], (len(sizes), count))
        sums += np.add.reduceat(first + second, np.searchsorted(clusters, np.arange(len(sizes))))
        scales = (sizes[:, np.newaxis] / sums)[clusters]
        self.first, self.second = first * scales, np.where(members[:, np.newaxis] > 1, second, first) * scales


class CorrectedChances:
    """With degree correction, a pair's rate is its block's times the propensities of its two nodes."""

    ceiling = staticmethod(chance_of_any)  # By Jensen's inequality.

    def __init__(self, partition: Partition, share: float, rng: Generator) -> None:
        graph, family = partition.state.graph, tie_family_of(partition.model)
        self.labels: Labels = partition.state.labels
        self.blocks, at = distinct_blocks(partition, int(self.labels.max()) + 1)
        wanted = np.clip(_PROPENSITY_BUDGET // graph.node_count, *_PROPENSITY_DRAWS)
        count = max(math.ceil(share * wanted), _FEWEST_DRAWS)

        draws, errors = _draw_densities(partition, at, max(_density_draw_count(share, at), count), rng)
        self._rates = np.ascontiguousarray(family.event_rate(draws[:count]).T)
        self.strengths: Floats = family.event_rate(np.maximum((draws - errors).mean(axis=0), 0.0))

        self._directed = graph.directed
        self._outward = self._inward = _Propensities(
            partition, graph.out_degrees, sending_groups(partition.state), count, rng
        )
        if graph.directed:
            self._inward = _Propensities(partition, graph.in_degrees, self.labels, count, rng)
        else:
            # Two propensities of one cluster compete for its total, which lowers the mean of their product.
            self.strengths[self.blocks.diagonal()] *= self._outward.totals / (self._outward.totals + 1)
        self.sources, self.targets = self._outward.end, self._inward.end

    def of(self, sources: Ints, targets: Ints) -> Floats:
        chances, step = np.empty(len(sources)), max(_CELLS_AT_ONCE // self._rates.shape[1], 1)
        for some in (slice(start, start + step) for start in range(0, len(sources), step)):
            means, rates = self._mean_and_drawn_rates(sources[some], targets[some])
            # Taking off the tangent at the mean also keeps every draw, and so their mean, under the ceiling.
            chances[some] = chance_of_any(rates).mean(axis=1) - np.exp(-means) * (rates.mean(axis=1) - means)
        return chances

    def _mean_and_drawn_rates(self, sources: Ints, targets: Ints) -> tuple[Floats, Floats]:
        blocks = self.blocks[self.labels[sources], self.labels[targets]]
        one, two = self.sources.kinds[sources], self.targets.kinds[targets]
        if not self._directed:
            one, two = np.minimum(one, two), np.maximum(one, two)
        means = self.strengths[blocks] * self.sources.propensities[one] * self.targets.propensities[two]
        partners = self._inward.second[two]
        if not self._directed:
            # An undirected loop has the rate θ²π / 2.
            loops = np.flatnonzero(sources == targets)
            partners[loops] = self._outward.first[one[loops]] / 2
            means[loops] *= (1 + 1 / self._outward.shapes[one[loops]]) / 2
        return means, self._rates[blocks] * self._outward.first[one] * partners
