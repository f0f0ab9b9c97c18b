"""log P_SBM: the collapsed block model's mass of one labelling, and its parts."""

import math

import numpy as np

from sampler.compiled import inlined, kernel
from sampler.counts import first_column, pairs, pairs_inside
from sampler.density import log_marginal
from sampler.model import Model
from sampler.special import log_rising
from sampler.state import State


@inlined
def block_score(state: State, model: Model, weight: float, pair_count: float) -> float:
    """block(y, p), remembered: a settled chain asks about the same few thousand counts again and again."""
    memo = state.cache.block_scores
    mixed = (np.int64(weight) * 0x2545F4914F6CDD1D + np.int64(pair_count) * 0x61C8864680B583EB) >> 44
    row = np.uint64(mixed & (len(memo) - 1))
    if memo[row, 0] != weight or memo[row, 1] != pair_count:
        memo[row, 0] = weight
        memo[row, 1] = pair_count
        memo[row, 2] = log_marginal(model, weight, pair_count)
    return float(memo[row, 2])


@kernel
def degree_score(model: Model, size: float, out_degree: float, in_degree: float) -> float:
    """What degree correction adds for one cluster, its nodes' propensities integrated out."""
    if not model.degree_corrected or size == 0:
        return 0.0
    score = (out_degree + in_degree) * math.log(size) - log_rising(size, out_degree)
    return score - log_rising(size, in_degree) if model.directed else score


@kernel
def _log_count_prior(model: Model, cluster_count: int) -> float:
    return -math.lgamma(cluster_count + 1.0) - log_rising(cluster_count * model.alpha, float(len(model.loops)))


@kernel
def log_prior(state: State, model: Model) -> float:
    total = _log_count_prior(model, state.now.cluster_count)
    for cluster in range(state.now.cluster_count):
        total += log_rising(model.alpha, state.sizes[cluster])
    return total


@kernel
def log_likelihood(state: State, model: Model) -> float:
    total = 0.0
    for row in range(state.now.cluster_count):
        total += degree_score(model, state.sizes[row], state.out_degrees[row], state.in_degrees[row])
        for column in range(first_column(model, row), state.now.cluster_count):
            total += block_score(state, model, state.weights[row, column], pairs(state, model, row, column))
    return total


@kernel
def log_sbm(state: State, model: Model) -> float:
    return log_prior(state, model) + log_likelihood(state, model)


@kernel
def _pooling_gain(state: State, model: Model, one: float, two: float, pairs_one: float, pairs_two: float) -> float:
    apart = block_score(state, model, one, pairs_one) + block_score(state, model, two, pairs_two)
    return block_score(state, model, one + two, pairs_one + pairs_two) - apart


@kernel
def merge_gain(state: State, model: Model, first: int, second: int) -> float:
    """The change in log P_SBM if two clusters became one, from the counts alone."""
    count, sizes, weights = state.now.cluster_count, state.sizes, state.weights
    gain = _log_count_prior(model, count - 1) - _log_count_prior(model, count)
    for other in range(count):
        if other != first and other != second:
            one, two = sizes[first] * sizes[other], sizes[second] * sizes[other]
            gain += _pooling_gain(state, model, weights[first, other], weights[second, other], one, two)
            if model.directed:
                gain += _pooling_gain(state, model, weights[other, first], weights[other, second], one, two)
    size = weight = out_degree = in_degree = 0.0
    for row in (first, second):
        size += sizes[row]
        out_degree += state.out_degrees[row]
        in_degree += state.in_degrees[row]
        gain -= log_rising(model.alpha, sizes[row])
        gain -= degree_score(model, sizes[row], state.out_degrees[row], state.in_degrees[row])
        for column in (first, second):
            if column >= first_column(model, row):
                weight += weights[row, column]
                gain -= block_score(state, model, weights[row, column], pairs(state, model, row, column))
    gain += log_rising(model.alpha, size) + degree_score(model, size, out_degree, in_degree)
    return gain + block_score(state, model, weight, pairs_inside(model, size))
