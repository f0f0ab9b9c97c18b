"""Priors that the network sets for itself, so that a block with nothing in it costs next to nothing.

K is geometric. The densities inside clusters share a prior of shape s and mean m, those between clusters share
another, and propensities are Dirichlet(c). The chain samples the logs of these five numbers.
"""

import math
from collections.abc import Callable

from sampler.jit.compiled import inlined
from sampler.model.model import BlockPrior, Prior, Variant
from sampler.state.graph import Graph

NAME = "learned"
CLUSTER_COUNT = "geometric(1/2)"
LEARNS = True

LOG_SHAPE_RANGE = (-4 * math.log(2), 12 * math.log(2))
"""The log of each s, and of c, is uniform on this."""
LOG_MEAN_DEVIATION = 2.0
"""The log of each m is normal about log ρ, with this standard deviation."""


@inlined
def log_cluster_count(count: int) -> float:
    return -count * math.log(2.0)


def density_priors(graph: Graph, variant: Variant) -> tuple[tuple[float, float], tuple[float, float]]:
    """The numbers replace these before anything is scored."""
    return (1.0, 1.0), (1.0, 1.0)


def describe_densities(prior: Prior, describe: Callable[[BlockPrior], str]) -> str:
    shapes = "Each shape, and the Dirichlet concentration of propensities," if prior.degree_corrected else "Each shape"
    return (
        "one conjugate prior for the densities inside clusters and one for those between, whose shapes and means "
        f"were sampled too. {shapes} was log-uniform from 1/16 to 4,096, and each mean was log-normal about "
        f"{math.exp(prior.log_typical_mean):.4g}, with σ = {LOG_MEAN_DEVIATION:g}"
    )


def as_edge_prior(prior: Prior) -> tuple[float, float] | None:
    return None
