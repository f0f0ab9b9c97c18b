"""Does the model fit? Compare the network with others drawn from the posterior."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.model.family import family_of
from sampler.model.model import Model
from sampler.model.prior import draw_propensities
from sampler.partition import Partition
from sampler.posterior.block_densities import draw_densities
from sampler.posterior.posterior import Posterior
from sampler.state.graph import adjacency

_PARTITIONS = 10
_ROWS_AT_ONCE = 2000


class Check(NamedTuple):
    """A statistic of the network, and the central 95% of its values in networks drawn from the fit."""

    observed: float
    low: float
    high: float

    @property
    def fits(self) -> bool:
        return self.low <= self.observed <= self.high


def degree_spread(arcs: sparse.csr_array) -> float:
    """The standard deviation of the nodes' total weights, given each edge once."""
    return float(np.std(arcs.sum(axis=0) + arcs.sum(axis=1)))


def clustering_coefficient(arcs: sparse.csr_array) -> float:
    """The share of two-step paths that close into a triangle, ignoring weights and direction."""
    joined = sparse.csr_array((arcs + arcs.T) != 0).astype(float)
    degrees = np.diff(joined.indptr)
    # Pointing each edge at its busier end keeps the products below small, even around hubs.
    order = np.argsort(degrees, kind="stable")
    upward = sparse.triu(joined[order][:, order], format="csr")
    batches = (upward[start : start + _ROWS_AT_ONCE] for start in range(0, len(order), _ROWS_AT_ONCE))
    triangles = sum((rows @ upward).multiply(rows).sum() for rows in batches)
    return float(6 * triangles / max((degrees * (degrees - 1.0)).sum(), 1.0))


def draw_network(model: Model, labels: Labels, densities: Floats, rng: Generator) -> sparse.csr_array:
    """A network without self-loops, with each undirected edge given once."""
    members = [np.flatnonzero(labels == cluster) for cluster in range(int(labels.max()) + 1)]
    graph, draw_edges = model.graph, family_of(model).draw_edges
    state = Partition(model, labels).state
    outward = inward = [draw_propensities(state, model, graph.out_degrees[nodes], rng) for nodes in members]
    if graph.directed:
        inward = [draw_propensities(state, model, graph.in_degrees[nodes], rng) for nodes in members]
    blocks = []
    for row in range(len(members)):
        for column in range(0 if graph.directed else row, len(members)):
            sources, targets, weights = draw_edges(densities[row, column], outward[row], inward[column], rng)
            sources, targets = members[row][sources], members[column][targets]
            kept = sources != targets if graph.directed or row != column else sources < targets
            blocks.append((sources[kept], targets[kept], weights[kept]))
    sources, targets, weights = (np.concatenate(part) for part in zip(*blocks, strict=True))
    return sparse.csr_array((weights, (sources, targets)), shape=(len(labels),) * 2)


def predictive_checks(posterior: Posterior) -> dict[str, Check]:
    model, rng = posterior.model, np.random.default_rng(0)
    observed = adjacency(model.graph) if model.graph.directed else sparse.triu(adjacency(model.graph), format="csr")
    samples, shares = posterior.samples(_PARTITIONS)
    replicates = min(max(1_000_000 // (observed.nnz + 100 * int(samples.max() + 1) ** 2), 20), 100)
    statistics = {"degree_spread": degree_spread, "clustering": clustering_coefficient}
    values = []
    for labels, share in zip(samples, shares, strict=True):
        for densities in draw_densities(Partition(model, labels), max(round(share * replicates), 1), rng):
            drawn = draw_network(model, labels, densities, rng)
            values.append([statistic(drawn) for statistic in statistics.values()])
    ranges = np.quantile(values, [0.025, 0.975], axis=0).T.tolist()
    return {name: Check(statistics[name](observed), *ends) for name, ends in zip(statistics, ranges, strict=True)}
