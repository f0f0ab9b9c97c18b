"""The kinds of start, and the ways to improve one."""

import math

import numpy as np
from numpy.random import Generator

from sampler.arrays import Labels
from sampler.model.constraint import lies_above
from sampler.model.model import Model
from sampler.search.atlas import Atlas
from sampler.search.climber import Climber, Mode, heaviest
from sampler.search.effort import Meter
from sampler.search.hopping import Hopper
from sampler.search.sketch import best_sketch
from sampler.search.spectrum import cluster_points, spectral_points
from sampler.search.starts import random_start
from sampler.state.graph import symmetric_adjacency
from sampler.state.state import FEW_CLUSTERS

# A state holds K² weights.
_MOST_CLUSTERS = 4000
_SWEEPS_FROM_RANDOM = 20
_IDLE_SHAKES = 3
_HOPS_EACH_CLUSTER = 6


class Searcher:
    def __init__(self, model: Model, rng: Generator, meter: Meter) -> None:
        self._model, self._rng, self._meter, self.atlas = model, rng, meter, Atlas()

    def _climber(self, labels: Labels) -> Climber:
        return Climber(self._model, labels, self._rng, self._meter)

    def glance(self) -> Mode:
        """The quickest start that is any good."""
        graph, most = self._model.graph, min(self._model.prior.max_clusters, _MOST_CLUSTERS)
        if lies_above(self._model, inside=False):
            return heaviest([self._climber(self._spectral_labels()).mode, self.as_one_cluster()])
        self._meter.spend(3000 + 0.6 * len(graph.neighbours))
        has_ties, labels = np.diff(graph.offsets) > 0, np.zeros(graph.node_count, np.int32)
        if has_ties.any():
            labels[has_ties] = best_sketch(
                symmetric_adjacency(graph)[has_ties][:, has_ties], most, self._rng, self._meter
            )
        # Under degree correction a node with no tie is at home anywhere, and otherwise such nodes are a cluster.
        count, is_scattered = int(labels.max()) + 1, self._model.prior.degree_corrected
        anywhere = self._rng.integers(count, size=np.count_nonzero(~has_ties))
        labels[~has_ties] = anywhere if is_scattered or count == most else count
        return self._climber(labels).mode

    def _spectral_labels(self) -> Labels:
        model = self._model
        self._meter.spend(3000 + 1.5 * len(model.graph.neighbours))
        signs = (1,) if lies_above(model, inside=True) else (-1,) if lies_above(model, inside=False) else (1, -1)
        points = spectral_points(symmetric_adjacency(model.graph), signs, self._rng)
        # The vector that all the groups share lies at the positive sign.
        return cluster_points(points, min(points.shape[1] + (1 not in signs), model.prior.max_clusters), self._rng)

    def by_sketch(self) -> Mode:
        return self.settled(self.glance().labels)

    def by_spectrum(self) -> Mode:
        return self.settled(self._spectral_labels())

    def by_descent(self, count: int) -> Mode:
        return self._climber(self._rng.integers(count, size=self._model.graph.node_count, dtype=np.int32)).descend()

    def by_chance(self) -> Mode:
        """No merge is tried, so that lesser modes are found too."""
        return self._climber(random_start(self._model, self._rng)[0]).sweep([1.0] * _SWEEPS_FROM_RANDOM)

    def as_one_cluster(self) -> Mode:
        return self._climber(np.zeros(self._model.graph.node_count, np.int32)).mode._replace(entropy=0.0)

    def swept(self, labels: Labels) -> Mode:
        return self._climber(labels).sweep()

    def settled(self, labels: Labels) -> Mode:
        climber = self._climber(labels)
        if labels.max() < FEW_CLUSTERS:
            climber.sweep()
        return climber.settle()

    def shaken(self, best: Mode, until: float) -> Mode:
        """Shake it at least once, and on until that work is done or shaking gains nothing."""
        idle = 0
        while True:
            shaken = self._climber(best.labels).shake()
            idle = 0 if shaken.lead_over(best) > noise_of(best) else idle + 1
            best = heaviest([best, shaken])
            if idle >= (_IDLE_SHAKES if best.cluster_count <= FEW_CLUSTERS else 1) or self._meter.work >= until:
                return best

    def explored(self, mode: Mode) -> Mode:
        """Put the summits around it in the atlas. Return it, or the mode of a higher summit."""
        if not mode.has_few_doubts or self._model.prior.min_clusters >= FEW_CLUSTERS:
            return mode
        hopper = Hopper(self._model, mode.labels, self._rng, self._meter)
        self.atlas.add(first := hopper.summit)
        highest = first
        for _ in range(_HOPS_EACH_CLUSTER * (mode.cluster_count + 1)):
            start = hopper.summit
            if end := hopper.hop():
                self.atlas.add(end)
                self.atlas.link(self._model.graph, start, end)
                highest = end if end.height > highest.height else highest
        return mode if highest is first else heaviest([mode, self.swept(highest.labels)])


def noise_of(mode: Mode) -> float:
    """About how much two measures of one mode's log mass differ."""
    return 2 + math.sqrt(mode.entropy or 0)
