"""G(t): the joint density of the constraint holding and of t, the inside density closest to breaking it.

Under the SCF t is the smallest density inside a cluster. The disassortative model is its mirror image:
t is the largest, and every tail is taken on the other side. All of it is on the scale u of `density`.
"""

import math

from numpy.random import Generator

from sampler.compiled import inlined, kernel
from sampler.counts import first_column, pairs
from sampler.density import log_tail, posterior
from sampler.model import Model
from sampler.special import softplus
from sampler.state import State

_POOLING_ROUNDS = 6
# A logistic of this scale is about 1.3 standard deviations wide: too wide costs less than too narrow.
_SCALE_PER_DEVIATION = 0.7


@kernel
def log_g(state: State, model: Model, u: float) -> float:
    """log G at u. Blocks whose counts are as they were at the last call with this u cost nothing."""
    tails = state.cache.tails
    log_tails, log_hazards = 0.0, -math.inf
    for row in range(state.now.cluster_count):
        for column in range(first_column(model, row), state.now.cluster_count):
            weight, pair_count = state.weights[row, column], pairs(state, model, row, column)
            known = tails[row, column]
            if known[0] != weight or known[1] != pair_count or known[2] != u:
                above = (row == column) == (model.inside_sign > 0)
                tail, density = log_tail(model, weight, pair_count, u, above)
                known[0], known[1], known[2], known[3], known[4] = weight, pair_count, u, tail, density - tail
            log_tails += known[3]
        hazard = tails[row, row, 4]
        log_hazards = max(log_hazards, hazard) + softplus(-abs(log_hazards - hazard))
    return log_tails + log_hazards


@inlined
def _evidence(state: State, model: Model, row: int, column: int) -> tuple[float, float]:
    """The block's posterior mean, as a numerator and a denominator that can be pooled."""
    a, b = posterior(model, state.weights[row, column], pairs(state, model, row, column))
    return a, (b if model.poisson else a + b)


@kernel
def guess_peak(state: State, model: Model) -> tuple[float, float]:
    """The centre and scale of r, a logistic density that roughly follows G, from the counts alone.

    The peak lies near the pooled density of the weakest cluster and of all blocks on the wrong side of it.
    """
    sign, weakest, level, most_exposure = model.inside_sign, 0, math.inf * model.inside_sign, 0.0
    for cluster in range(state.now.cluster_count):
        events, exposure = _evidence(state, model, cluster, cluster)
        mean = events / exposure
        # A tie must not go by label: the moves are exact only if their ratios ignore labels.
        if sign * mean < sign * level or (mean == level and exposure > most_exposure):
            weakest, level, most_exposure = cluster, mean, exposure
    events = exposure = 0.0
    for _ in range(_POOLING_ROUNDS):
        events = exposure = 0.0
        for row in range(state.now.cluster_count):
            for column in range(first_column(model, row), state.now.cluster_count):
                a, n = _evidence(state, model, row, column)
                side = sign if row == column else -sign
                if side * (a - level * n) < 0 or (row == weakest and column == weakest):
                    events += a
                    exposure += n
        if events / exposure == level:
            break
        level = events / exposure
    variance = (1 + 0.5 / events) / events
    if not model.poisson:
        exposure -= events
        variance += (1 + 0.5 / exposure) / exposure
    return math.log(events / exposure), _SCALE_PER_DEVIATION * math.sqrt(variance)


@inlined
def draw_logistic(centre: float, scale: float, rng: Generator) -> float:
    uniform = max(rng.random(), 1e-300)
    return centre + scale * math.log(uniform / (1 - uniform))


@kernel
def log_logistic(u: float, centre: float, scale: float) -> float:
    distance = abs(u - centre) / scale
    return -distance - 2 * math.log1p(math.exp(-distance)) - math.log(scale)
