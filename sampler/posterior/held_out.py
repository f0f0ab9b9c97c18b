"""How well a fit foretells the ties that were kept from it."""

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.model.family import family_of
from sampler.model.prior import mean_propensities
from sampler.partition import Partition
from sampler.posterior.mean_densities import mean_densities
from sampler.posterior.posterior import Posterior
from sampler.state.graph import adjacency

_STATES, _MOST_BLOCKS = (4, 32), 100_000
_THRESHOLDS = 4


def _weights(partition: Partition, held: tuple[Labels, Labels], ties: sparse.coo_array) -> tuple[Floats, float]:
    """In one state: the weights of the held pairs, and their sum over all the ordered pairs that have no tie."""
    state, model, count = partition.state, partition.model, partition.cluster_count
    blocks = family_of(model).tie_weight(mean_densities(partition, _THRESHOLDS if count**2 < _MOST_BLOCKS else 1))
    outward, inward, inside = mean_propensities(state, model)
    blocks[np.diag_indices(count)] *= inside

    def of_pairs(sources: Labels, targets: Labels) -> Floats:
        return np.asarray(outward[sources] * inward[targets] * blocks[state.labels[sources], state.labels[targets]])

    # A cluster's propensities add up to its size.
    sizes, nodes = state.sizes[:count], np.arange(model.graph.node_count, dtype=np.int32)
    return of_pairs(*held), sizes @ blocks @ sizes - of_pairs(nodes, nodes).sum() - of_pairs(ties.row, ties.col).sum()


def held_out_scores(posterior: Posterior, sources: Labels, targets: Labels, thinned: bool = False) -> Floats:
    """For each pair: the log of its posterior mean weight over that of the average pair with no tie, in nats.

    If counts were `thinned` and not removed whole, any pair may have lost some, so the average is over them all.
    """
    ties, nodes = adjacency(posterior.model.graph).tocoo(), posterior.model.graph.node_count
    ties.eliminate_zeros()
    ties = sparse.coo_array(ties.shape) if thinned else ties
    weights, total = np.zeros(len(sources)), 0.0
    for partition, share in posterior.whole_states(int(np.clip(_MOST_BLOCKS // max(posterior.k) ** 2, *_STATES))):
        of_held, of_all = _weights(partition, (sources, targets), ties)
        weights, total = weights + share * of_held, total + share * of_all
    return np.asarray(np.log(weights * (nodes * (nodes - 1) - ties.nnz) / total))
