"""The counts of unknown pairs under degree correction, where leaving the pairs out does not collapse.

A chain's state is *filled*: it has a count for each listed unknown pair, and is exact. A state with none leaves the
pairs out of p as if their propensities were 1, which is near enough for a search.
"""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel
from sampler.model.model import Model
from sampler.state.marks import unknown_of
from sampler.state.state import State

_FITTING_ROUNDS = 30


class Guess(NamedTuple):
    """A negative binomial near the posterior of a count."""

    mean: float
    shape: float


def draws_counts(model: Model) -> bool:
    return model.prior.degree_corrected and len(model.graph.marks.gaps) > 0


def counts_of(state: State, model: Model) -> Floats | None:
    return state.graph.marks.values[state.graph.marks.gaps[:, 0]] if draws_counts(model) else None


@inlined
def log_guess_chance(guess: Guess, count: float) -> float:
    """Up to a constant."""
    odds = guess.mean / (guess.mean + guess.shape)
    return math.lgamma(guess.shape + count) - math.lgamma(1 + count) + count * math.log(odds)


@kernel
def renew_log_filled(state: State, model: Model) -> None:
    """Work out what the counts add to the factors that scores leave out as constant."""
    graph, seen, total = state.graph, model.graph, 0.0
    for pair in range(len(graph.marks.gaps)):
        if graph.marks.values[graph.marks.gaps[pair, 0]] > 1:
            total -= math.lgamma(1 + graph.marks.values[graph.marks.gaps[pair, 0]])
    for node in range(graph.node_count):
        if graph.out_degrees[node] != seen.out_degrees[node]:
            total += math.lgamma(1 + graph.out_degrees[node]) - math.lgamma(1 + seen.out_degrees[node])
        if graph.in_degrees[node] != seen.in_degrees[node]:
            total += math.lgamma(1 + graph.in_degrees[node]) - math.lgamma(1 + seen.in_degrees[node])
    state.now.log_filled = total


def guess_counts(state: State, model: Model) -> tuple[Floats, Floats]:
    """The mean and the shape of a `Guess` for each pair, given an unfilled state. The means are fitted by EM."""
    graph, labels, count = model.graph, state.labels, int(state.now.cluster_count)
    sources, targets, _ = unknown_of(graph.marks)
    rows, columns = labels[sources], labels[targets]
    ordered = (rows, columns) if graph.directed else (np.minimum(rows, columns), np.maximum(rows, columns))
    blocks = np.unique_inverse(ordered[0].astype(np.int64) * count + ordered[1]).inverse_indices
    sizes, concentration = state.sizes[:count], state.now.concentration
    senders, priors = sizes - state.silent[:count], state.density_priors[(rows == columns).astype(int)]
    exposures = senders[rows] * sizes[columns] / (1 if graph.directed else 1 + (rows == columns)) + priors[:, 1]
    means = np.zeros(len(sources))
    for _ in range(_FITTING_ROUNDS):
        sent, received = (np.bincount(ends, means, graph.node_count) for ends in (sources, targets))
        outward = graph.out_degrees + (sent if graph.directed else sent + received)
        inward = graph.in_degrees + received if graph.directed else outward
        events = state.weights[rows, columns] + np.bincount(blocks, means)[blocks] + priors[:, 0]
        ends = concentration + outward[sources], concentration + inward[targets]
        shares = ends[0] / (senders * concentration + np.bincount(labels, outward, count))[rows]
        shares *= ends[1] / (sizes * concentration + np.bincount(labels, inward, count))[columns]
        shapes = 1 / sum(1 / np.maximum(whole - means, 1e-3) for whole in (events, *ends))
        means = events / exposures * senders[rows] * sizes[columns] * shares
    return means, np.asarray(shapes)
