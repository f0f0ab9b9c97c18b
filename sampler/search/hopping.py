"""Hop from summit to summit: disturb a few clusters, climb again, and see where that leads."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Ints, Labels
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.search.climbing import NO_DOUBTS, measure, relabel, split_clusters, sweep_nodes, weigh_merges
from sampler.search.effort import Meter, rebuild_work, sweep_work
from sampler.state.labels import canonical, compact, shared_company

_GREEDY = 1e3
_MOST_PASSES = 4
_HOPELESS_NATS = 30.0
_PARTNER_NOISE = 4.0
_TEMPERATURE = 1.5
_SPARE_CLUSTERS = 8
_CHANCE_OF_TWO_DISTURBANCES = 0.2
_OVERHEAD = 170.0


class Summit(NamedTuple):
    """A partition that no one node's move improves."""

    labels: Labels
    height: float


class Hopper:
    def __init__(self, model: Model, labels: Labels, rng: Generator, meter: Meter) -> None:
        self._model, self._rng, self._meter, self._everyone = model, rng, meter, np.arange(len(labels))
        meter.spend(rebuild_work(model, int(labels.max()) + 1))
        self._ends: dict[bytes, Summit] = {}
        self._state = Partition(model, labels, spare=_SPARE_CLUSTERS).state
        self._arrays = (self._state, model)
        measure(self._arrays, True)
        self._climb(self._everyone)
        self._stay_at(canonical(self._state.labels))

    def _set(self, labels: Labels) -> float:
        return relabel(self._arrays, labels, max(int(labels.max()) + 1, self._model.prior.min_clusters))

    def _stay_at(self, labels: Labels) -> None:
        self._set(labels)
        self.summit = Summit(labels, measure(self._arrays, True))
        self._guide = self._set(labels)

    def _climb(self, nodes: Ints) -> float:
        work = sweep_work(self._model, int(self._state.labels.max()) + 1) * len(nodes) / len(self._everyone)
        for _ in range(_MOST_PASSES):
            self._meter.spend(_OVERHEAD + work)
            if not sweep_nodes(self._arrays, self._rng.bit_generator, nodes, _GREEDY, NO_DOUBTS)[0]:
                break
        return self._set(compact(self._state.labels))

    def _split(self, cluster: int) -> None:
        split_clusters(self._arrays, self._rng.bit_generator, np.array([cluster]), math.inf)

    def _merge(self, cluster: int, unlike: int) -> int:
        """Join it to one of its likelier partners, but not to `unlike`. Return the label of the two."""
        labels = self._state.labels
        others = np.array([other for other in range(labels.max() + 1) if other not in (cluster, unlike)], np.int64)
        if not len(others):
            return cluster
        gains = np.empty(len(others))
        weigh_merges(self._arrays, np.full(len(others), cluster), others, gains)
        if gains.max() == -math.inf:
            return cluster
        partner = int(others[np.argmax(gains + _PARTNER_NOISE * self._rng.gumbel(size=len(gains)))])
        self._set(compact(np.where(labels == cluster, partner, labels)))
        return partner - (partner > cluster)

    def _disturb(self) -> None:
        """Split a cluster; give a part of it to another; merge it; or merge it and split again."""
        count = int(self._state.labels.max()) + 1
        cluster, kind = int(self._rng.integers(count)), self._rng.integers(4)
        if kind < 2:
            self._split(cluster)
            if kind and self._state.labels.max() == count:
                self._merge(count, cluster)
        else:
            merged = self._merge(cluster, cluster)
            if kind == 3:
                self._split(merged)

    def _changed_nodes(self) -> Ints:
        """The nodes of the clusters that are not as at the summit."""
        old, new = self.summit.labels, self._state.labels
        shared = shared_company(old, new)
        return np.flatnonzero((shared != np.bincount(old)[old]) | (shared != np.bincount(new)[new]))

    def _end_of_hop(self) -> Summit | None:
        """The whole network climbs only if the disturbed clusters have found something new, and not hopeless."""
        if self._climb(self._changed_nodes()) < self._guide - _HOPELESS_NATS or not len(self._changed_nodes()):
            return None
        if (key := canonical(self._state.labels).tobytes()) not in self._ends:
            self._climb(self._everyone)
            self._meter.spend(rebuild_work(self._model, int(self._state.labels.max()) + 1) / 2)
            self._ends[key] = Summit(canonical(self._state.labels), measure(self._arrays, False))
        end = self._ends[key]
        is_new = not np.array_equal(end.labels, self.summit.labels)
        return end if is_new and end.labels.max() < self._model.prior.max_clusters else None

    def hop(self) -> Summit | None:
        """Return the other summit that it leads to, if any, and move there by Metropolis's rule."""
        for _ in range(1 + (self._rng.random() < _CHANCE_OF_TWO_DISTURBANCES)):
            self._disturb()
        end = self._end_of_hop()
        if end and end.height - self.summit.height > -_TEMPERATURE * self._rng.exponential():
            self._stay_at(end.labels)
        else:
            self._set(self.summit.labels)
        return end
