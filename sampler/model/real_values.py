"""A block's real values are normal, with a mean and a variance of its own under a Normal-inverse-gamma(0, 1, 1, 1)."""

import math

import numpy as np
from scipy.special import gammaln

from sampler.jit.compiled import inlined, kernel
from sampler.state.blocks import Block

_LOG_TAU, _LOG_ROOT_PI = math.log(math.tau), math.log(math.pi) / 2
FEWEST_FOR_ROUGH_TAIL = 3
_PLAIN_SQUARED_T, _FAR_SQUARED_DEVIATE = 36.0, 50.0
_COUNTS = np.arange(1 << 12)
_COUNT_TERMS = gammaln(1 + _COUNTS / 2) - np.log1p(_COUNTS) / 2 - _COUNTS / 2 * _LOG_TAU


@inlined
def variance_posterior(block: Block) -> tuple[float, float]:
    """The shape a and the scale b of the variance's inverse gamma."""
    return 1 + block.values / 2, 1 + (block.squares - block.total * block.total / (1 + block.values)) / 2


@inlined
def mean_posterior(block: Block) -> tuple[float, float, float]:
    """The degrees of freedom, the centre and the squared scale of the mean's Student's t."""
    a, b = variance_posterior(block)
    return 2 * a, block.total / (1 + block.values), b / (a * (1 + block.values))


@kernel
def rough_log_tail(block: Block, limit: float, above: bool) -> float:
    """About the log of the mean's mass on that side of the limit, by the normal deviate that nearly matches its t.

    It serves searches, which ask far too often for a continued fraction.
    """
    freedom, centre, variance = mean_posterior(block)
    lead = centre - limit if above else limit - centre
    if lead > 0 and lead * lead > variance * _PLAIN_SQUARED_T:
        return 0.0
    squared = (freedom - 0.5) * math.log1p(lead * lead / (variance * freedom))
    if lead < 0 and squared > _FAR_SQUARED_DEVIATE:
        return -(squared + math.log(math.tau * squared)) / 2
    return math.log(math.erfc(math.copysign(math.sqrt(squared / 2), -lead)) / 2)


@inlined
def score_of_count(count: float) -> float:
    """The part of `value_score` that depends only on how many values there are."""
    if count < len(_COUNT_TERMS):
        return float(_COUNT_TERMS[np.uint32(count)])
    # Stirling's series, with that of log(2a − 1). They are exact to rounding here, and far quicker than lgamma.
    a = 1 + count / 2
    x = 1 / a
    return (a - 1) * (math.log(a) - _LOG_TAU) + _LOG_ROOT_PI - a + x * (1 / 3 + x * (1 / 16 + x * (13 / 720)))


@inlined
def score_of_spread(block: Block) -> float:
    """The rest of it."""
    a, b = variance_posterior(block)
    return -a * math.log(b)


@inlined
def value_score(block: Block) -> float:
    """The log likelihood of its values, with their mean and variance integrated out."""
    return score_of_count(block.values) + score_of_spread(block) if block.values else 0.0
