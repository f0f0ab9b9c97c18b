"""Special functions as logs, accurate for huge arguments and deep in the tails."""

import math

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel

_STIRLING_FROM = 30.0
_PRECISION = 1e-14
# Near its mode, a block of weight y takes about 8 √y terms.
_MAX_TERMS = 10_000_000
_TINY = 1e-300
LOG_NEGLIGIBLE = -38.0
"""A term this far below another is lost in the rounding of their sum."""


@inlined
def _stirling_remainder(x: float) -> float:
    inverse = 1 / x
    square = inverse * inverse
    return inverse * (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680)))


@kernel
def log_rising(x: float, steps: float) -> float:
    """lgamma(x + steps) - lgamma(x), without the cancellation that a block of 10¹⁰ pairs would suffer."""
    if x < _STIRLING_FROM:
        return math.lgamma(x + steps) - math.lgamma(x)
    leading = (x - 0.5) * math.log1p(steps / x) + steps * (math.log(x + steps) - 1)
    return leading + _stirling_remainder(x + steps) - _stirling_remainder(x)


@inlined
def log_beta(a: float, b: float) -> float:
    return math.lgamma(min(a, b)) - log_rising(max(a, b), min(a, b))


@inlined
def softplus(x: float) -> float:
    """log(1 + exp(x))."""
    return max(x, 0.0) + math.log1p(math.exp(-abs(x)))


@kernel
def log_sum_exp(logs: Floats, count: int) -> float:
    """Of the first `count` entries."""
    highest, total = -math.inf, 0.0
    for index in range(count):
        highest = max(highest, logs[index])
    for index in range(count):
        if logs[index] - highest > LOG_NEGLIGIBLE:
            total += math.exp(logs[index] - highest)
    return highest + math.log(total) if total > 0 else highest


@inlined
def log_complement(log_chance: float) -> float:
    """log(1 - p) from log p."""
    return math.log(max(-math.expm1(log_chance), _TINY))


@inlined
def _lentz(numerator: float, denominator: float, upper: float, lower: float) -> tuple[float, float]:
    """One term of a continued fraction by Lentz's method; the value gains the factor upper × lower."""
    upper = denominator + numerator / upper
    lower = denominator + numerator * lower
    return (upper if upper != 0 else _TINY), 1 / (lower if lower != 0 else _TINY)


@kernel
def beta_tail_ratio(a: float, b: float, x: float) -> float:
    """I_x(a, b) over x^a (1 - x)^b / B(a, b), for x below the mean (DLMF 8.17.22)."""
    value, upper, lower = 1.0, 1.0, 0.0
    for m in range(_MAX_TERMS):
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        upper, lower = _lentz(odd, 1.0, upper, lower)
        change = upper * lower
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        upper, lower = _lentz(even, 1.0, upper, lower)
        value *= change * upper * lower
        if not abs(change * upper * lower - 1) > _PRECISION:
            break
    return 1 / (a * value)


@kernel
def lower_gamma_ratio(a: float, x: float) -> float:
    """P(a, x) over x^a e^-x / Γ(a), for x < a + 1 (DLMF 8.7.1)."""
    term = total = 1 / a
    for n in range(1, _MAX_TERMS):
        term *= x / (a + n)
        total += term
        if not term > total * _PRECISION:
            break
    return total


@kernel
def upper_gamma_ratio(a: float, x: float) -> float:
    """Q(a, x) over x^a e^-x / Γ(a), for x >= a + 1, by Legendre's continued fraction."""
    value = upper = x + 1 - a
    lower = 0.0
    for n in range(1, _MAX_TERMS):
        upper, lower = _lentz(n * (a - n), x + 2 * n + 1 - a, upper, lower)
        value *= upper * lower
        if not abs(upper * lower - 1) > _PRECISION:
            break
    return 1 / value
