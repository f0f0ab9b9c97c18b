"""A block model: as it is asked for, and in the form that kernels read."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sampler.state.graph import Graph

UNCAPPED = 2**62


@dataclass(frozen=True)
class Variant:
    """Which block model: the constraint, the edge family and the priors, each by name, and their settings."""

    constraint: str = "scf"
    family: str = "bernoulli"
    priors: str = "paper"
    self_loops: bool = False
    degree_corrected: bool = False
    alpha: float = 1.0
    edge_prior: tuple[float, float] | None = None
    clusters: int | None = None
    min_clusters: int = 1
    max_clusters: int | None = None


class BlockPrior(NamedTuple):
    """The prior of one block's density. The edge family says what `a` and `b` mean."""

    a: float
    b: float
    log_constant: float


class Prior(NamedTuple):
    kind: int
    """A place in `prior.KINDS`."""
    alpha: float
    inside: BlockPrior
    between: BlockPrior
    """These two are what a state starts with. Kernels read the state's own."""
    learned: bool
    """The state's `numbers` set the priors on densities and propensities, in place of those two."""
    log_typical_mean: float
    """log ρ, on which the prior of a learned mean is centred."""
    degree_corrected: bool
    min_clusters: int
    max_clusters: int


class Constraint(NamedTuple):
    inside_sign: int
    """+1 if every density inside a cluster lies above all those between clusters, -1 if below, 0 if anywhere."""


class Model(NamedTuple):
    graph: Graph
    family: int
    """A place in `family.FAMILIES`."""
    prior: Prior
    constraint: Constraint


def same_choices(one: Model, two: Model) -> bool:
    """Given the same ties, the two have one posterior."""
    same_loops = one.graph.own_pairs == two.graph.own_pairs and np.array_equal(one.graph.loops, two.graph.loops)
    return same_loops and (one.family, one.prior, one.constraint) == (two.family, two.prior, two.constraint)


def writable(model: Model) -> Model:
    """Arrays that crossed a socket may be read-only, for which numba would compile everything again."""
    parts = (np.require(x, requirements="W") if isinstance(x, np.ndarray) else x for x in model.graph)
    return model._replace(graph=Graph._make(parts))
