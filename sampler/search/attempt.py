"""One attempt to find a better mode. It is a pure function of plain data, so any executor can make it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Labels
from sampler.model.constraint import lies_above
from sampler.model.model import Model, writable
from sampler.search.atlas import Atlas
from sampler.search.climber import Climber, Mode, heaviest
from sampler.search.effort import Meter, OutOfTimeError, sweep_work
from sampler.search.hopping import Hopper
from sampler.search.sketch import best_sketch
from sampler.search.spectrum import cluster_points, spectral_points
from sampler.search.starts import random_start
from sampler.state.graph import symmetric_adjacency
from sampler.state.state import FEW_CLUSTERS

LINES = 4
"""Attempts take turns among so many lines of search. Each goes on from its own best, whatever the others find."""

# A state holds K² weights.
_MOST_CLUSTERS = 4000
_FINE_CLUSTERS, _SWEEPS_OF_A_DESCENT = (12, 64), 80
_SWEEPS_FROM_RANDOM = 20
_ALLOWED_SWEEPS, _ALLOWED_WORK = 800, (6e4, 7e5)
_IDLE_SHAKES = 3
_HOPS_EACH_CLUSTER = 6
_LESSER_NATS = 30.0
_SEARCH_STREAM = 2**32


@dataclass(frozen=True, eq=False)
class Attempt:
    model: Model
    seed: int
    number: int
    best: Mode | None = None
    """Of its line so far. With none, it only takes a first glance."""
    deadline: float = math.inf


class Findings(NamedTuple):
    best: Mode
    atlas: Atlas
    work: float


class Searcher:
    """The kinds of start, and the ways to improve one."""

    def __init__(self, model: Model, rng: Generator, meter: Meter) -> None:
        self._model, self._rng, self._meter, self.atlas = model, rng, meter, Atlas()

    def _climber(self, labels: Labels) -> Climber:
        return Climber(self._model, labels, self._rng, self._meter)

    def glance(self) -> Mode:
        """The quickest start that is any good."""
        graph, most = self._model.graph, min(self._model.prior.max_clusters, _MOST_CLUSTERS)
        if lies_above(self._model, inside=False):
            return self._climber(self._spectral_labels()).mode
        self._meter.spend(3000 + 0.6 * len(graph.neighbours))
        return self._climber(best_sketch(symmetric_adjacency(graph), most, self._rng)).mode

    def _spectral_labels(self) -> Labels:
        model = self._model
        self._meter.spend(3000 + 1.5 * len(model.graph.neighbours))
        signs = (1,) if lies_above(model, inside=True) else (1, -1)
        points = spectral_points(symmetric_adjacency(model.graph), signs, self._rng)
        return cluster_points(points, min(points.shape[1], model.prior.max_clusters), self._rng)

    def by_sketch(self) -> Mode:
        return self.settled(self.glance())

    def by_spectrum(self) -> Mode:
        climber = self._climber(self._spectral_labels())
        climber.sweep()
        return climber.settle()

    def by_descent(self, count: int) -> Mode:
        return self._climber(self._rng.integers(count, size=self._model.graph.node_count, dtype=np.int32)).descend()

    def by_chance(self) -> Mode:
        """No merge is tried, so that lesser modes are found too."""
        return self._climber(random_start(self._model, self._rng)[0]).sweep([1.0] * _SWEEPS_FROM_RANDOM)

    def as_one_cluster(self) -> Mode:
        return self._climber(np.zeros(self._model.graph.node_count, np.int32)).mode

    def swept(self, labels: Labels) -> Mode:
        return self._climber(labels).sweep()

    def settled(self, mode: Mode) -> Mode:
        return self._climber(mode.labels).settle()

    def shaken(self, best: Mode, until: float) -> Mode:
        """Shake it at least once, and on until that work is done or shaking gains nothing."""
        idle = 0
        while True:
            shaken = self._climber(best.labels).shake()
            idle = 0 if shaken.lead_over(best) > noise_of(best) else idle + 1
            best = heaviest([best, shaken])
            if idle >= _IDLE_SHAKES or self._meter.work >= until or best.cluster_count > FEW_CLUSTERS:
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
    return 2 + math.sqrt(mode.entropy)


def _improve(searcher: Searcher, attempt: Attempt, best: Mode, meter: Meter) -> Mode:
    model = attempt.model
    allowed = float(np.clip(_ALLOWED_SWEEPS * sweep_work(model, best.cluster_count), *_ALLOWED_WORK))
    fine = max(
        min(2 * best.cluster_count + _FINE_CLUSTERS[0], _FINE_CLUSTERS[1], len(best.labels) // 2),
        model.prior.min_clusters,
    )
    descent = _SWEEPS_OF_A_DESCENT * sweep_work(model, fine) if best.cluster_count <= fine < FEW_CLUSTERS else math.inf
    by_descent = partial(searcher.by_descent, fine)
    if attempt.number < 2 * LINES:
        starts = [searcher.settled(best), searcher.as_one_cluster()]
        # The spectrum shows few communities, and the sketch shows no roles.
        if best.cluster_count <= FEW_CLUSTERS or not lies_above(model, inside=True):
            starts.append(searcher.by_spectrum())
        best = heaviest([*starts, *([by_descent()] if descent <= _ALLOWED_WORK[1] else [])])
    if attempt.number < 2 * LINES or descent > allowed:
        return searcher.explored(searcher.shaken(best, meter.work + allowed / 2))
    kinds: list[Callable[[], Mode]] = [by_descent, searcher.by_chance, by_descent, searcher.by_sketch]
    for turn in count(attempt.number + attempt.number // LINES):
        found = (kind := kinds[turn % len(kinds)])()
        if kind != searcher.by_chance or found.lead_over(best) < -_LESSER_NATS:
            found = searcher.shaken(found, meter.work + allowed / 4)
        best = heaviest([best, searcher.explored(found) if found.lead_over(best) > -_LESSER_NATS else found])
        if meter.work >= allowed:
            break
    return best


def make_attempt(attempt: Attempt) -> Findings | None:
    """None if the deadline came first. Nothing is kept then, so that the clock decides only how many are made."""
    rng = np.random.default_rng(np.random.SeedSequence(attempt.seed, spawn_key=(_SEARCH_STREAM, attempt.number)))
    meter = Meter(attempt.deadline)
    searcher = Searcher(writable(attempt.model), rng, meter)
    try:
        best = _improve(searcher, attempt, attempt.best, meter) if attempt.best else searcher.glance()
    except OutOfTimeError:
        return None
    return Findings(best, searcher.atlas, meter.work)
