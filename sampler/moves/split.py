"""Change K with a deal that follows the edges. One anchor node stays on each side."""

import math

from numpy.random import Generator

from sampler.arrays import Floats
from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.model.prior import allows_clusters
from sampler.model.score import merge_gain
from sampler.moves.allocation.deal import Deal
from sampler.moves.allocation.launch import ANCHORS, anchor_each, launched_deal, put_anchors_first
from sampler.moves.proposal import HOPELESS_BY_BOUND, MADE, NO_PROPOSAL, Proposal
from sampler.numerics.chance import pick, pick_two
from sampler.state.state import State
from sampler.state.undo_log import add_cluster, dissolve, forget, note_members


@kernel
def _weigh_partners(state: State, cluster: int, chances: Floats) -> None:
    """Fill in each cluster's chance of being merged with this one: half even, half by weight for each node."""
    count, total = state.now.cluster_count, 0.0
    for other in range(count):
        between = state.weights[cluster, other] + state.weights[other, cluster]
        chances[other] = 0.0 if other == cluster else between / max(state.sizes[other], 1.0)
        total += chances[other]
    for other in range(count):
        even = 0.0 if other == cluster else 1 / (count - 1)
        chances[other] = (even + chances[other] / total) / 2 if total > 0 else even


@kernel
def _log_selection_ratio(state: State, heir: int, partner: int) -> float:
    """log s, in the split state: the chance that a merge picks this pair and anchors, over that of the split."""
    one, two, chances = state.sizes[heir], state.sizes[partner], state.scratch.by_cluster
    _weigh_partners(state, heir, chances)
    favour = (state.now.cluster_count - 1) * chances[partner]
    return math.log(favour * (one + two) * (one + two - 1) / (one * two))


@kernel
def split(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Pick two anchors in a cluster, and deal the rest between them from a launch (after Jain and Neal 2004).

    The Hastings ratio is s / q. Here q is the chance of the deal, and s = K ω n (n − 1) / (n₁ n₂), where K is as
    before the split and ω is the chance that `merge` gives the first part the second as its partner.
    """
    source = pick(state.now.cluster_count, rng)
    if not allows_clusters(model, state.now.cluster_count + 1) or state.sizes[source] < ANCHORS:
        return NO_PROPOSAL
    target = add_cluster(state)
    one, two = pick_two(note_members(state, source, source), rng)
    put_anchors_first(state, one, two)
    log_deal = launched_deal(state, model, rng, Deal(source, target, ANCHORS, False), False)
    return Proposal(MADE, source, target, _log_selection_ratio(state, source, target) - log_deal)


@kernel
def merge(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Join a cluster with a partner that its edges favour: the reverse of `split` (after Jain and Neal 2004).

    The Hastings ratio is q / s, with the q and s of the split that would undo it.
    """
    if not allows_clusters(model, state.now.cluster_count - 1):
        return NO_PROPOSAL
    heir, chances = pick(state.now.cluster_count, rng), state.scratch.by_cluster
    _weigh_partners(state, heir, chances)
    partner, remaining = 0, rng.random() - chances[0]
    while remaining >= 0 and partner < state.now.cluster_count - 1:
        partner += 1
        remaining -= chances[partner]
    if partner == heir or state.sizes[heir] == 0 or state.sizes[partner] == 0:
        return NO_PROPOSAL
    # q is at most 1, so most merges are settled without dealing.
    log_bound = -_log_selection_ratio(state, heir, partner)
    if merge_gain(state, model, heir, partner) + log_bound < floor:
        return Proposal(HOPELESS_BY_BOUND, heir, partner, log_bound)
    anchor_each(state, heir, partner, rng)
    log_deal = launched_deal(state, model, rng, Deal(heir, partner, ANCHORS, False), True)
    # The replay has put every node back, so there is nothing yet to undo.
    forget(state)
    dissolve(state, partner, heir)
    return Proposal(MADE, heir, partner, log_bound + log_deal)
