"""Every pair has a real value, and π is their mean, whose posterior is Student's t.

Its tails fall only as a power, so u = asinh π, on which they fall exponentially as quadrature needs. The values' own
likelihood is in `real_values`, which the log weights of a counting family share. Nothing here reads the ties.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel
from sampler.model.model import BlockPrior
from sampler.model.real_values import mean_posterior
from sampler.numerics.special import LOG_NEGLIGIBLE, beta_tail_ratio, log_beta, log_complement
from sampler.state.blocks import Block

NAME = "normal"
DENSITY_RANGE = (-math.inf, math.inf)

_FARTHEST_U = 300.0
_ROUNDING_PER_VALUE = 1e-15


@inlined
def log_marginal(prior: BlockPrior, block: Block) -> float:
    return 0.0


@kernel
def log_tail(prior: BlockPrior, block: Block, u: float, above: bool) -> tuple[float, float]:
    freedom, centre, variance = mean_posterior(block)
    near = min(max(u, -_FARTHEST_U), _FARTHEST_U)
    # t over the root of the degrees of freedom.
    width = math.sqrt(variance * freedom)
    z = (math.sinh(near) - centre) / width
    log_height = -(freedom + 1) / 2 * math.log1p(z * z) - log_beta(freedom / 2, 0.5)
    log_density = log_height + math.log(math.cosh(near) / width) - 2 * abs(u - near)
    is_outer = (z > 0) == above
    # The mass beyond z is at most the height times (1 + z²) / (ν |z|).
    if not is_outer and log_height < LOG_NEGLIGIBLE and (1 + z * z) < freedom * abs(z):
        return 0.0, log_density
    x, half_front = 1 / (1 + z * z), abs(z) / 2
    if x < (freedom + 2) / (freedom + 5):
        log_outer = log_height + math.log(half_front * beta_tail_ratio(freedom / 2, 0.5, x)) - 2 * abs(u - near)
    else:
        log_outer = math.log(0.5 - math.exp(log_height) * half_front * beta_tail_ratio(0.5, freedom / 2, z * z * x))
    return log_outer if is_outer else log_complement(log_outer), log_density


@inlined
def draw_u(prior: BlockPrior, block: Block, rng: Generator) -> float:
    freedom, centre, variance = mean_posterior(block)
    return math.asinh(
        centre + rng.standard_normal() * math.sqrt(variance * freedom / 2 / rng.standard_gamma(freedom / 2))
    )


@inlined
def mean_as_fraction(prior: BlockPrior, block: Block) -> tuple[float, float]:
    """The exposure is the mean's precision."""
    _, centre, variance = mean_posterior(block)
    return centre / variance, 1 / variance


@inlined
def rough_peak(events: float, exposure: float) -> tuple[float, float]:
    mean = events / exposure
    return math.asinh(mean), 1 / (exposure * (1 + mean * mean))


@kernel
def ordering_loss(priors: tuple[BlockPrior, BlockPrior], high: Block, low: Block) -> float:
    (_, upper, upper_variance), (_, lower, lower_variance) = mean_posterior(high), mean_posterior(low)
    return max(lower - upper, 0.0) ** 2 / (2 * (upper_variance + lower_variance))


@inlined
def prior_with(shape: float, mean: float) -> BlockPrior:
    """The prior is fixed."""
    return BlockPrior(1.0, 1.0, 0.0)


block_prior = prior_with


@inlined
def typical_mean(weight: float, pairs: float) -> float:
    return 1.0


def log_weight_constant(weights: Floats) -> float:
    return 0.0


def describe(prior: BlockPrior) -> str:
    return "Normal-inverse-gamma(0, 1, 1, 1)"


def to_density(u: Any) -> Floats:
    return np.asarray(np.sinh(u))


class Students(NamedTuple):
    freedom: Any
    centre: Any
    scale: Any

    def mean(self) -> Floats:
        return np.array(self.centre)

    def draw(self, shape: tuple[int, ...], rng: Generator) -> Floats:
        return np.asarray(self.centre + self.scale * rng.standard_t(self.freedom, shape))

    def tail(self, density: Floats, above: bool) -> Floats:
        return np.asarray(special.stdtr(self.freedom, (-1 if above else 1) * (density - self.centre) / self.scale))

    def inverse_tail(self, mass: Floats, above: bool) -> Floats:
        return np.asarray(self.centre + (-1 if above else 1) * self.scale * special.stdtrit(self.freedom, mass))

    def tail_moment(self, density: Floats, above: bool) -> Floats:
        spread = (self.freedom * self.scale**2 + (density - self.centre) ** 2) / (self.freedom - 1)
        return np.asarray(
            self.centre * self.tail(density, above) + (1 if above else -1) * spread * self.height(density)
        )

    def log_shape(self, density: Floats) -> Floats:
        squared = ((density - self.centre) / self.scale) ** 2
        return np.asarray(-(self.freedom + 1) / 2 * np.log1p(squared / self.freedom))

    def log_height(self, density: Floats) -> Floats:
        log_area = special.betaln(self.freedom / 2, 0.5) + np.log(self.scale) + np.log(self.freedom) / 2
        return np.asarray(self.log_shape(density) - log_area)

    def height(self, density: Floats) -> Floats:
        return np.exp(self.log_height(density))

    def rounding_error(self) -> float:
        return _ROUNDING_PER_VALUE * float(self.freedom.max())


def densities(prior: BlockPrior, blocks: Block) -> Students:
    freedom, centre, variance = mean_posterior(blocks)
    return Students(freedom, centre, np.sqrt(variance))
