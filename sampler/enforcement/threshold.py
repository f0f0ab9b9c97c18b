"""G(t): the joint density of the constraint holding and of t, the inside density closest to breaking it.

Under the SCF t is the smallest density inside a cluster. The disassortative model is its mirror image:
t is the largest, and every tail is taken on the other side. All of it is on the edge family's scale u.
"""

import math

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.model.constraint import lies_above, oriented
from sampler.model.family import log_tail, mean_as_fraction, rough_peak
from sampler.model.model import Model
from sampler.numerics.special import log_sum_exp
from sampler.state.blocks import (
    NOBODY,
    Block,
    Newcomer,
    block_between,
    block_hash,
    block_inside,
    block_joined,
    holds_block,
    lifted_node,
    store_block,
    without_values,
)
from sampler.state.census import census_entry, take_census
from sampler.state.marks import INWARD, OUTWARD
from sampler.state.state import BLOCK_WIDTH, State

_U, _VERSION, _LOG_TAIL, _LOG_HAZARD = range(BLOCK_WIDTH, BLOCK_WIDTH + 4)
_POOLING_ROUNDS = 6
# A logistic of this scale is about 1.3 standard deviations wide: too wide costs less than too narrow.
_SCALE_PER_DEVIATION = 0.7


@inlined
def tail_and_hazard(state: State, model: Model, block: Block, u: float) -> tuple[float, float]:
    """The logs of the block's mass on its proper side of u, and of g over that; remembered, as scores are."""
    memo, version = state.cache.tails, state.now.priors_version
    if not state.graph.marks.scale.is_everywhere:
        block = without_values(block)
    known = memo[np.uint64(block_hash(block) & (len(memo) - 1))]
    if not (holds_block(known, block) and known[_U] == u and known[_VERSION] == version):
        tail, density = log_tail(state, model, block, u, lies_above(model, block.inside))
        store_block(known, block)
        known[_U], known[_VERSION], known[_LOG_TAIL], known[_LOG_HAZARD] = u, version, tail, density - tail
    return float(known[_LOG_TAIL]), float(known[_LOG_HAZARD])


@kernel
def log_g(state: State, model: Model, u: float) -> float:
    """log G at u. It leaves each cluster's hazard in `state.scratch.hazards`."""
    log_tails, hazards = 0.0, state.scratch.hazards
    for index in range(take_census(state)):
        block, count, cluster = census_entry(state, index)
        tail, hazard = tail_and_hazard(state, model, block, u)
        log_tails += count * tail
        if block.inside:
            hazards[cluster] = hazard
    return log_tails + log_sum_exp(hazards, state.now.cluster_count)


@inlined
def present_log_g(state: State, model: Model) -> float:
    if math.isnan(state.now.log_g):
        state.now.log_g = log_g(state, model, state.now.threshold)
    return state.now.log_g


@inlined
def _tails_between(state: State, model: Model, cluster: int, other: int, added: Newcomer, u: float) -> float:
    total = tail_and_hazard(state, model, block_between(state, cluster, other, added, OUTWARD), u)[0]
    if state.graph.directed:
        total += tail_and_hazard(state, model, block_between(state, cluster, other, added, INWARD), u)[0]
    return total


@kernel
def log_g_joined(state: State, model: Model, node: int, cluster: int) -> float:
    """log G had the lifted node joined the cluster, in O(K), up to a term that is the same for every cluster."""
    u, hazards = state.now.threshold, state.scratch.hazards
    total, hazards[cluster] = tail_and_hazard(state, model, block_joined(state, cluster, state.graph.loops[node]), u)
    total -= tail_and_hazard(state, model, block_inside(state, cluster), u)[0]
    for other in range(state.now.cluster_count):
        if other != cluster:
            joined = _tails_between(state, model, cluster, other, lifted_node(state, other), u)
            total += joined - _tails_between(state, model, cluster, other, NOBODY, u)
            hazards[other] = tail_and_hazard(state, model, block_inside(state, other), u)[1]
    return total + log_sum_exp(hazards, state.now.cluster_count)


@kernel
def log_g_with(state: State, model: Model, block: Block, cluster: int) -> float:
    """log G with this block between clusters, or inside that one, up to a term that the block does not change."""
    u, hazards = state.now.threshold, state.scratch.hazards
    tail, hazard = tail_and_hazard(state, model, block, u)
    if not block.inside:
        return tail
    for other in range(state.now.cluster_count):
        hazards[other] = hazard if other == cluster else tail_and_hazard(state, model, block_inside(state, other), u)[1]
    return tail + log_sum_exp(hazards, state.now.cluster_count)


@kernel
def guess_peak(state: State, model: Model) -> tuple[float, float]:
    """The centre and scale of r, a logistic density that roughly follows G, from the counts alone.

    The peak lies near the pooled density of the weakest cluster and of all blocks on the wrong side of it.
    """
    weakest, level, most_exposure = 0, oriented(model, math.inf), 0.0
    for cluster in range(state.now.cluster_count):
        events, exposure = mean_as_fraction(state, model, block_inside(state, cluster))
        mean = events / exposure
        # A tie must not go by label: the moves are exact only if their ratios ignore labels.
        if oriented(model, mean - level) < 0 or (mean == level and exposure > most_exposure):
            weakest, level, most_exposure = cluster, mean, exposure
    events = exposure = 0.0
    for _ in range(_POOLING_ROUNDS):
        events = exposure = 0.0
        for index in range(take_census(state)):
            block, count, cluster = census_entry(state, index)
            own_events, own_exposure = mean_as_fraction(state, model, block)
            excess = oriented(model, own_events - level * own_exposure)
            if (excess < 0 or cluster == weakest) if block.inside else excess > 0:
                events += count * own_events
                exposure += count * own_exposure
        if events / exposure == level:
            break
        level = events / exposure
    centre, variance = rough_peak(model, events, exposure)
    return centre, _SCALE_PER_DEVIATION * math.sqrt(variance)
