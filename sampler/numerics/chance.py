"""Small random choices. numba's own `integers`, `poisson` and `shuffle` allocate, and are slow to compile."""

import math

import numpy as np
from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel


@kernel
def pick(count: int, rng: Generator) -> int:
    """One of 0 to count - 1."""
    return int(rng.random() * count)


@inlined
def pick_two(count: int, rng: Generator) -> tuple[int, int]:
    """An ordered pair of different ones."""
    first = pick(count, rng)
    second = pick(count - 1, rng)
    return first, second + (second >= first)


@kernel
def draw_log_uniform(rng: Generator) -> float:
    return math.log1p(-rng.random())


@kernel
def draw_log_gamma(shape: float, rng: Generator) -> float:
    if shape >= 1:
        return math.log(rng.standard_gamma(shape))
    # A small shape would underflow to zero.
    return math.log(rng.standard_gamma(shape + 1)) + draw_log_uniform(rng) / shape


@kernel
def draw_poisson(mean: float, rng: Generator) -> float:
    """A large mean is first used up by the waiting time for events that come within it but for a chance of 10⁻¹⁵."""
    count, left = 0.0, mean
    while left > 100:
        events = np.floor(left - 8 * math.sqrt(left))
        count += events
        left -= rng.standard_gamma(events)
    waited = rng.standard_exponential()
    while waited < left:
        count += 1
        waited += rng.standard_exponential()
    return count


@inlined
def draw_logistic(centre: float, scale: float, rng: Generator) -> float:
    uniform = max(rng.random(), 1e-300)
    return centre + scale * math.log(uniform / (1 - uniform))


@kernel
def log_logistic(x: float, centre: float, scale: float) -> float:
    """The log density of `draw_logistic` at x."""
    distance = abs(x - centre) / scale
    return -distance - 2 * math.log1p(math.exp(-distance)) - math.log(scale)
