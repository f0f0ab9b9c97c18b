"""The boundary of the priors: on K, on cluster sizes, on each block's density and on the nodes' propensities."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel
from sampler.jit.dispatch import by_index
from sampler.model.model import UNCAPPED, BlockPrior, Model, Prior, Variant
from sampler.model.priors import learned, paper
from sampler.numerics.special import log_rising
from sampler.state.graph import Graph
from sampler.state.state import State


class PriorKind(Protocol):
    """What a module of `priors/` provides."""

    NAME: str
    CLUSTER_COUNT: str
    """The distribution of K, as a methods section would name it."""
    LEARNS: bool
    """Whether the chain samples the state's `numbers`."""

    def log_cluster_count(self, count: int) -> float:
        """A kernel: log P(K), up to a constant."""

    def density_priors(self, graph: Graph, variant: Variant) -> tuple[tuple[float, float], tuple[float, float]]:
        """What a chain starts with: two parameters for the blocks inside clusters, and two for those between."""

    def describe_densities(self, prior: Prior, describe: Callable[[BlockPrior], str]) -> str:
        """Their prior, as a methods section would give it. `describe` is the edge family's."""

    def as_edge_prior(self, prior: Prior) -> tuple[float, float] | None:
        """The `edge_prior` that asks for these priors, if any does."""


KINDS: tuple[PriorKind, ...] = (paper, learned)
PRIOR_NAMES = tuple(kind.NAME for kind in KINDS)
LOG_SHAPE_RANGE, LOG_MEAN_DEVIATION = learned.LOG_SHAPE_RANGE, learned.LOG_MEAN_DEVIATION

_log_cluster_count = by_index([kind.log_cluster_count for kind in KINDS])


def prior_kind_of(model: Model) -> PriorKind:
    return KINDS[model.prior.kind]


def build_prior(
    graph: Graph, variant: Variant, block_prior: Callable[[float, float], BlockPrior], typical_mean: float
) -> Prior:
    kind = PRIOR_NAMES.index(variant.priors)
    inside, between = (block_prior(float(a), float(b)) for a, b in KINDS[kind].density_priors(graph, variant))
    return Prior(
        kind=kind,
        alpha=float(variant.alpha),
        inside=inside,
        between=between,
        learned=KINDS[kind].LEARNS,
        log_typical_mean=math.log(typical_mean),
        degree_corrected=variant.degree_corrected,
        min_clusters=variant.clusters or variant.min_clusters,
        max_clusters=variant.clusters or variant.max_clusters or UNCAPPED,
    )


@inlined
def density_prior(state: State, inside: bool) -> BlockPrior:
    """It is read from the state, so that a kind of prior may change it as the chain runs."""
    row = state.density_priors[1 if inside else 0]
    return BlockPrior(row[0], row[1], row[2])


@inlined
def allows_clusters(model: Model, count: int) -> bool:
    return model.prior.min_clusters <= count <= model.prior.max_clusters


@kernel
def log_count_prior(model: Model, count: int) -> float:
    """The part of log P(z, K) that depends on K alone: log P(K) + lgamma(Kα) − lgamma(N + Kα)."""
    spread = log_rising(count * model.prior.alpha, float(model.graph.node_count))
    return _log_cluster_count(model.prior.kind, count) - spread


@inlined
def log_size_prior(model: Model, size: float) -> float:
    """One cluster's part of log P(z, K): lgamma(n + α) − lgamma(α)."""
    return log_rising(model.prior.alpha, size)


@inlined
def log_growth_prior(model: Model, size: float) -> float:
    """What `log_size_prior` gains with one more node."""
    return math.log(size + model.prior.alpha)


@inlined
def degree_score(state: State, model: Model, size: float, out_degree: float, in_degree: float) -> float:
    """What degree correction adds for one cluster, its nodes' propensities integrated out."""
    if not model.prior.degree_corrected or size == 0:
        return 0.0
    total = size * state.now.concentration
    score = (out_degree + in_degree) * math.log(size) - log_rising(total, out_degree)
    return score - log_rising(total, in_degree) if model.graph.directed else score


def draw_propensities(state: State, model: Model, degrees: Floats, rng: Generator) -> Floats:
    """A posterior draw for the nodes of one cluster, with mean 1."""
    if not model.prior.degree_corrected:
        return np.ones(len(degrees))
    return len(degrees) * rng.dirichlet(state.now.concentration + degrees)


def mean_propensities(state: State, model: Model) -> tuple[Floats, Floats, Floats]:
    """Each node's, outward and inward; and for each cluster, E[θθ'] / (E[θ] E[θ']) of two of its nodes."""
    graph, count = model.graph, state.now.cluster_count
    if not model.prior.degree_corrected:
        return np.ones(graph.node_count), np.ones(graph.node_count), np.ones(count)
    sizes, concentration = state.sizes[:count], state.now.concentration
    sent, received = (sizes * concentration + totals[:count] for totals in (state.out_degrees, state.in_degrees))
    outward = sizes[state.labels] * (concentration + graph.out_degrees) / sent[state.labels]
    if not graph.directed:
        return outward, outward, sent / (sent + 1)
    return outward, sizes[state.labels] * (concentration + graph.in_degrees) / received[state.labels], np.ones(count)
