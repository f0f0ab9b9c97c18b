"""A block model: as it is asked for, and in the form that kernels read."""

from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from sampler.arrays import Ints, Labels
from sampler.model.dyads import Dyads
from sampler.state.graph import Graph

UNCAPPED = 2**62


@dataclass(frozen=True)
class Variant:
    """Which block model: the constraint, the edge model and the priors, each by name, and their settings."""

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
    reports_communities: bool = False
    """Those that its clusters form, in place of the clusters themselves."""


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


class Known(NamedTuple):
    labels: Labels
    """Each node's, numbered from 0, or `known.FREE`. It is empty if none is known."""
    firsts: Ints
    """One node of each label."""


class Model(NamedTuple):
    graph: Graph
    family: int
    """A place in `family.FAMILIES`."""
    prior: Prior
    constraint: Constraint
    edge_model: int
    """A place in `edge_models.EDGE_MODELS`."""
    known: Known
    dyads: Dyads
    """Empty unless communities are reported. No move reads them."""


def reports_communities(model: Model) -> bool:
    return len(model.dyads.offsets) > 0


def same_choices(one: Model, two: Model) -> bool:
    """Given the same ties, the two have one posterior."""
    same_loops = one.graph.own_pairs == two.graph.own_pairs and np.array_equal(one.graph.loops, two.graph.loops)
    same_parts = (one.edge_model, one.prior, one.constraint) == (two.edge_model, two.prior, two.constraint)
    return same_loops and same_parts and np.array_equal(one.known.labels, two.known.labels)


def _writable(part: Any) -> Any:
    if isinstance(part, tuple):
        return type(part)(*map(_writable, part))
    return np.require(part, requirements="W") if isinstance(part, np.ndarray) else part


def writable(model: Model) -> Model:
    """Arrays that crossed a socket may be read-only, for which numba would compile everything again."""
    return cast(Model, _writable(model))
