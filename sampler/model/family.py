"""The boundary of the edge family: how weights are distributed, given a block's density.

Kernels ask the functions here, which `families.interface.Family` documents. Python asks `family_of(model)`.
"""

from typing import Any, cast

import numpy as np
from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel
from sampler.jit.dispatch import by_index
from sampler.model.families import bernoulli, normal, poisson
from sampler.model.families.interface import Densities as Densities
from sampler.model.families.interface import Family as Family
from sampler.model.families.interface import TieFamily
from sampler.model.model import BlockPrior, Model
from sampler.model.prior import density_prior
from sampler.state.blocks import Block
from sampler.state.state import State

FAMILIES: tuple[Family, ...] = (bernoulli, poisson, normal)
FAMILY_NAMES = tuple(family.NAME for family in FAMILIES)

_log_marginal = by_index([family.log_marginal for family in FAMILIES])
_log_tail = by_index([family.log_tail for family in FAMILIES])
_draw_u = by_index([family.draw_u for family in FAMILIES])
_mean_as_fraction = by_index([family.mean_as_fraction for family in FAMILIES])
_rough_peak = by_index([family.rough_peak for family in FAMILIES])
_ordering_loss = by_index([family.ordering_loss for family in FAMILIES])
_prior_with = by_index([family.prior_with for family in FAMILIES])
_typical_mean = by_index([family.typical_mean for family in FAMILIES])


def family_of(model: Model) -> Family:
    return FAMILIES[model.family]


def tie_family_of(model: Model) -> TieFamily:
    """Only for an edge model that `has_ties`."""
    return cast(TieFamily, family_of(model))


def value_means(blocks: Block) -> normal.Students:
    """The posteriors of the means of blocks' real values, with no constraint."""
    return normal.densities(normal.block_prior(1.0, 1.0), blocks)


def densities_of(state: State, model: Model, blocks: Block) -> Densities:
    """Here the fields of `blocks` are arrays."""
    sides = zip(density_prior(state, True), density_prior(state, False), strict=True)
    priors = BlockPrior._make(cast(Any, np.where(blocks.inside, *side)) for side in sides)
    return family_of(model).densities(priors, blocks)


@kernel
def log_marginal(state: State, model: Model, block: Block) -> float:
    return _log_marginal(model.family, density_prior(state, block.inside), block)


@kernel
def log_tail(state: State, model: Model, block: Block, u: float, above: bool) -> tuple[float, float]:
    return _log_tail(model.family, density_prior(state, block.inside), block, u, above)


@kernel
def draw_u(state: State, model: Model, block: Block, rng: Generator) -> float:
    return _draw_u(model.family, density_prior(state, block.inside), block, rng)


@inlined
def mean_as_fraction(state: State, model: Model, block: Block) -> tuple[float, float]:
    return _mean_as_fraction(model.family, density_prior(state, block.inside), block)


@inlined
def rough_peak(model: Model, events: float, exposure: float) -> tuple[float, float]:
    return _rough_peak(model.family, events, exposure)


@inlined
def ordering_loss(state: State, model: Model, high: Block, low: Block) -> float:
    priors = density_prior(state, high.inside), density_prior(state, low.inside)
    return _ordering_loss(model.family, priors, high, low)


@kernel
def prior_with(model: Model, shape: float, mean: float) -> BlockPrior:
    return _prior_with(model.family, shape, mean)


@inlined
def typical_mean(model: Model, weight: float, pairs: float) -> float:
    return _typical_mean(model.family, weight, pairs)
