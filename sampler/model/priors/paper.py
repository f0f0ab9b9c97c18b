"""The priors of McDaid et al. (2012): K is Poisson(1), and all blocks' densities have one fixed prior."""

import math
from collections.abc import Callable

from sampler.jit.compiled import inlined
from sampler.model.model import BlockPrior, Prior, Variant
from sampler.state.blocks import known_pairs
from sampler.state.graph import Graph, total_weight

NAME = "paper"
CLUSTER_COUNT = "Poisson(1)"
LEARNS = False


@inlined
def log_cluster_count(count: int) -> float:
    return -math.lgamma(count + 1.0)


def density_priors(graph: Graph, variant: Variant) -> tuple[tuple[float, float], tuple[float, float]]:
    """As asked for, or else 1 and 1; degree correction scales that to a mean of the network's density."""
    weight = total_weight(graph)
    rate = known_pairs(graph) / weight if variant.degree_corrected and weight else 1.0
    shared = variant.edge_prior or (1.0, rate)
    return shared, shared


def describe_densities(prior: Prior, describe: Callable[[BlockPrior], str]) -> str:
    return f"a {describe(prior.inside)} prior on each block's density"


def as_edge_prior(prior: Prior) -> tuple[float, float] | None:
    return prior.inside.a, prior.inside.b
