"""Does the model fit? Compare the network with others drawn from the posterior."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.model.build import edge_model_of
from sampler.posterior.density_draws import draw_densities
from sampler.posterior.network_draws import draw_network
from sampler.posterior.posterior import Posterior
from sampler.state.graph import adjacency

_PARTITIONS = 10
_ROWS_AT_ONCE = 2000
_DENSITIES_AT_ONCE = 2_000_000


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


def predictive_checks(posterior: Posterior) -> dict[str, Check]:
    """There are none where the model has no ties to count."""
    model, rng = posterior.model, np.random.default_rng(0)
    if not edge_model_of(model).has_ties:
        return {}
    observed = adjacency(model.graph) if model.graph.directed else sparse.triu(adjacency(model.graph), format="csr")
    clusters = int(posterior.samples(_PARTITIONS)[0].max()) + 1
    replicates = min(max(1_000_000 // (observed.nnz + 100 * clusters**2), 20), 100)
    statistics = {"degree_spread": degree_spread, "clustering": clustering_coefficient}
    values = []
    # An empty cluster has no ties, but its densities take part in the constraint, and so push on the others.
    for partition, share in posterior.whole_states(_PARTITIONS):
        count, batch = max(round(share * replicates), 1), max(_DENSITIES_AT_ONCE // partition.cluster_count**2, 1)
        for done in range(0, count, batch):
            for densities in draw_densities(partition, min(batch, count - done), rng):
                drawn = draw_network(partition, densities, rng)
                values.append([statistic(drawn) for statistic in statistics.values()])
    ranges = np.quantile(values, [0.025, 0.975], axis=0).T.tolist()
    return {name: Check(statistics[name](observed), *ends) for name, ends in zip(statistics, ranges, strict=True)}
