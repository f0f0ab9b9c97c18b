"""A good first guess at a split (Jain and Neal's launch state), from which the real deal starts.

It may depend on the merged set of nodes and on the two anchors, never on how they are split now.
"""

from numpy.random import Generator

from sampler.chance import pick
from sampler.compiled import kernel
from sampler.counts import move_node
from sampler.journal import note_members, noted_node, old_label
from sampler.model import Model
from sampler.moves.deal import deal, swap_entries
from sampler.state import State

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
    """The place in the journal of a random node of the cluster."""
    index, remaining = -1, pick(int(state.sizes[cluster]), rng)
    while remaining >= 0:
        index += 1
        remaining -= old_label(state, index) == cluster
    return index


@kernel
def anchor_each(state: State, rng: Generator) -> None:
    """Note the nodes of `last.first` and `last.second`, with a random anchor from each."""
    first, second = state.last.first, state.last.second
    note_members(state, first, second)
    put_anchors_first(state, _pick_member(state, first, rng), _pick_member(state, second, rng))


@kernel
def _diffuse(state: State, model: Model) -> None:
    """Spread +1 and -1 from the anchors along edges, which tends to the set's sparsest cut.

    `state.leanings` is zero outside the set, so edges that leave it count for nothing.
    """
    leanings, count = state.leanings, state.journal.size.count
    leanings[noted_node(state, 0)], leanings[noted_node(state, 1)] = 1.0, -1.0
    for _ in range(_DIFFUSION_ROUNDS):
        mean = 0.0
        for index in range(count):
            node = noted_node(state, index)
            pull, strength = leanings[node], 1.0
            for edge in range(model.offsets[node], model.offsets[node + 1]):
                weight = model.out_weights[edge] + model.in_weights[edge]
                pull += weight * leanings[model.neighbours[edge]]
                strength += weight
            leanings[node] = pull / strength
            mean += leanings[node] / count
        for index in range(count):
            leanings[noted_node(state, index)] -= mean


@kernel
def launch(state: State, model: Model, rng: Generator) -> None:
    """Divide the noted nodes between `last.first` and `last.second`; the first two are their anchors."""
    first, second, leanings = state.last.first, state.last.second, state.leanings
    diffused, share = rng.random() < _CHANCE_OF_DIFFUSION, rng.random()
    if diffused:
        _diffuse(state, model)
    side_of_first = leanings[noted_node(state, 0)] > leanings[noted_node(state, 1)]
    for index in range(state.journal.size.count):
        node = noted_node(state, index)
        to_first = (leanings[node] > 0) == side_of_first if diffused else rng.random() < share
        leanings[node] = 0.0
        move_node(state, model, node, first if index == 0 or (to_first and index != 1) else second)
    for _ in range(_RESTRICTED_SCANS):
        deal(state, model, rng, ANCHORS, False)
