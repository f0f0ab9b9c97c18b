"""The boundary of the priors: on K, on cluster sizes, on each block's density and on the nodes' propensities."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.jit.compiled import inlined, kernel
from sampler.jit.dispatch import by_index
from sampler.model.model import UNCAPPED, BlockPrior, Model, Prior, Variant
from sampler.model.priors import learned, paper
from sampler.numerics.special import log_rising
from sampler.state.graph import Graph
from sampler.state.labels import compact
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


class Members(NamedTuple):
    """The totals of one cluster's nodes."""

    size: float
    out_degree: float
    in_degree: float
    silent: float


@inlined
def degree_score(state: State, model: Model, members: Members) -> float:
    """What degree correction adds for one cluster, its nodes' propensities integrated out.

    Nothing is seen of what silent nodes send, so the outward propensities have mean 1 over the others.
    """
    size, out_degree, in_degree, silent = members
    if not model.prior.degree_corrected or size == 0:
        return 0.0
    total, senders = size * state.now.concentration, size - silent
    if silent == 0:
        score = (out_degree + in_degree) * math.log(size) - log_rising(total, out_degree)
    else:
        score = in_degree * math.log(size)
        if senders:
            score += out_degree * math.log(senders) - log_rising(senders * state.now.concentration, out_degree)
    return score - log_rising(total, in_degree) if model.graph.directed else score


def sending_groups(state: State) -> Labels:
    """The sets of nodes over which outward propensities have mean 1: each cluster, with its silent nodes apart."""
    marks = state.graph.marks
    return compact(2 * state.labels + marks.is_silent) if marks.silent_count else state.labels


def draw_propensities(state: State, model: Model, degrees: Floats, groups: Labels, rng: Generator) -> Floats:
    """A posterior draw for each node, with mean 1 in each group."""
    drawn = np.ones(len(degrees))
    if model.prior.degree_corrected:
        for nodes in np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1]):
            drawn[nodes] = len(nodes) * rng.dirichlet(state.now.concentration + degrees[nodes])
    return drawn


def mean_propensities(state: State, model: Model) -> tuple[Floats, Floats, Floats]:
    """Each node's, outward and inward; and for each cluster, E[θθ'] / (E[θ] E[θ']) of two of its nodes."""
    graph, count, concentration = state.graph, state.now.cluster_count, state.now.concentration
    if not model.prior.degree_corrected:
        return np.ones(graph.node_count), np.ones(graph.node_count), np.ones(count)

    def means(degrees: Floats, groups: Labels) -> Floats:
        sizes = np.bincount(groups)[groups]
        return np.asarray(
            sizes * (concentration + degrees) / (sizes * concentration + np.bincount(groups, degrees)[groups])
        )

    outward = means(graph.out_degrees, sending_groups(state))
    if graph.directed:
        return outward, means(graph.in_degrees, state.labels), np.ones(count)
    sent = state.sizes[:count] * concentration + state.out_degrees[:count]
    return outward, outward, sent / (sent + 1)
