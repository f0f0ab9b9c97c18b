"""The move of one unknown pair's count, under degree correction."""

import math
from typing import NamedTuple

from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel
from sampler.model.family import mean_as_fraction
from sampler.model.model import Model
from sampler.model.score import block_score, cluster_degree_score
from sampler.model.unknown_counts import Guess, log_guess_chance
from sampler.numerics.chance import draw_poisson
from sampler.state.blocks import block_at
from sampler.state.counts import label_of
from sampler.state.state import State


class Gap(NamedTuple):
    """A listed unknown pair, with its nodes and their clusters."""

    pair: int
    source: int
    target: int
    row: int
    column: int


@inlined
def gap_at(state: State, pair: int) -> Gap:
    marks = state.graph.marks
    source, target = int(marks.neighbours[marks.gaps[pair, 1]]) + 0, int(marks.neighbours[marks.gaps[pair, 0]]) + 0
    return Gap(pair, source, target, label_of(state, source), label_of(state, target))


@kernel
def add_to_count(state: State, gap: Gap, change: float) -> None:
    graph = state.graph
    for end in range(2):
        graph.marks.values[graph.marks.gaps[gap.pair, end]] += change
    state.weights[gap.row, gap.column] += change
    if not graph.directed and gap.row != gap.column:
        state.weights[gap.column, gap.row] += change
    graph.out_degrees[gap.source] += change
    state.out_degrees[gap.row] += change
    (graph.in_degrees if graph.directed else graph.out_degrees)[gap.target] += change
    (state.in_degrees if graph.directed else state.out_degrees)[gap.column] += change
    state.census.size.cluster_count = 0


@inlined
def _shapes_of_ends(state: State, gap: Gap) -> tuple[float, float]:
    """c + d, for the source's propensity and the target's."""
    graph, concentration = state.graph, state.now.concentration
    received = graph.in_degrees[gap.target] if graph.directed else graph.out_degrees[gap.target]
    return concentration + graph.out_degrees[gap.source], concentration + received


@inlined
def _guess(state: State, model: Model, gap: Gap, own: float) -> Guess:
    """The posterior predictive, by its moments. The pair's `own` count is taken out first, so it has no say."""
    graph, concentration = state.graph, state.now.concentration
    events, exposure = mean_as_fraction(state, model, block_at(state, gap.row, gap.column))
    outward, inward = _shapes_of_ends(state, gap)
    senders, receivers = state.sizes[gap.row] - state.silent[gap.row], state.sizes[gap.column]
    in_total = own * (1 if graph.directed or gap.row != gap.column else 2)
    sent = senders * concentration + (state.out_degrees[gap.row] - in_total)
    received = (state.in_degrees if graph.directed else state.out_degrees)[gap.column] - in_total
    mean = (events - own) / exposure * senders * (outward - own) / sent
    mean *= receivers * (inward - own) / (receivers * concentration + received)
    return Guess(mean, 1 / (1 / (events - own) + 1 / (outward - own) + 1 / (inward - own)))


@kernel
def _score(state: State, model: Model, gap: Gap, count: float) -> float:
    """All of the log likelihood that depends on the pair's count."""
    outward, inward = _shapes_of_ends(state, gap)
    score = block_score(state, model, block_at(state, gap.row, gap.column)) - math.lgamma(1 + count)
    score += math.lgamma(outward) + math.lgamma(inward) + cluster_degree_score(state, model, gap.row)
    return score + (cluster_degree_score(state, model, gap.column) if gap.column != gap.row else 0.0)


@inlined
def redraw_count(state: State, model: Model, rng: Generator, gap: Gap) -> tuple[float, float]:
    """Give the pair a count drawn from a guess that ignores its present one (ours).

    The Hastings ratio is the guess's chance of the old count over that of the new. Return the change in the count,
    and the log of the whole SBM ratio.
    """
    old = state.graph.marks.values[state.graph.marks.gaps[gap.pair, 0]]
    guess = _guess(state, model, gap, old)
    new = draw_poisson(rng.standard_gamma(guess.shape) * guess.mean / guess.shape, rng)
    if new == old:
        return 0.0, 0.0
    before = _score(state, model, gap, old) - log_guess_chance(guess, old)
    add_to_count(state, gap, new - old)
    return new - old, _score(state, model, gap, new) - log_guess_chance(guess, new) - before
