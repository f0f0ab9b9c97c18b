"""The evidence: the probability of the ties under a model, summed over all its states.

docs/derivations.md derives the estimate and its error.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.chain.snapshot import Summary
from sampler.chain.tally import CLUSTERS, FINGERPRINT, LOG_G, LOG_MASS
from sampler.mass.constants import log_constant
from sampler.mass.measured import Measured, product_of, sum_of
from sampler.mass.state_mass import affordable_draws, state_mass
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.posterior.diagnostics import MAX_DISAGREEMENT, Diagnostics, error_of_mean, traces
from sampler.posterior.missed_modes import unvisited_summits
from sampler.posterior.posterior import Posterior, series_of_samples
from sampler.search.climber import Climber
from sampler.search.effort import Meter

_MOST_STATES, _MOST_BLOCKS, _AMPLE_SHARE = 48, 3000, 0.85
# Two folds that each met a state once would count the one coincidence twice.
_FEWEST_VISITS = 3
_FEWEST_HITS, _MOST_ERROR, _MOST_RHAT = 100, 0.15, 1.05
# Chains that mix would have met a partition with this share of the mass.
_TELLING_SHARE = 0.01
_QUENCH = (2.0, 4.0, 8.0, 32.0, 32.0)
_MOST_EMPTY_CLUSTERS, _SLIGHT_NATS = 5, 4.0

StateKey = tuple[float, float]
"""A partition's fingerprint, and K."""


@dataclass(frozen=True)
class Evidence:
    """In nats, with all constants in, so that any two fits of the same ties compare."""

    log: float | None
    error: float | None
    """One standard error. Both are None unless the chains agree and their partitions recur."""
    at_least: float
    """The mass of the best partition found. Minus this is the description length."""


def _recurring(samples: Sequence[Labels], series: Sequence[Floats]) -> dict[StateKey, tuple[Labels, int]]:
    """The states that recur most among these, each with its labels and its visits."""
    keys = [(row[FINGERPRINT], row[CLUSTERS]) for row in series]
    labels, found, blocks, covered = dict(zip(keys, samples, strict=True)), {}, 0.0, 0
    for key, visits in Counter(keys).most_common(_MOST_STATES):
        if visits < _FEWEST_VISITS or blocks > _MOST_BLOCKS or covered > _AMPLE_SHARE * len(keys):
            break
        found[key], blocks, covered = (labels[key], visits), blocks + key[1] ** 2, covered + visits
    return found


def _sets_of_folds(summaries: Sequence[Summary]) -> list[dict[StateKey, tuple[Labels, int]]]:
    """The folds are the even and the odd rows of `traces`: alternate chains, or the halves of a lone one."""
    parts = [(summary.samples, series_of_samples(summary)) for summary in summaries]
    if len(parts) == 1:
        parts = list(zip(*(np.array_split(table, 2) for table in parts[0]), strict=True))
    return [
        _recurring([row for samples, _ in fold for row in samples], [row for _, series in fold for row in series])
        for fold in (parts[::2], parts[1::2])
    ]


def _estimate(model: Model, summaries: Sequence[Summary], rng: Generator) -> Measured | None:
    """The mass of a set of states, over the set's share of visits. Each fold counts the set that the other picked."""
    sets = _sets_of_folds(summaries)
    visited = np.dstack([traces(summaries, FINGERPRINT), traces(summaries, CLUSTERS)]).tolist()
    hits = np.array([[tuple(key) in sets[1 - row % 2] for key in chain] for row, chain in enumerate(visited)])
    if not hits.any(axis=1).all():
        return None
    share_error = (error_of_mean(hits.astype(float)) or 0.0) / hits.mean()
    if share_error > _MOST_ERROR or hits.sum() < _FEWEST_HITS:
        return None
    states = {**sets[0], **sets[1]}
    all_visits, masses = sum(visits for _, visits in states.values()), {}
    for key, (labels, visits) in states.items():
        draws = affordable_draws(int(key[1])) * visits // all_visits
        masses[key] = state_mass(model, labels, int(key[1]), draws, rng)
    whole = sum_of(list(masses.values()))
    parts = [math.exp(sum_of([masses[key] for key in found]).log - whole.log) for found in sets]
    weighted = hits / np.array([[parts[1 - row % 2]] for row in range(len(hits))])
    # A share that is nearly 1 may owe that to luck, which its own spread cannot show.
    error = math.hypot((error_of_mean(weighted) or 0.0) / weighted.mean(), 1 / hits.size)
    return product_of(whole, Measured(-math.log(weighted.mean()), error))


def _best_partition(posterior: Posterior, rng: Generator) -> Labels:
    model, candidates = posterior.model, [posterior.top_partitions[0].labels]
    for summary in posterior.summaries:
        series = series_of_samples(summary)
        candidates.append(summary.samples[np.argmax(series[:, LOG_MASS] + series[:, LOG_G])])
    candidates = list({labels.tobytes(): labels for labels in candidates}.values())
    best = max((Climber(model, labels, rng, Meter()).mode for labels in candidates), key=lambda mode: mode.height)
    # A sampled state of a large network lies far below the summit of its mode.
    quenched = Climber(model, best.labels, rng, Meter()).sweep(_QUENCH)
    return max([best.labels, quenched.labels], key=lambda labels: Partition(model, labels).score().log_posterior)


def partition_mass(model: Model, labels: Labels, rng: Generator) -> Measured:
    """As `state_mass`, summed over the numbers of empty clusters that add much to it."""
    fewest = max(int(labels.max()) + 1, model.prior.min_clusters)
    most = min(fewest + (_MOST_EMPTY_CLUSTERS if fewest**2 < _MOST_BLOCKS / 10 else 0), model.prior.max_clusters)
    terms: list[Measured] = []
    for count in range(fewest, most + 1):
        terms.append(state_mass(model, labels, count, affordable_draws(count) >> len(terms), rng))
        if terms[-1].log < terms[0].log - _SLIGHT_NATS:
            break
    return sum_of(terms)


def _can_be_trusted(found: Diagnostics) -> bool:
    """Looser than convergence, since the error allows for chains that are merely short."""
    is_lone_survivor = found.chains == 1 and found.set_aside > 0
    are_apart = found.trapped or found.disagreement > MAX_DISAGREEMENT or max(found.rhat.values()) > _MOST_RHAT
    return not (found.warming_up or are_apart or is_lone_survivor)


def evidence_of(posterior: Posterior, diagnostics: Diagnostics, searched: bool) -> Evidence:
    model, rng = posterior.model, np.random.default_rng(0)
    constant = log_constant(model)
    best = product_of(partition_mass(model, _best_partition(posterior, rng), rng), constant)
    if model.prior.max_clusters == 1:
        # There is one state, so the chains have nothing to add.
        return Evidence(best.log, best.error, best.at_least)
    at_least = best.at_least
    found = _estimate(model, posterior.summaries, rng) if _can_be_trusted(diagnostics) else None
    if found is None:
        return Evidence(None, None, at_least)
    log, error = product_of(found, constant)
    summits = [] if searched else unvisited_summits(posterior)
    missed = max((product_of(partition_mass(model, z, rng), constant).at_least for z in summits), default=-math.inf)
    at_least = max(at_least, missed)
    # Chains that put the whole below one of its parts have missed that part.
    if error > _MOST_ERROR or log < Measured(at_least, error).at_least or missed > log + math.log(_TELLING_SHARE):
        return Evidence(None, None, at_least)
    return Evidence(max(log, at_least), error, at_least)
