"""One attempt to find a better mode. It is a pure function of plain data, so any executor can make it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from sampler.deadline import NEVER, Deadline
from sampler.model.constraint import lies_above
from sampler.model.model import Model, writable
from sampler.search.atlas import Atlas
from sampler.search.climber import Mode, heaviest
from sampler.search.effort import Meter, OutOfTimeError, sweep_work
from sampler.search.searcher import Searcher
from sampler.state.state import FEW_CLUSTERS

LINES = 4
"""Attempts take turns among so many lines of search. Each goes on from its own best, whatever the others find."""

_FINE_CLUSTERS, _SWEEPS_OF_A_DESCENT = (12, 64), 40
_ALLOWED_SWEEPS, _ALLOWED_WORK = 800, (6e4, 7e5)
# A mode with no node in doubt seldom has a rival.
_CERTAIN_ENTROPY = 1.0
_LESSER_NATS = 30.0
_SEARCH_STREAM = 2**32


@dataclass(frozen=True, eq=False)
class Attempt:
    model: Model
    seed: int
    number: int
    best: Mode | None = None
    """Of its line so far. With none, it only takes a first glance."""
    deadline: Deadline = NEVER


class Findings(NamedTuple):
    best: Mode
    atlas: Atlas
    work: float


def _descent_work(model: Model, count: int) -> float:
    return _SWEEPS_OF_A_DESCENT * sweep_work(model, count)


def _fine_count(model: Model, best: Mode, number: int) -> int:
    """Where a descent begins. The sketch may be far too coarse, so half the lines first try the most clusters."""
    extra, most = _FINE_CLUSTERS
    is_bold = number < 2 * LINES and number % 2 and _descent_work(model, most) <= _ALLOWED_WORK[1]
    count = most if is_bold else min(2 * best.cluster_count + extra, most)
    return max(min(count, len(best.labels) // 2), model.prior.min_clusters)


def _improve(searcher: Searcher, attempt: Attempt, best: Mode, meter: Meter) -> Mode:
    model = attempt.model
    allowed = float(np.clip(_ALLOWED_SWEEPS * sweep_work(model, best.cluster_count), *_ALLOWED_WORK))
    if best.entropy is not None and best.entropy < _CERTAIN_ENTROPY:
        allowed = max(allowed / 4, _ALLOWED_WORK[0])
    fine = _fine_count(model, best, attempt.number)
    descent = _descent_work(model, fine) if best.cluster_count <= fine < FEW_CLUSTERS else math.inf
    by_descent = partial(searcher.by_descent, fine)
    if attempt.number < 2 * LINES:
        starts = [searcher.settled(best.labels), searcher.as_one_cluster()]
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
