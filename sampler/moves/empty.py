"""Change K by one empty cluster."""

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.model.prior import allows_clusters
from sampler.moves.proposal import MADE, NO_PROPOSAL, Proposal
from sampler.numerics.chance import pick
from sampler.state.state import State
from sampler.state.undo_log import add_cluster, dissolve


@kernel
def add_empty(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Add a cluster with no nodes (McDaid et al. 2012).

    It could take any of K + 1 labels, and the way back picks it among K + 1, so the Hastings ratio is 1.
    """
    if not allows_clusters(model, state.now.cluster_count + 1):
        return NO_PROPOSAL
    cluster = add_cluster(state)
    return Proposal(MADE, cluster, cluster, 0.0)


@kernel
def remove_empty(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Pick a cluster, and remove it if it is empty: the reverse of `add_empty` (McDaid et al. 2012).

    The Hastings ratio is 1.
    """
    cluster = pick(state.now.cluster_count, rng)
    if not allows_clusters(model, state.now.cluster_count - 1) or state.sizes[cluster] > 0:
        return NO_PROPOSAL
    dissolve(state, cluster, cluster)
    return Proposal(MADE, cluster, cluster, 0.0)
