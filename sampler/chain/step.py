"""The one place where a proposal is accepted or undone."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.enforcement.judge import NOT_ASKED, Ruling, baseline, judge_cluster_move, judge_node_move, walk_threshold
from sampler.jit.compiled import inlined, kernel
from sampler.model.conditional import ALL_CLUSTERS, refresh_growth
from sampler.model.model import Model
from sampler.model.score import log_sbm
from sampler.moves.gibbs import gibbs
from sampler.moves.proposal import IMPOSSIBLE, MADE, NO_PROPOSAL, Proposal
from sampler.moves.register import FIRST_CLUSTER_MOVE, GIBBS, THRESHOLD, propose
from sampler.numerics.chance import draw_log_uniform
from sampler.state.counts import move_node
from sampler.state.state import State
from sampler.state.undo_log import any_moved, forget, undo

ACCEPTED, STAYED, REJECTED_BY_SBM, REJECTED_BY_CONSTRAINT, NOT_POSSIBLE = range(5)


class Step(NamedTuple):
    """What one move proposed, and what came of it."""

    kind: int
    outcome: int
    proposal: Proposal
    """For Gibbs, the node's old cluster and the one drawn, with no Hastings ratio."""
    ruling: Ruling


class Transcript(NamedTuple):
    """Arrays for a step to fill, so that it can be explained. Empty ones are left alone."""

    chances: Floats
    """Gibbs: in proportion to each cluster's chance."""
    labels: Labels
    """A cluster move: the labels proposed."""
    drawn: Floats
    """The published sampler's draw, on the scale u, as far as it got."""


NO_STEP = Step(GIBBS, NOT_POSSIBLE, NO_PROPOSAL, NOT_ASKED)
NO_TRANSCRIPT = Transcript(np.zeros(0), np.zeros(0, np.int32), np.zeros((0, 0)))


@inlined
def update_node(state: State, model: Model, enforcement: int, rng: Generator, node: int, notes: Transcript) -> Step:
    home, chosen, chances = gibbs(state, model, rng, node)
    for cluster in range(len(notes.chances)):
        notes.chances[cluster] = chances[cluster]
    proposal = Proposal(MADE, home, chosen, math.nan)
    if chosen == home:
        return Step(GIBBS, STAYED, proposal, NOT_ASKED)
    ruling = judge_node_move(state, model, enforcement, rng, notes.drawn)
    if not ruling.allowed:
        move_node(state, node, home)
        return Step(GIBBS, REJECTED_BY_CONSTRAINT, proposal, ruling)
    refresh_growth(state, model, home, chosen)
    return Step(GIBBS, ACCEPTED, proposal, ruling)


@inlined
def update_threshold(state: State, model: Model, rng: Generator) -> Step:
    ruling = walk_threshold(state, model, rng)
    return Step(THRESHOLD, ACCEPTED if ruling.allowed else REJECTED_BY_CONSTRAINT, NO_PROPOSAL, ruling)


@kernel
def update_clusters(state: State, model: Model, enforcement: int, rng: Generator, kind: int, notes: Transcript) -> Step:
    """Metropolis–Hastings. The uniform that decides is drawn first, so that a hopeless move can be dropped early."""
    cluster_count, log_mass = state.now.cluster_count, log_sbm(state, model)
    log_needed, before = draw_log_uniform(rng), baseline(state, model, enforcement)
    floor = log_needed - before.most_repaid
    forget(state)
    proposal = propose(kind - FIRST_CLUSTER_MOVE, state, model, rng, floor)
    if proposal.status != MADE:
        return Step(kind, NOT_POSSIBLE if proposal.status == IMPOSSIBLE else REJECTED_BY_SBM, proposal, NOT_ASKED)
    for node in range(len(notes.labels)):
        notes.labels[node] = state.labels[node]
    if state.now.cluster_count == cluster_count and not any_moved(state):
        return Step(kind, STAYED, proposal, NOT_ASKED)
    log_ratio, ruling = log_sbm(state, model) - log_mass + proposal.log_hastings, NOT_ASKED
    if log_ratio >= floor:
        ruling = judge_cluster_move(state, model, enforcement, rng, before, log_ratio - log_needed, notes.drawn)
    if ruling.allowed:
        refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
        return Step(kind, ACCEPTED, proposal, ruling)
    undo(state, cluster_count)
    outcome = REJECTED_BY_SBM if log_ratio < max(floor, log_needed) else REJECTED_BY_CONSTRAINT
    return Step(kind, outcome, proposal, ruling)
