"""log P_SBM: the collapsed block model's mass of one labelling, and its parts."""

import math

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.model.constraint import lies_above
from sampler.model.family import log_marginal, log_tail
from sampler.model.graded import class_merge_gain, log_classes
from sampler.model.model import Model
from sampler.model.prior import Members, degree_score, log_count_prior, log_size_prior
from sampler.model.real_values import (
    FEWEST_FOR_ROUGH_TAIL,
    rough_log_tail,
    score_of_count,
    score_of_spread,
    value_score,
)
from sampler.state.blocks import (
    EMPTY_INSIDE,
    Block,
    block_at,
    first_column,
    hash_of_two,
    pooled,
    without_values,
)
from sampler.state.census import census_entry, take_census
from sampler.state.state import State


@kernel
def fresh_score(state: State, model: Model, block: Block) -> float:
    """All of the block's score but that of its real values."""
    score = log_marginal(state, model, block)
    if state.now.tilted:
        score += log_tail(state, model, block, state.now.threshold, lies_above(model, block.inside))[0]
    return score


@inlined
def counts_score(state: State, model: Model, block: Block) -> float:
    """block(y, p), remembered: a settled chain asks about the same few thousand counts again and again."""
    memo = state.cache.block_scores
    known = memo[np.uint64((hash_of_two(block.weight, block.pairs) + block.inside) & (len(memo) - 1))]
    if not (known[0] == block.weight and known[1] == block.pairs):
        known[0], known[1], known[2] = block.weight, block.pairs, fresh_score(state, model, without_values(block))
    return float(known[2])


@inlined
def _density_score(state: State, model: Model, block: Block) -> float:
    """As `fresh_score`, but quicker."""
    if state.graph.marks.scale.is_everywhere:
        if not state.now.tilted:
            return 0.0
        if block.values < FEWEST_FOR_ROUGH_TAIL:
            return fresh_score(state, model, block)
        return rough_log_tail(block, math.sinh(state.now.threshold), lies_above(model, block.inside))
    return counts_score(state, model, block)


@inlined
def block_score(state: State, model: Model, block: Block) -> float:
    if not state.graph.marks.scale.is_everywhere:
        return counts_score(state, model, block) + value_score(block)
    # No counts are scored then, so their memo serves for the number of values, which is large.
    memo = state.cache.block_scores
    known = memo[np.uint64(hash_of_two(0.0, block.values) & (len(memo) - 1))]
    if known[0] != block.values:
        known[0], known[2] = block.values, score_of_count(block.values)
    return float(known[2]) + score_of_spread(block) + _density_score(state, model, block)


@kernel
def log_values(state: State) -> float:
    """The part of the log likelihood that is the real values'. No prior that can change has a say in it."""
    take_census(state)
    size, count = state.census.size, state.now.cluster_count
    if math.isnan(size.log_values):
        total = 0.0
        if state.graph.marks.scale.is_everywhere:
            for index in range(size.rows):
                block, repeats, _ = census_entry(state, index)
                total += repeats * value_score(block)
        elif state.graph.marks.has_values:
            for row in range(count):
                for column in range(first_column(state, row), count):
                    total += value_score(block_at(state, row, column))
        size.log_values = total
    return size.log_values


@inlined
def _members_of(state: State, cluster: int) -> Members:
    return Members(state.sizes[cluster], state.out_degrees[cluster], state.in_degrees[cluster], state.silent[cluster])


@inlined
def cluster_degree_score(state: State, model: Model, cluster: int) -> float:
    return degree_score(state, model, _members_of(state, cluster))


@inlined
def remembered_degree_score(state: State, model: Model, members: Members) -> float:
    """Nodes of one degree ask the same of each cluster."""
    (size, outward, inward, silent), memo, version = members, state.cache.degree_scores, state.now.priors_version
    known = memo[np.uint64(hash_of_two(outward + 4096 * inward, size) & (len(memo) - 1))]
    is_same = known[0] == size and known[1] == outward and known[2] == inward and known[3] == silent
    if not (is_same and known[4] == version):
        known[0], known[1], known[2], known[3], known[4] = size, outward, inward, silent, version
        known[5] = degree_score(state, model, members)
    return float(known[5])


@kernel
def log_prior(state: State, model: Model) -> float:
    total = log_count_prior(model, state.now.cluster_count) + state.now.log_numbers
    for cluster in range(state.now.cluster_count):
        total += log_size_prior(model, state.sizes[cluster])
    return total


@kernel
def log_likelihood(state: State, model: Model) -> float:
    total = state.now.log_filled + log_values(state) + log_classes(state)
    for index in range(take_census(state)):
        block, count, cluster = census_entry(state, index)
        if block.inside:
            total += cluster_degree_score(state, model, cluster)
        total += count * _density_score(state, model, block)
    return total


@kernel
def log_sbm(state: State, model: Model) -> float:
    return log_prior(state, model) + log_likelihood(state, model)


@kernel
def _pooling_gain(state: State, model: Model, one: Block, two: Block) -> float:
    apart = block_score(state, model, one) + block_score(state, model, two)
    return block_score(state, model, pooled(one, two)) - apart


@kernel
def merge_gain(state: State, model: Model, first: int, second: int) -> float:
    """The change in log P_SBM if two clusters became one, from the counts alone, in O(K)."""
    count = state.now.cluster_count
    gain = log_count_prior(model, count - 1) - log_count_prior(model, count)
    if state.graph.classes.size:
        gain += class_merge_gain(state, first, second)
    for other in range(count):
        if other != first and other != second:
            gain += _pooling_gain(state, model, block_at(state, first, other), block_at(state, second, other))
            if state.graph.directed:
                gain += _pooling_gain(state, model, block_at(state, other, first), block_at(state, other, second))
    size = out_degree = in_degree = silent = 0.0
    merged = EMPTY_INSIDE
    for row in (first, second):
        size += state.sizes[row]
        out_degree += state.out_degrees[row]
        in_degree += state.in_degrees[row]
        silent += state.silent[row]
        gain -= log_size_prior(model, state.sizes[row])
        gain -= cluster_degree_score(state, model, row)
        for column in (first, second):
            if column >= first_column(state, row):
                block = block_at(state, row, column)
                merged = pooled(merged, block)
                gain -= block_score(state, model, block)
    gain += log_size_prior(model, size) + degree_score(state, model, Members(size, out_degree, in_degree, silent))
    return gain + block_score(state, model, merged)
