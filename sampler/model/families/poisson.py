"""A pair's weight is a count. The rate π has a Gamma(shape a, rate b) prior, and u = log π."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

from sampler.arrays import Floats, Ints
from sampler.jit.compiled import inlined, kernel
from sampler.model.families import counting
from sampler.model.model import BlockPrior
from sampler.numerics.chance import draw_log_gamma
from sampler.numerics.special import lower_gamma_ratio, upper_gamma_ratio
from sampler.state.blocks import Block

NAME = "poisson"
DENSITY_RANGE = (0.0, math.inf)
COUNTS_EVENTS = True

_LOG_HUGE = 600.0
# Above this rate it is quicker to draw every pair than every event.
_DENSE = 0.25


@inlined
def _posterior(prior: BlockPrior, block: Block) -> tuple[float, float]:
    return block.weight + prior.a, block.pairs + prior.b


@kernel
def log_marginal(prior: BlockPrior, block: Block) -> float:
    a, b = _posterior(prior, block)
    return math.lgamma(a) - a * math.log(b) + prior.log_constant


@kernel
def log_tail(prior: BlockPrior, block: Block, u: float, above: bool) -> tuple[float, float]:
    a, b = _posterior(prior, block)
    x = b * math.exp(min(u, _LOG_HUGE))
    log_density = a * (u + math.log(b)) - x - math.lgamma(a)
    if counting.holds_all_mass(log_density, a - x, above):
        return 0.0, log_density
    past_middle = x >= a + 1
    ratio = upper_gamma_ratio(a, x) if past_middle else lower_gamma_ratio(a, x)
    return counting.log_either_tail(log_density, ratio, past_middle == above), log_density


@inlined
def draw_u(prior: BlockPrior, block: Block, rng: Generator) -> float:
    a, b = _posterior(prior, block)
    return draw_log_gamma(a, rng) - math.log(b)


@inlined
def rough_peak(events: float, exposure: float) -> tuple[float, float]:
    return math.log(events / exposure), counting.variance_of_log(events)


mean_as_fraction = _posterior
ordering_loss = counting.ordering_loss


@inlined
def prior_with(shape: float, mean: float) -> BlockPrior:
    return block_prior(shape, shape / mean)


@inlined
def typical_mean(weight: float, pairs: float) -> float:
    return (weight + 1) / (pairs + 1)


def log_weight_constant(weights: Floats) -> float:
    return -float(special.gammaln(weights + 1).sum())


@inlined
def block_prior(a: float, b: float) -> BlockPrior:
    return BlockPrior(a, b, a * math.log(b) - math.lgamma(a))


def describe(prior: BlockPrior) -> str:
    return f"Gamma(shape {prior.a:.4g}, rate {prior.b:.4g})"


def to_density(u: Any) -> Floats:
    return np.asarray(np.exp(u))


class Gammas(NamedTuple):
    a: Any
    b: Any

    def mean(self) -> Floats:
        return np.asarray(self.a / self.b)

    def draw(self, shape: tuple[int, ...], rng: Generator) -> Floats:
        return rng.gamma(self.a, 1 / self.b, shape)

    def tail(self, density: Floats, above: bool) -> Floats:
        return np.asarray((special.gammaincc if above else special.gammainc)(self.a, self.b * density))

    def inverse_tail(self, mass: Floats, above: bool) -> Floats:
        return np.asarray((special.gammainccinv if above else special.gammaincinv)(self.a, mass) / self.b)

    def tail_moment(self, density: Floats, above: bool) -> Floats:
        return self.mean() * Gammas(self.a + 1, self.b).tail(density, above)

    def log_shape(self, density: Floats) -> Floats:
        return np.asarray((self.a - 1) * np.log(density) - self.b * density)

    def rounding_error(self) -> float:
        return counting.ROUNDING_PER_EVENT * float(self.a.max())


def densities(prior: BlockPrior, blocks: Block) -> Gammas:
    return Gammas(*_posterior(prior, blocks))


def event_rate(densities: Floats) -> Floats:
    return densities


tie_weight = event_rate


def draw_edges(density: float, outward: Floats, inward: Floats, rng: Generator) -> tuple[Ints, Ints, Floats]:
    if density > _DENSE:
        weights = rng.poisson(density * np.outer(outward, inward))
        rows, columns = np.nonzero(weights)
        return rows, columns, weights[rows, columns].astype(np.float64)
    events = rng.poisson(density * (len(outward) * len(inward)))
    rows, columns = (rng.choice(len(side), events, p=side / len(side)) for side in (outward, inward))
    return rows, columns, np.ones(events)
