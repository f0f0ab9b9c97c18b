"""Deal out two clusters afresh."""

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.moves.allocation.deal import Deal, deal
from sampler.moves.proposal import MADE, NO_PROPOSAL, Proposal
from sampler.numerics.chance import pick, pick_two
from sampler.state.counts import move_node
from sampler.state.state import UNPLACED, State
from sampler.state.undo_log import note_members, noted_node, swap_entries


@kernel
def m3(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Take two clusters' nodes out, and deal them back in random order (M3 of Nobile and Fearnside 2007).

    If q is the chance of the deal, and q₀ that of dealing the old labels in the same order, the Hastings ratio
    is q₀ / q.
    """
    if state.now.cluster_count < 2:
        return NO_PROPOSAL
    first, second = pick_two(state.now.cluster_count, rng)
    count = note_members(state, first, second)
    for index in range(count):
        swap_entries(state, index, pick(index + 1, rng))
    log_hastings = 0.0
    for replay in (True, False):
        for index in range(count):
            move_node(state, noted_node(state, index), UNPLACED)
        log_hastings += deal(state, model, rng, Deal(first, second, 0, False), replay) * (1 if replay else -1)
    return Proposal(MADE, first, second, log_hastings)
