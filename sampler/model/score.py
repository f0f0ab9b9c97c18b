"""log P_SBM: the collapsed block model's mass of one labelling, and its parts."""

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.model.constraint import lies_above
from sampler.model.family import log_marginal, log_tail
from sampler.model.model import Model
from sampler.model.prior import degree_score, log_count_prior, log_size_prior
from sampler.state.blocks import (
    EMPTY_INSIDE,
    NOBODY,
    Block,
    block_at,
    block_hash,
    blocks_between,
    first_column,
    hash_of_two,
    holds_block,
    pooled,
    store_block,
)
from sampler.state.census import census_entry, take_census
from sampler.state.state import BLOCK_WIDTH, State


@kernel
def fresh_score(state: State, model: Model, block: Block) -> float:
    score = log_marginal(state, model, block)
    if state.now.tilted:
        score += log_tail(state, model, block, state.now.threshold, lies_above(model, block.inside))[0]
    return score


@inlined
def block_score(state: State, model: Model, block: Block) -> float:
    """block(y, p), remembered: a settled chain asks about the same few thousand counts again and again."""
    memo = state.cache.block_scores
    known = memo[np.uint64(block_hash(block) & (len(memo) - 1))]
    if not holds_block(known, block):
        store_block(known, block)
        known[BLOCK_WIDTH] = fresh_score(state, model, block)
    return float(known[BLOCK_WIDTH])


@inlined
def cluster_degree_score(state: State, model: Model, cluster: int) -> float:
    return degree_score(state, model, state.sizes[cluster], state.out_degrees[cluster], state.in_degrees[cluster])


@inlined
def remembered_degree_score(state: State, model: Model, size: float, outward: float, inward: float) -> float:
    """Nodes of one degree ask the same of each cluster."""
    memo, version = state.cache.degree_scores, state.now.priors_version
    known = memo[np.uint64(hash_of_two(outward + 4096 * inward, size) & (len(memo) - 1))]
    if not (known[0] == size and known[1] == outward and known[2] == inward and known[3] == version):
        known[0], known[1], known[2], known[3] = size, outward, inward, version
        known[4] = degree_score(state, model, size, outward, inward)
    return float(known[4])


@kernel
def log_prior(state: State, model: Model) -> float:
    total = log_count_prior(model, state.now.cluster_count) + state.now.log_numbers
    for cluster in range(state.now.cluster_count):
        total += log_size_prior(model, state.sizes[cluster])
    return total


@kernel
def log_likelihood(state: State, model: Model) -> float:
    total = 0.0
    for index in range(take_census(state)):
        block, count, cluster = census_entry(state, index)
        if block.inside:
            total += cluster_degree_score(state, model, cluster)
        total += count * block_score(state, model, block)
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
    for other in range(count):
        if other != first and other != second:
            one, two = blocks_between(state, first, other, NOBODY), blocks_between(state, second, other, NOBODY)
            gain += _pooling_gain(state, model, one[0], two[0])
            if state.graph.directed:
                gain += _pooling_gain(state, model, one[1], two[1])
    size = out_degree = in_degree = 0.0
    merged = EMPTY_INSIDE
    for row in (first, second):
        size += state.sizes[row]
        out_degree += state.out_degrees[row]
        in_degree += state.in_degrees[row]
        gain -= log_size_prior(model, state.sizes[row])
        gain -= cluster_degree_score(state, model, row)
        for column in (first, second):
            if column >= first_column(state, row):
                block = block_at(state, row, column)
                merged = pooled(merged, block)
                gain -= block_score(state, model, block)
    gain += log_size_prior(model, size) + degree_score(state, model, size, out_degree, in_degree)
    return gain + block_score(state, model, merged)
