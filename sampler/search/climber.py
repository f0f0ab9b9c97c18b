"""A partition on its way to a mode, by sweeps, merges and splits under the real target."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Ints, Labels
from sampler.model.known import held_to_known
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.search.climbing import NO_DOUBTS, measure, split_clusters, sweep_nodes, weigh_merges
from sampler.search.effort import Meter, rebuild_work, sweep_work
from sampler.search.pairing import merged_in_pairs
from sampler.state.counts import has_many_clusters
from sampler.state.labels import compact
from sampler.state.state import FEW_CLUSTERS

_ALL_PAIRS_UP_TO, _CLOSEST = 64, 4
_MERGED_SHARE, _MERGED_SHARE_OF_MANY = 0.1, 0.3
_LEVELS_PAST_BEST = 3
_WARM_TO_COLD = (0.4, 0.5, 0.6, 0.8, 1.0)
# A split that loses less than this is kept until the other nodes have had their say.
_SLACK_NATS = 40.0
_SLIGHT_ENTROPY = 60.0
_SPLITTING_WORK = 3e5


class Mode(NamedTuple):
    """A typical state of a mode."""

    labels: Labels
    height: float
    """About its log posterior."""
    entropy: float | None
    """Of the nodes' conditionals; None before a sweep, and among many clusters."""

    @property
    def cluster_count(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def has_few_doubts(self) -> bool:
        """Its states lie near a summit, so that jumps between summits can serve a chain."""
        return self.entropy is not None and self.entropy <= _SLIGHT_ENTROPY and self.cluster_count < FEW_CLUSTERS

    def lead_over(self, other: "Mode") -> float:
        """In log mass. One cluster has no entropy, so height alone would favour it where structure is faint."""
        if self.entropy is None or other.entropy is None:
            return self.height - other.height
        return self.height + self.entropy - other.height - other.entropy


def heaviest(modes: Sequence[Mode]) -> Mode:
    best = modes[0]
    for mode in modes[1:]:
        best = mode if mode.lead_over(best) > 0 else best
    return best


class Climber:
    """On the way it may hold more clusters than the model allows. The modes that it returns never do."""

    def __init__(self, model: Model, labels: Labels, rng: Generator, meter: Meter) -> None:
        self._model, self._rng, self._meter = model, rng, meter
        self._take(labels)

    def _take(self, labels: Labels, entropy: float | None = None) -> None:
        labels = held_to_known(self._model, compact(labels))
        self._count = int(labels.max()) + 1
        self._meter.spend(rebuild_work(self._model, self._count))
        self._state = Partition(self._model, labels, spare=min(self._count, FEW_CLUSTERS) + 2).state
        self._arrays = (self._state, self._model)
        self._doubts = NO_DOUBTS
        self.mode = Mode(labels, measure(self._arrays, True), entropy)

    def sweep(self, coldnesses: Sequence[float] = (1.0, 1.0, 1.0)) -> Mode:
        state, nodes, entropy = self._state, np.arange(len(self.mode.labels)), 0.0
        count, is_measured = int(state.now.cluster_count), not has_many_clusters(state)
        doubts = np.zeros((count, count)) if is_measured else NO_DOUBTS
        for turn, coldness in enumerate(coldnesses, 1):
            noted = doubts if turn == len(coldnesses) else NO_DOUBTS
            moves, entropy = sweep_nodes(self._arrays, self._rng.bit_generator, nodes, coldness, noted)
            self._meter.spend(sweep_work(self._model, count) + 0.15 * moves * count)
        self._take(state.labels, entropy if is_measured else None)
        if is_measured:
            kept = np.flatnonzero(state.sizes)
            self._doubts = (doubts + doubts.T)[np.ix_(kept, kept)]
        return self.mode

    def _pairs(self) -> tuple[Ints, Ints]:
        """All of them, or each cluster with those that it has most weight to for their size."""
        count = self._count
        if count <= _ALL_PAIRS_UP_TO:
            one, two = np.triu_indices(count, 1)
            return one.copy(), two.copy()
        weights = self._state.weights[:count, :count]
        distances = (weights + weights.T if self._model.graph.directed else weights) / -self._state.sizes[:count]
        homes = self.mode.labels[self._model.known.firsts]
        distances[np.ix_(homes, homes)] = 1
        np.fill_diagonal(distances, 1)
        closest = np.argsort(distances, axis=1, kind="stable")[:, :_CLOSEST]
        return np.repeat(np.arange(count), _CLOSEST), closest.ravel()

    def _merge(self, at_a_loss: bool) -> bool:
        prior, count = self._model.prior, self._count
        if count <= prior.min_clusters:
            return False
        one, two = self._pairs()
        gains = np.empty(len(one))
        self._meter.spend(0.02 * count * len(gains))
        weigh_merges(self._arrays, one, two, gains)
        if len(self._doubts):
            # A merge raises the log posterior of a state partly by leaving fewer states, which is no gain in mass.
            gains -= self._doubts[one, two]
        allowed = np.flatnonzero(gains > -math.inf)
        one, two, gains = one[allowed], two[allowed], gains[allowed]
        most = math.ceil((_MERGED_SHARE_OF_MANY if count > FEW_CLUSTERS else _MERGED_SHARE) * count)
        if gains.max() <= 0 and not at_a_loss:
            most = min(most, count - prior.max_clusters)
        if most > 0:
            self._take(merged_in_pairs(self.mode.labels, one, two, gains, min(most, count - prior.min_clusters)))
        return most > 0

    def settle(self) -> Mode:
        """Merge while that gains, or while there are too many clusters."""
        while self._merge(at_a_loss=False):
            self.sweep([1.0])
        return self.sweep([1.0, 1.0])

    def descend(self) -> Mode:
        """Merge down past the best level, and return that."""
        levels: list[Mode] = []
        while True:
            if self.sweep().cluster_count <= self._model.prior.max_clusters:
                levels.append(self.mode)
            best = heaviest(levels) if levels else None
            is_past = best is not None and all(best is not level for level in levels[-_LEVELS_PAST_BEST:])
            if is_past or not self._merge(at_a_loss=True):
                return heaviest(levels)

    def shake(self) -> Mode:
        """Split clusters, let the nodes loose, and settle again. Of very many clusters, the largest are tried."""
        sizes, few = self._state.sizes[: self._count], self._count <= FEW_CLUSTERS
        order = np.argsort(-sizes * self._rng.uniform(0.5, 1, len(sizes)))
        works = np.cumsum(sizes[order]) * (1 + 0.05 * int(self._state.now.cluster_count))
        tried = max(int(np.searchsorted(works, _SPLITTING_WORK)), 1)
        self._meter.spend(works[tried - 1])
        split_clusters(self._arrays, self._rng.bit_generator, order[:tried], _SLACK_NATS if few else 0.0)
        self._take(self._state.labels)
        self.sweep(_WARM_TO_COLD if few else [1.0])
        return self.settle()
