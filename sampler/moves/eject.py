"""Change K by cutting a cluster at random, or by joining two."""

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.model.prior import allows_clusters
from sampler.model.score import merge_gain
from sampler.moves.proposal import HOPELESS, MADE, NO_PROPOSAL, Proposal
from sampler.numerics.chance import pick, pick_two
from sampler.numerics.special import log_beta
from sampler.state.counts import move_node
from sampler.state.state import State
from sampler.state.undo_log import add_cluster, dissolve, note_members, noted_node


@kernel
def _log_eject_chance(state: State, first: int, second: int) -> float:
    return log_beta(state.sizes[first] + 1, state.sizes[second] + 1)


@kernel
def eject(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Send a random share of one cluster to a new one (Nobile and Fearnside 2007).

    The share is uniform, so a division into n₁ and n₂ nodes has the chance q = n₁! n₂! / (n₁ + n₂ + 1)!, and the
    Hastings ratio is 1 / q. The new cluster's label needs no factor, since the target ignores labels.
    """
    if not allows_clusters(model, state.now.cluster_count + 1):
        return NO_PROPOSAL
    source = pick(state.now.cluster_count, rng)
    target, share = add_cluster(state), rng.random()
    for index in range(note_members(state, source, source)):
        if rng.random() < share:
            move_node(state, noted_node(state, index), target)
    return Proposal(MADE, source, target, -_log_eject_chance(state, source, target))


@kernel
def absorb(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Let one cluster take in another: the reverse of `eject` (Nobile and Fearnside 2007).

    The Hastings ratio is q, the chance of the eject that would undo it.
    """
    if not allows_clusters(model, state.now.cluster_count - 1):
        return NO_PROPOSAL
    heir, absorbed = pick_two(state.now.cluster_count, rng)
    log_hastings = _log_eject_chance(state, heir, absorbed)
    if merge_gain(state, model, heir, absorbed) + log_hastings < floor:
        return Proposal(HOPELESS, heir, absorbed, log_hastings)
    dissolve(state, absorbed, heir)
    return Proposal(MADE, heir, absorbed, log_hastings)
