"""Descend from many small clusters under a planted partition, a stand-in that costs O(edges) a sweep at any K.

Each cluster has a rate of its own, and all pairs between clusters share one. Rates are relative to what the degrees
alone would give.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import BitGenerator, Generator
from scipy import sparse
from scipy.special import gammaln

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.compiled import entry, inlined
from sampler.jit.numba_internals import generator_of
from sampler.numerics.special import LOG_NEGLIGIBLE
from sampler.search.effort import Meter
from sampler.search.louvain import Rows, collapse, fragments, rows_of
from sampler.search.pairing import merged_in_pairs
from sampler.state.labels import compact

_SHAPE = 3
_TABLE_ROWS = 1 << 12
# Where many nodes are in doubt, small clusters need time to find their members before any is merged.
_SWEEPS, _SWEEPS_IN_DOUBT, _DOUBT_EACH_NODE = 4, 16, 0.05
_MERGED_SHARE, _SHARE_OF_WILLING = 0.04, 0.15
_FRAGMENT_NODES = 20
_LEVELS_PAST_BEST = 2


class _Rates(NamedTuple):
    exposure: float
    """Times a cluster's squared degree, it is the weight that the degrees alone would put inside."""
    prior_rate: float
    """Of the Gamma prior on a cluster's rate."""
    between: float
    log_between: float
    log_gammas: Floats
    """lgamma(weight + shape) for the commonest weights."""


class _Totals(NamedTuple):
    sizes: Floats
    degrees: Floats
    weights: Floats
    scores: Floats


@inlined
def _score(rates: _Rates, degree: float, weight: float) -> float:
    """What a cluster gains by a rate of its own, up to a constant."""
    exposure = rates.exposure * degree * degree
    log_gamma = rates.log_gammas[int(weight)] if weight < _TABLE_ROWS else math.lgamma(weight + _SHAPE)
    own = log_gamma - (weight + _SHAPE) * math.log(exposure + rates.prior_rate)
    return float(own - weight * rates.log_between + exposure * rates.between)


@entry
def _sweep(
    rows: Rows, labels: Labels, totals: _Totals, rates: _Rates, work: tuple[Floats, Floats, Ints], bits: BitGenerator
) -> float:
    """Draw each node's cluster from among its neighbours'. Return the entropy of the draws."""
    (offsets, neighbours, weights), (links, chances, near), rng = rows, work, generator_of(bits)
    entropy = 0.0
    for node in range(len(labels)):
        home, count, degree = labels[node], 1, 0.0
        near[0] = home
        for edge in range(offsets[node], offsets[node + 1]):
            cluster = labels[neighbours[edge]]
            near[count] = cluster
            count += links[cluster] == 0 and cluster != home
            links[cluster] += weights[edge]
            degree += weights[edge]
        totals.sizes[home] -= 1
        totals.degrees[home] -= degree
        totals.weights[home] -= links[home]
        totals.scores[home] = _score(rates, totals.degrees[home], totals.weights[home])
        best = -math.inf
        for index in range(count):
            cluster = near[index]
            joined = _score(rates, totals.degrees[cluster] + degree, totals.weights[cluster] + links[cluster])
            chances[index] = joined - totals.scores[cluster]
            best = max(best, chances[index])
        total = 0.0
        for index in range(count):
            gain = chances[index] - best
            chances[index] = (totals.sizes[near[index]] + 1) * math.exp(gain) if gain > LOG_NEGLIGIBLE / 2 else 0.0
            total += chances[index]
        index, remaining = 0, rng.random() * total - chances[0]
        while remaining > 0 and index < count - 1:
            index += 1
            remaining -= chances[index]
        entropy += math.log(total / chances[index])
        chosen = labels[node] = near[index]
        totals.sizes[chosen] += 1
        totals.degrees[chosen] += degree
        totals.weights[chosen] += links[chosen]
        totals.scores[chosen] = _score(rates, totals.degrees[chosen], totals.weights[chosen])
        for index in range(count):
            links[near[index]] = 0.0
    return entropy


class _Fit:
    """A partition's totals, and the rates that suit them."""

    def __init__(self, graph: sparse.csr_array, labels: Labels) -> None:
        self.labels, self.between = labels, collapse(graph, labels)
        degrees, weights = self.between.sum(axis=1), self.between.diagonal() / 2
        self.weight = max(float(degrees.sum()) / 2, 1.0)
        inside, expected = weights.sum(), (degrees**2).sum() / (4 * self.weight)
        between = (self.weight - inside + 1) / (self.weight - expected + 1)
        mean = float(np.average((weights + 1) / (degrees**2 / (4 * self.weight) + (expected + 1) / (inside + 1))))
        log_gammas = gammaln(np.arange(_TABLE_ROWS) + _SHAPE)
        self.rates = _Rates(1 / (4 * self.weight), _SHAPE / mean, between, math.log(between), log_gammas)
        self.totals = _Totals(np.bincount(labels).astype(float), degrees, weights, self._scores(degrees, weights))

    def _scores(self, degrees: Floats, weights: Floats) -> Floats:
        rates, exposures = self.rates, self.rates.exposure * degrees**2
        own = gammaln(weights + _SHAPE) - (weights + _SHAPE) * np.log(exposures + rates.prior_rate)
        return np.asarray(own - weights * rates.log_between + exposures * rates.between)

    def _log_count(self, count: int) -> float:
        """All that depends on the number of clusters alone."""
        each = _SHAPE * math.log(self.rates.prior_rate) - math.lgamma(_SHAPE) - math.log(2)
        return count * each + math.lgamma(count + 1) + math.lgamma(count) - math.lgamma(len(self.labels) + count)

    def height(self) -> float:
        clusters = float((self.totals.scores + gammaln(self.totals.sizes + 1)).sum())
        return (
            clusters
            + self._log_count(len(self.totals.sizes))
            + self.weight * (self.rates.log_between - self.rates.between)
        )

    def merge_gains(self) -> tuple[Ints, Ints, Floats]:
        """For each pair of clusters with a tie between them, and for each cluster with the next in size."""
        tied, (sizes, degrees, weights, scores) = sparse.triu(self.between, 1, "coo"), self.totals
        by_size = np.argsort(sizes, kind="stable")
        one, two = np.append(tied.row, by_size[:-1]), np.append(tied.col, by_size[1:])
        between = np.append(tied.data, np.zeros(len(sizes) - 1))
        own = scores + gammaln(sizes + 1)
        merged = self._scores(degrees[one] + degrees[two], weights[one] + weights[two] + between)
        gains = merged + gammaln(sizes[one] + sizes[two] + 1) - own[one] - own[two]
        return one, two, gains + self._log_count(len(sizes) - 1) - self._log_count(len(sizes))


def best_sketch(graph: sparse.csr_array, most: int, rng: Generator, meter: Meter) -> Labels:
    """The level of greatest mass that has at most so many clusters. `graph` is symmetric, and has no loops."""
    labels = fragments(graph, _FRAGMENT_NODES, rng)
    rows, room = rows_of(graph), int(labels.max()) + 2
    work = (np.zeros(room), np.zeros(room), np.zeros(room, np.int64))
    best, best_mass, levels_past = labels, -math.inf, 0
    while True:
        meter.watch_clock()
        fit = _Fit(graph, labels)
        for done in range(1, _SWEEPS_IN_DOUBT + 1):
            entropy = _sweep(rows, labels, fit.totals, fit.rates, work, rng.bit_generator)
            if done >= _SWEEPS and entropy < _DOUBT_EACH_NODE * len(labels):
                break
        fit = _Fit(graph, compact(labels))
        count, mass = len(fit.totals.sizes), fit.height() + entropy
        if count <= most:
            best, best_mass, levels_past = (
                (fit.labels, mass, 0) if mass > best_mass else (best, best_mass, levels_past + 1)
            )
        if count == 1 or levels_past == _LEVELS_PAST_BEST:
            return best
        one, two, gains = fit.merge_gains()
        willing = len(np.union1d(one[gains > 0], two[gains > 0])) if count <= most else count
        pairs = math.ceil(max(_MERGED_SHARE * count, _SHARE_OF_WILLING * willing))
        labels = merged_in_pairs(fit.labels, one, two, gains, pairs)
