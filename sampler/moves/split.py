"""Split and merge: change K with a deal that follows the edges. One anchor node stays on each side."""

import math

from numpy.random import Generator

from sampler.chance import pick, pick_two
from sampler.compiled import kernel
from sampler.journal import add_cluster, dissolve, note_members
from sampler.model import Model
from sampler.moves import HOPELESS, IMPOSSIBLE
from sampler.moves.deal import deal
from sampler.moves.launch import ANCHORS, anchor_each, launch, put_anchors_first
from sampler.score import merge_gain
from sampler.state import State


@kernel
def _weigh_partners(state: State, cluster: int) -> None:
    """Each cluster's chance of being merged with this one: half even, half by the edges between them."""
    count, chances = state.now.cluster_count, state.chances
    total = 0.0
    for other in range(count):
        between = state.weights[cluster, other] + state.weights[other, cluster]
        chances[other] = 0.0 if other == cluster else between / max(state.sizes[other], 1.0)
        total += chances[other]
    for other in range(count):
        even = 0.0 if other == cluster else 1 / (count - 1)
        chances[other] = (even + chances[other] / total) / 2 if total > 0 else even


@kernel
def _log_selection_ratio(state: State) -> float:
    """In the split state: the chance that a merge picks this pair and anchors, over that of the split."""
    first, second = state.sizes[state.last.first], state.sizes[state.last.second]
    _weigh_partners(state, state.last.first)
    partner = (state.now.cluster_count - 1) * state.chances[state.last.second]
    return math.log(partner * (first + second) * (first + second - 1) / (first * second))


@kernel
def split(state: State, model: Model, rng: Generator, floor: float) -> float:
    source = pick(state.now.cluster_count, rng)
    if state.now.cluster_count >= model.max_clusters or state.sizes[source] < ANCHORS:
        return IMPOSSIBLE
    state.last.first, state.last.second = source, add_cluster(state)
    one, two = pick_two(note_members(state, source, source), rng)
    put_anchors_first(state, one, two)
    launch(state, model, rng)
    log_deal = deal(state, model, rng, ANCHORS, False)
    return _log_selection_ratio(state) - log_deal


@kernel
def merge(state: State, model: Model, rng: Generator, floor: float) -> float:
    if state.now.cluster_count <= model.min_clusters:
        return IMPOSSIBLE
    heir = pick(state.now.cluster_count, rng)
    _weigh_partners(state, heir)
    partner, remaining = 0, rng.random() - state.chances[0]
    while remaining >= 0 and partner < state.now.cluster_count - 1:
        partner += 1
        remaining -= state.chances[partner]
    if partner == heir or state.sizes[heir] == 0 or state.sizes[partner] == 0:
        return IMPOSSIBLE
    state.last.first, state.last.second = heir, partner
    # The chance of the reverse deal is at most 1, so most merges are settled without dealing.
    log_bound = state.last.log_hastings = -_log_selection_ratio(state)
    if merge_gain(state, model, heir, partner) + log_bound < floor:
        return HOPELESS
    anchor_each(state, rng)
    launch(state, model, rng)
    log_deal = deal(state, model, rng, ANCHORS, True)
    # The replay has put every node back, so there is nothing yet to undo.
    state.journal.size.count = 0
    dissolve(state, model, partner, heir)
    return log_bound + log_deal
