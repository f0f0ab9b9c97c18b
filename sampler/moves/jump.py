"""Cross to another mode in one step, by a way that the search found."""

import math

from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel
from sampler.model.model import Model
from sampler.model.prior import allows_clusters
from sampler.moves.proposal import MADE, NO_PROPOSAL, Proposal
from sampler.state.counts import label_of, move_node
from sampler.state.jumps import MOST_OWN_CLUSTERS
from sampler.state.state import State
from sampler.state.undo_log import add_cluster, dissolve, note_node

_NONE = -1


@kernel
def _own_clusters(state: State, jump: int, side: int) -> int:
    """Note the labels of the side's own clusters, and count them; `_NONE` unless they are just as it says."""
    jumps, labels, sizes, count = state.jumps, state.scratch.own_labels, state.scratch.own_sizes, 0
    for own in range(MOST_OWN_CLUSTERS):
        sizes[own] = 0
    for row in range(jumps.starts[jump], jumps.starts[jump + 1]):
        own, label = -1 - jumps.places[row, side], state.labels[jumps.nodes[row]]
        if own >= 0:
            if sizes[own] and labels[own] != label:
                return _NONE
            labels[own], count = label, max(count, own + 1)
            sizes[own] += 1
    for own in range(count):
        if state.sizes[labels[own]] != sizes[own]:
            return _NONE
    return count


@inlined
def _is_on_side(state: State, jump: int, side: int) -> bool:
    jumps = state.jumps
    for row in range(jumps.starts[jump], jumps.starts[jump + 1]):
        place = jumps.places[row, side]
        if place >= 0 and state.labels[place] != state.labels[jumps.nodes[row]]:
            return False
    return _own_clusters(state, jump, side) != _NONE


@kernel
def _weigh_ways(state: State, rng: Generator, choosing: bool) -> tuple[float, int, int]:
    """The total weight of the sides that the state is on and, if `choosing`, a jump and a side drawn by weight."""
    total, chosen, chosen_side = 0.0, _NONE, 0
    for jump in range(len(state.jumps.weights)):
        for side in range(2):
            if _is_on_side(state, jump, side):
                total += state.jumps.weights[jump, side]
                if choosing and rng.random() * total < state.jumps.weights[jump, side]:
                    chosen, chosen_side = jump, side
    return total, chosen, chosen_side


@kernel
def _remove_vacated(state: State, first: int, stop: int) -> None:
    """These own clusters are empty now. The lowest hole is filled first, so that no node is moved twice for it."""
    holes = state.scratch.own_labels
    for remaining in range(stop, first, -1):
        chosen = first
        for own in range(first, remaining):
            if holes[own] == state.now.cluster_count - 1:
                chosen = own
                break
            if holes[own] < holes[chosen]:
                chosen = own
        dissolve(state, holes[chosen], holes[chosen])
        holes[chosen] = holes[remaining - 1]


@kernel
def jump(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Pick a jump that the state is on a side of, and put its nodes as the other side has them (ours).

    If its chance is q, and that of the same jump back is q₀, the Hastings ratio is q₀ K'! / (q K!). The factorials
    count labellings.
    """
    total, chosen, side = _weigh_ways(state, rng, True)
    if chosen == _NONE:
        return NO_PROPOSAL
    jumps, own_labels, count = state.jumps, state.scratch.own_labels, state.now.cluster_count
    rows, had, needed = range(jumps.starts[chosen], jumps.starts[chosen + 1]), _own_clusters(state, chosen, side), 0
    for row in rows:
        needed = max(needed, -jumps.places[row, 1 - side])
    if not allows_clusters(model, count + needed - had):
        return NO_PROPOSAL
    for own in range(had, needed):
        own_labels[own] = add_cluster(state)
    source = target = 0
    for row in rows:
        node, place = jumps.nodes[row] + 0, jumps.places[row, 1 - side] + 0
        source, target = label_of(state, node), label_of(state, place) if place >= 0 else own_labels[-1 - place]
        note_node(state, node)
        move_node(state, node, target)
    _remove_vacated(state, needed, had)
    there, back = (
        jumps.weights[chosen, side] / total,
        jumps.weights[chosen, 1 - side] / _weigh_ways(state, rng, False)[0],
    )
    log_labellings = math.lgamma(state.now.cluster_count + 1.0) - math.lgamma(count + 1.0)
    return Proposal(MADE, source, target, log_labellings + math.log(back / there))
