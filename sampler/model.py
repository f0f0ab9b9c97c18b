"""A network and a block model for it, in the form that kernels read."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels

# The side of the densities between clusters on which every density inside a cluster must lie.
CONSTRAINTS = {"scf": +1, "sbm": 0, "disassortative": -1}
UNCAPPED = 2**62


class Edges(NamedTuple):
    """Distinct edges with whole weights; an undirected one is listed once."""

    node_count: int
    sources: Labels
    targets: Labels
    weights: Floats
    directed: bool


@dataclass(frozen=True)
class Variant:
    """Which block model: the constraint, the edge distribution and the priors."""

    constraint: str = "scf"
    poisson: bool = False
    self_loops: bool = False
    degree_corrected: bool = False
    alpha: float = 1.0
    edge_prior: tuple[float, float] | None = None
    clusters: int | None = None
    max_clusters: int | None = None


class Model(NamedTuple):
    """Each node's neighbours in either direction, as compressed rows, and the model's constants."""

    offsets: Ints
    neighbours: Labels
    out_weights: Floats
    in_weights: Floats
    loops: Floats
    out_degrees: Floats
    in_degrees: Floats
    directed: bool
    poisson: bool
    self_loops: bool
    degree_corrected: bool
    alpha: float
    prior_a: float
    prior_b: float
    log_prior_constant: float
    inside_sign: int
    min_clusters: int
    max_clusters: int


def build_model(edges: Edges, variant: Variant) -> Model:
    is_loop = edges.sources == edges.targets
    loops = np.zeros(edges.node_count)
    if variant.self_loops:
        loops[edges.sources[is_loop]] = edges.weights[is_loop]
    ends = (edges.sources[~is_loop], edges.targets[~is_loop])
    arcs = sparse.csr_array((edges.weights[~is_loop], ends), shape=(edges.node_count,) * 2)
    out_degrees, in_degrees = arcs.sum(axis=1) + loops, arcs.sum(axis=0) + loops
    # One complex matrix holds both directions on one set of neighbours.
    both = sparse.csr_array(arcs + (1j if edges.directed else 1) * arcs.T)
    both.sort_indices()
    out_weights = np.ascontiguousarray(both.data.real, dtype=np.float64)
    a, b = variant.edge_prior or _default_prior(edges, variant, float(out_degrees.sum()))
    poisson_constant = a * math.log(b) - math.lgamma(a)
    bernoulli_constant = math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)
    return Model(
        offsets=both.indptr.astype(np.int64),
        neighbours=both.indices.astype(np.int32, copy=False),
        out_weights=out_weights,
        in_weights=np.ascontiguousarray(both.data.imag) if edges.directed else out_weights,
        loops=loops,
        out_degrees=out_degrees if edges.directed else out_degrees + in_degrees,
        in_degrees=in_degrees if edges.directed else np.zeros(edges.node_count),
        directed=edges.directed,
        poisson=variant.poisson,
        self_loops=variant.self_loops,
        degree_corrected=variant.degree_corrected,
        alpha=float(variant.alpha),
        prior_a=float(a),
        prior_b=float(b),
        log_prior_constant=poisson_constant if variant.poisson else bernoulli_constant,
        inside_sign=CONSTRAINTS[variant.constraint],
        min_clusters=variant.clusters or 1,
        max_clusters=variant.clusters or variant.max_clusters or UNCAPPED,
    )


def adjacency(model: Model) -> sparse.csr_array:
    """The weight from each node to each other one; symmetric if undirected."""
    shape = (len(model.loops),) * 2
    return sparse.csr_array((model.out_weights, model.neighbours, model.offsets), shape=shape, copy=True)


def _default_prior(edges: Edges, variant: Variant, total_weight: float) -> tuple[float, float]:
    if not variant.degree_corrected or total_weight == 0:
        return 1.0, 1.0
    pairs = edges.node_count**2 / (1 if edges.directed else 2)
    return 1.0, pairs / total_weight
