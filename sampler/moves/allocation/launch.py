"""A deal that starts from a good first guess: the launch state of Jain and Neal (2004).

The guess may depend on the merged set of nodes and on the two anchors, never on how they are split now.
"""

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.moves.allocation.deal import Deal, deal
from sampler.numerics.chance import pick
from sampler.state.counts import move_node
from sampler.state.state import State
from sampler.state.undo_log import note_members, noted_node, old_label, swap_entries

ANCHORS = 2
_DIFFUSION_ROUNDS = 6
_RESTRICTED_SCANS = 2
# Diffusion finds communities. Roles are found by the scans alone, from a random division.
_CHANCE_OF_DIFFUSION = 0.7


@kernel
def put_anchors_first(state: State, one: int, two: int) -> None:
    swap_entries(state, 0, one)
    swap_entries(state, 1, one if two == 0 else two)


@kernel
def _pick_member(state: State, cluster: int, rng: Generator) -> int:
    """The place in the undo log of a random node of the cluster."""
    index, remaining = -1, pick(int(state.sizes[cluster]), rng)
    while remaining >= 0:
        index += 1
        remaining -= old_label(state, index) == cluster
    return index


@kernel
def anchor_each(state: State, first: int, second: int, rng: Generator) -> None:
    """Note the nodes of two clusters, with a random anchor from each."""
    note_members(state, first, second)
    put_anchors_first(state, _pick_member(state, first, rng), _pick_member(state, second, rng))


@kernel
def _diffuse(state: State) -> None:
    """Spread +1 and -1 from the anchors along edges, which tends to the set's sparsest cut.

    The leanings are zero outside the set, so edges that leave it count for nothing.
    """
    graph, leanings, count = state.graph, state.scratch.by_node, state.undo_log.size.count
    leanings[noted_node(state, 0)], leanings[noted_node(state, 1)] = 1.0, -1.0
    for _ in range(_DIFFUSION_ROUNDS):
        mean = 0.0
        for index in range(count):
            node = noted_node(state, index)
            pull, strength = leanings[node], 1.0
            for edge in range(graph.offsets[node], graph.offsets[node + 1]):
                weight = graph.out_weights[edge] + graph.in_weights[edge]
                pull += weight * leanings[graph.neighbours[edge]]
                strength += weight
            leanings[node] = pull / strength
            mean += leanings[node] / count
        for index in range(count):
            leanings[noted_node(state, index)] -= mean


@kernel
def _divide_roughly(state: State, rng: Generator, first: int, second: int) -> None:
    leanings = state.scratch.by_node
    diffused, share = rng.random() < _CHANCE_OF_DIFFUSION, rng.random()
    if diffused:
        _diffuse(state)
    side_of_first = leanings[noted_node(state, 0)] > leanings[noted_node(state, 1)]
    for index in range(state.undo_log.size.count):
        node = noted_node(state, index)
        to_first = (leanings[node] > 0) == side_of_first if diffused else rng.random() < share
        leanings[node] = 0.0
        move_node(state, node, first if index == 0 or (to_first and index != 1) else second)


@kernel
def launched_deal(state: State, model: Model, rng: Generator, terms: Deal, replay: bool) -> float:
    """Divide the noted nodes roughly, tidy that with a few deals, and make or replay one more.

    Return the log chance of the last alone. The first two nodes are the anchors of the two clusters.
    """
    _divide_roughly(state, rng, terms.first, terms.second)
    log_chance = 0.0
    for scan in range(_RESTRICTED_SCANS + 1):
        log_chance = deal(state, model, rng, terms, replay and scan == _RESTRICTED_SCANS)
    return log_chance
