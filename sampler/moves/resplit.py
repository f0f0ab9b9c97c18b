"""Merge two clusters and split them again, which crosses between modes that have the same K."""

import math

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.constraint import is_constrained
from sampler.model.model import Model
from sampler.moves.allocation.deal import Deal
from sampler.moves.allocation.launch import ANCHORS, anchor_each, launched_deal
from sampler.moves.proposal import MADE, NO_PROPOSAL, Proposal
from sampler.numerics.chance import pick_two
from sampler.state.state import State


@kernel
def resplit(state: State, model: Model, rng: Generator, floor: float) -> Proposal:
    """Keep one anchor in each of two clusters, and deal the rest from a launch (ours, after Jain and Neal 2004).

    Each direction has a launch of its own, from which the new labels have the chance q and the old ones q₀. The
    anchors are picked with chance 1 / (n₁ n₂), so the Hastings ratio is q₀ n₁ n₂ / (q n₁' n₂').
    """
    if state.now.cluster_count < 2:
        return NO_PROPOSAL
    first, second = pick_two(state.now.cluster_count, rng)
    anchor_pairs = state.sizes[first] * state.sizes[second]
    if anchor_pairs == 0:
        return NO_PROPOSAL
    anchor_each(state, first, second, rng)
    # The SBM's conditionals alone would never deal a mode that only the constraint makes.
    terms, log_hastings = Deal(first, second, ANCHORS, is_constrained(model)), 0.0
    for replay in (True, False):
        log_hastings += launched_deal(state, model, rng, terms, replay) * (1 if replay else -1)
    log_anchors = math.log(anchor_pairs / (state.sizes[first] * state.sizes[second]))
    return Proposal(MADE, first, second, log_hastings + log_anchors)
