"""Merge two clusters and split them again, which crosses between modes that have the same K."""

import math

from numpy.random import Generator

from sampler.chance import pick_two
from sampler.compiled import kernel
from sampler.model import Model
from sampler.moves import IMPOSSIBLE
from sampler.moves.deal import deal
from sampler.moves.launch import ANCHORS, anchor_each, launch
from sampler.state import State


@kernel
def resplit(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Each direction has a launch of its own. The anchors are picked with chance 1 / (n₁ n₂)."""
    if state.now.cluster_count < 2:
        return IMPOSSIBLE
    first, second = state.last.first, state.last.second = pick_two(state.now.cluster_count, rng)
    anchor_pairs = state.sizes[first] * state.sizes[second]
    if anchor_pairs == 0:
        return IMPOSSIBLE
    anchor_each(state, rng)
    # The SBM's conditionals alone would never deal a mode that only the constraint makes.
    state.journal.size.steered = model.inside_sign != 0
    log_hastings = 0.0
    for replay in (True, False):
        launch(state, model, rng)
        log_hastings += deal(state, model, rng, ANCHORS, replay) * (1 if replay else -1)
    return log_hastings + math.log(anchor_pairs / (state.sizes[first] * state.sizes[second]))
