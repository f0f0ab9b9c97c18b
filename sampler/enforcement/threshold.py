"""G(t): the joint density of the constraint holding and of t, the inside density closest to breaking it.

Under the SCF t is the smallest density inside a cluster. The disassortative model is its mirror image:
t is the largest, and every tail is taken on the other side. All of it is on the edge family's scale u.
"""

import math

from sampler.jit.compiled import inlined, kernel
from sampler.model.constraint import lies_above, oriented
from sampler.model.family import log_tail, mean_as_fraction, rough_peak
from sampler.model.model import Model
from sampler.numerics.special import softplus
from sampler.state.blocks import block_at, block_inside, first_column, holds_block, store_block
from sampler.state.state import BLOCK_WIDTH, State

_U, _LOG_TAIL, _LOG_HAZARD = range(BLOCK_WIDTH, BLOCK_WIDTH + 3)
_POOLING_ROUNDS = 6
# A logistic of this scale is about 1.3 standard deviations wide: too wide costs less than too narrow.
_SCALE_PER_DEVIATION = 0.7


@inlined
def log_hazard(state: State, cluster: int) -> float:
    """log g / S of the block inside the cluster, at the u of the last `log_g`."""
    return float(state.cache.tails[cluster, cluster, _LOG_HAZARD])


@kernel
def log_g(state: State, model: Model, u: float) -> float:
    """log G at u, in O(K²). Only blocks that have changed since the last call with this u need a new tail."""
    log_tails, log_hazards = 0.0, -math.inf
    for row in range(state.now.cluster_count):
        for column in range(first_column(state, row), state.now.cluster_count):
            block, known = block_at(state, row, column), state.cache.tails[row, column]
            if not holds_block(known, block) or known[_U] != u:
                tail, density = log_tail(state, model, block, u, lies_above(model, block.inside))
                store_block(known, block)
                known[_U], known[_LOG_TAIL], known[_LOG_HAZARD] = u, tail, density - tail
            log_tails += known[_LOG_TAIL]
        hazard = log_hazard(state, row)
        log_hazards = max(log_hazards, hazard) + softplus(-abs(log_hazards - hazard))
    return log_tails + log_hazards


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
        for row in range(state.now.cluster_count):
            for column in range(first_column(state, row), state.now.cluster_count):
                own_events, own_exposure = mean_as_fraction(state, model, block_at(state, row, column))
                excess = oriented(model, own_events - level * own_exposure)
                if (excess < 0 or row == weakest) if row == column else excess > 0:
                    events += own_events
                    exposure += own_exposure
        if events / exposure == level:
            break
        level = events / exposure
    centre, variance = rough_peak(model, events, exposure)
    return centre, _SCALE_PER_DEVIATION * math.sqrt(variance)
