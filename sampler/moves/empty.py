"""Change K by one empty cluster."""

import math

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


@kernel
def _count_empty(state: State) -> tuple[int, int]:
    """How many clusters are empty, and the last of them."""
    count = last = 0
    for cluster in range(state.now.cluster_count):
        if state.sizes[cluster] == 0:
            count, last = count + 1, cluster
    return count, last


@kernel
def add_vacancy(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """As `add_empty`, but the way back looks only among the E empty clusters, which is K times as quick (ours).

    The Hastings ratio is (K + 1) / (E + 1).
    """
    if not allows_clusters(model, state.now.cluster_count + 1):
        return NO_PROPOSAL
    cluster = add_cluster(state)
    return Proposal(MADE, cluster, cluster, math.log(state.now.cluster_count / _count_empty(state)[0]))


@kernel
def remove_vacancy(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Remove an empty cluster, all of which are alike: the reverse of `add_vacancy` (ours).

    The Hastings ratio is E / K.
    """
    count, (empty, cluster) = state.now.cluster_count, _count_empty(state)
    if not allows_clusters(model, count - 1) or empty == 0:
        return NO_PROPOSAL
    dissolve(state, cluster, cluster)
    return Proposal(MADE, cluster, cluster, math.log(empty / count))
