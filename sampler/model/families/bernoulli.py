"""A pair is tied or not. The chance π has a Beta(a, b) prior, and u = logit π."""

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
from sampler.numerics.special import beta_tail_ratio, log_beta, softplus
from sampler.state.blocks import Block

NAME = "bernoulli"
DENSITY_RANGE = (0.0, 1.0)
COUNTS_EVENTS = False


@inlined
def _posterior(prior: BlockPrior, block: Block) -> tuple[float, float]:
    return block.weight + prior.a, block.pairs - block.weight + prior.b


@kernel
def log_marginal(prior: BlockPrior, block: Block) -> float:
    a, b = _posterior(prior, block)
    return log_beta(a, b) + prior.log_constant


@kernel
def log_tail(prior: BlockPrior, block: Block, u: float, above: bool) -> tuple[float, float]:
    a, b = _posterior(prior, block)
    log_x = -softplus(-u)
    x, log_density = math.exp(log_x), a * log_x - b * softplus(u) - log_beta(a, b)
    if counting.holds_all_mass(log_density, a - (a + b) * x, above):
        return 0.0, log_density
    past_middle = x >= (a + 1) / (a + b + 2)
    ratio = beta_tail_ratio(b, a, math.exp(-softplus(u))) if past_middle else beta_tail_ratio(a, b, x)
    return counting.log_either_tail(log_density, ratio, past_middle == above), log_density


@inlined
def draw_u(prior: BlockPrior, block: Block, rng: Generator) -> float:
    a, b = _posterior(prior, block)
    return draw_log_gamma(a, rng) - draw_log_gamma(b, rng)


@inlined
def mean_as_fraction(prior: BlockPrior, block: Block) -> tuple[float, float]:
    a, b = _posterior(prior, block)
    return a, a + b


@inlined
def rough_peak(events: float, exposure: float) -> tuple[float, float]:
    absent = exposure - events
    return math.log(events / absent), counting.variance_of_log(events) + counting.variance_of_log(absent)


ordering_loss = counting.ordering_loss


@inlined
def prior_with(shape: float, mean: float) -> BlockPrior:
    """Here the mean is on the scale of odds."""
    a, b = shape * max(1.0, mean), shape * max(1.0, 1 / mean)
    return BlockPrior(a, b, -log_beta(a, b))


@inlined
def typical_mean(weight: float, pairs: float) -> float:
    return (weight + 1) / (pairs - weight + 1)


def log_weight_constant(weights: Floats) -> float:
    return 0.0


def block_prior(a: float, b: float) -> BlockPrior:
    return BlockPrior(a, b, math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b))


def describe(prior: BlockPrior) -> str:
    return f"Beta({prior.a:.4g}, {prior.b:.4g})"


def to_density(u: Any) -> Floats:
    return np.asarray(special.expit(u))


class Betas(NamedTuple):
    a: Any
    b: Any

    def mean(self) -> Floats:
        return np.asarray(self.a / (self.a + self.b))

    def draw(self, shape: tuple[int, ...], rng: Generator) -> Floats:
        return rng.beta(self.a, self.b, shape)

    def tail(self, density: Floats, above: bool) -> Floats:
        return np.asarray((special.betaincc if above else special.betainc)(self.a, self.b, density))

    def inverse_tail(self, mass: Floats, above: bool) -> Floats:
        return np.asarray((special.betainccinv if above else special.betaincinv)(self.a, self.b, mass))

    def tail_moment(self, density: Floats, above: bool) -> Floats:
        return self.mean() * Betas(self.a + 1, self.b).tail(density, above)

    def log_shape(self, density: Floats) -> Floats:
        return np.asarray((self.a - 1) * np.log(density) + (self.b - 1) * np.log1p(-density))

    def rounding_error(self) -> float:
        return counting.ROUNDING_PER_EVENT * float(self.a.max())


def densities(prior: BlockPrior, blocks: Block) -> Betas:
    return Betas(*_posterior(prior, blocks))


def event_rate(densities: Floats) -> Floats:
    return np.asarray(-special.log1p(-densities))


def tie_weight(densities: Floats) -> Floats:
    return densities / (1 - densities)


def draw_edges(density: float, outward: Floats, inward: Floats, rng: Generator) -> tuple[Ints, Ints, Floats]:
    cells = len(outward) * len(inward)
    chosen = rng.choice(cells, rng.binomial(cells, density), replace=False, shuffle=False)
    return chosen // len(inward), chosen % len(inward), np.ones(len(chosen))
