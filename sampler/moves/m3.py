"""Nobile and Fearnside's M3: deal out two clusters afresh."""

from numpy.random import Generator

from sampler.chance import pick, pick_two
from sampler.compiled import kernel
from sampler.counts import UNPLACED, move_node
from sampler.journal import note_members, noted_node
from sampler.model import Model
from sampler.moves import IMPOSSIBLE
from sampler.moves.deal import deal, swap_entries
from sampler.state import State


@kernel
def m3(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Take two clusters' nodes out and deal them back in random order. The Hastings ratio is q₀ / q."""
    if state.now.cluster_count < 2:
        return IMPOSSIBLE
    state.last.first, state.last.second = pick_two(state.now.cluster_count, rng)
    count = note_members(state, state.last.first, state.last.second)
    for index in range(count):
        swap_entries(state, index, pick(index + 1, rng))
    log_hastings = 0.0
    for replay in (True, False):
        for index in range(count):
            move_node(state, model, noted_node(state, index), UNPLACED)
        log_hastings += deal(state, model, rng, 0, replay) * (1 if replay else -1)
    return log_hastings
