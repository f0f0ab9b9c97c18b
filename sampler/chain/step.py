"""The one place where a proposal is accepted or undone."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.chain.plan import Plan
from sampler.enforcement.judge import (
    CARRIED,
    DRAWN,
    KEPT,
    NOT_ASKED,
    UNCONSTRAINED,
    Ruling,
    baseline,
    judge_block_change,
    judge_cluster_move,
    judge_node_move,
    walk_threshold,
)
from sampler.jit.compiled import inlined, kernel
from sampler.model.conditional import ALL_CLUSTERS, refresh_growth
from sampler.model.density_priors import renew_scores
from sampler.model.known import FREE, keeps_known, known_label
from sampler.model.learned_numbers import has_numbers, is_allowed, is_in_use, score_with, try_numbers
from sampler.model.model import Model
from sampler.model.score import log_sbm
from sampler.model.unknown_counts import renew_log_filled
from sampler.moves.gibbs import gibbs
from sampler.moves.neighbour import neighbour
from sampler.moves.priors import propose_number
from sampler.moves.proposal import IMPOSSIBLE, MADE, NO_PROPOSAL, Proposal
from sampler.moves.register import FIRST_CLUSTER_MOVE, GIBBS, NEIGHBOUR, PRIORS, THRESHOLD, UNKNOWN_COUNTS, propose
from sampler.moves.unknown_count import add_to_count, gap_at, redraw_count
from sampler.numerics.chance import draw_log_uniform
from sampler.state.blocks import block_at
from sampler.state.counts import has_many_clusters, lift, place
from sampler.state.state import CONCENTRATION, NUMBER_COUNT, State
from sampler.state.undo_log import any_moved, forget, undo

ACCEPTED, STAYED, REJECTED_BY_SBM, REJECTED_BY_CONSTRAINT, NOT_POSSIBLE, REJECTED_BY_KNOWN = range(6)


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
def _settle_node(
    state: State, model: Model, plan: Plan, rng: Generator, kind: int, node: int, proposal: Proposal, notes: Transcript
) -> Step:
    """The SBM has had its say, and the node is where that leaves it."""
    home, chosen = proposal.first, proposal.second
    if chosen == home or proposal.status != MADE:
        return Step(kind, STAYED if chosen == home else REJECTED_BY_SBM, proposal, NOT_ASKED)
    ruling = judge_node_move(state, model, plan.enforcement, rng, node, home, notes.drawn)
    if not ruling.allowed:
        lift(state, node)
        place(state, node, home)
        return Step(kind, REJECTED_BY_CONSTRAINT, proposal, ruling)
    refresh_growth(state, model, home, chosen)
    return Step(kind, ACCEPTED, proposal, ruling)


@inlined
def update_node(state: State, model: Model, plan: Plan, rng: Generator, node: int, notes: Transcript) -> Step:
    """A node's move leaves K alone, so K may choose its kind. A node with a known label stays where it is."""
    if known_label(model, node) != FREE:
        return Step(GIBBS, REJECTED_BY_KNOWN, NO_PROPOSAL, NOT_ASKED)
    if has_many_clusters(state):
        kind, proposal = NEIGHBOUR, neighbour(state, model, rng, node)
    else:
        home, chosen, chances = gibbs(state, model, rng, node, 1.0)
        for cluster in range(len(notes.chances)):
            notes.chances[cluster] = chances[cluster]
        kind, proposal = GIBBS, Proposal(MADE, home, chosen, math.nan)
    return _settle_node(state, model, plan, rng, kind, node, proposal, notes)


@kernel
def update_priors(state: State, model: Model, plan: Plan, rng: Generator, notes: Transcript) -> Step:
    """A Metropolis step for each learned number, which carries the threshold along."""
    if not has_numbers(model):
        return Step(PRIORS, NOT_POSSIBLE, NO_PROPOSAL, NOT_ASKED)
    outcome = REJECTED_BY_SBM
    for number in range(NUMBER_COUNT):
        if not is_in_use(model, number):
            continue
        old, new = state.numbers[number], propose_number(state, rng, number)
        if not is_allowed(number, new):
            continue
        # The constraint knows nothing of propensities or of classes.
        enforcement = UNCONSTRAINED if number >= CONCENTRATION else plan.enforcement
        log_needed, before = draw_log_uniform(rng), baseline(state, model, enforcement, CARRIED)
        log_needed += score_with(state, model, number, old)
        margin = score_with(state, model, number, new) - log_needed
        if (
            margin + before.most_repaid >= 0
            and judge_cluster_move(state, model, enforcement, rng, before, margin, notes.drawn[:0]).allowed
        ):
            outcome = ACCEPTED
        else:
            state.numbers[number] = old
            try_numbers(state, model)
    if outcome == ACCEPTED:
        renew_scores(state, model)
    return Step(PRIORS, outcome, NO_PROPOSAL, NOT_ASKED)


@kernel
def update_counts(state: State, model: Model, plan: Plan, rng: Generator, notes: Transcript) -> Step:
    """A Metropolis–Hastings step for the count of each unknown pair."""
    if not state.graph.marks.is_filled:
        return Step(UNKNOWN_COUNTS, NOT_POSSIBLE, NO_PROPOSAL, NOT_ASKED)
    outcome = STAYED
    for pair in range(len(state.graph.marks.gaps)):
        gap = gap_at(state, pair)
        old = block_at(state, gap.row, gap.column)
        change, log_ratio = redraw_count(state, model, rng, gap)
        if not change:
            continue
        if log_ratio >= draw_log_uniform(rng) and judge_block_change(
            state, model, plan.enforcement, rng, old, gap.row, gap.column, notes.drawn[:0]
        ):
            outcome = ACCEPTED
        else:
            add_to_count(state, gap, -change)
    if outcome == ACCEPTED:
        renew_log_filled(state, model)
        if model.prior.learned:
            try_numbers(state, model)
        refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
    return Step(UNKNOWN_COUNTS, outcome, NO_PROPOSAL, NOT_ASKED)


@inlined
def update_threshold(state: State, model: Model, rng: Generator) -> Step:
    ruling = walk_threshold(state, model, rng)
    return Step(THRESHOLD, ACCEPTED if ruling.allowed else REJECTED_BY_CONSTRAINT, NO_PROPOSAL, ruling)


@kernel
def update_clusters(state: State, model: Model, plan: Plan, rng: Generator, kind: int, notes: Transcript) -> Step:
    """Metropolis–Hastings. The uniform that decides is drawn first, so that a hopeless move can be dropped early."""
    cluster_count, log_mass = state.now.cluster_count, log_sbm(state, model)
    handling = KEPT if plan.chance_of_keeping > 0 and rng.random() < plan.chance_of_keeping else DRAWN
    log_needed, before = draw_log_uniform(rng), baseline(state, model, plan.enforcement, handling)
    floor = log_needed - before.most_repaid
    forget(state)
    proposal = propose(kind - FIRST_CLUSTER_MOVE, state, model, rng, floor)
    if proposal.status != MADE:
        return Step(kind, NOT_POSSIBLE if proposal.status == IMPOSSIBLE else REJECTED_BY_SBM, proposal, NOT_ASKED)
    for node in range(len(notes.labels)):
        notes.labels[node] = state.labels[node]
    if state.now.cluster_count == cluster_count and not any_moved(state):
        return Step(kind, STAYED, proposal, NOT_ASKED)
    if not keeps_known(state, model):
        undo(state, cluster_count)
        return Step(kind, REJECTED_BY_KNOWN, proposal, NOT_ASKED)
    log_ratio, ruling = log_sbm(state, model) - log_mass + proposal.log_hastings, NOT_ASKED
    if log_ratio >= floor:
        ruling = judge_cluster_move(state, model, plan.enforcement, rng, before, log_ratio - log_needed, notes.drawn)
    if ruling.allowed:
        refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
        return Step(kind, ACCEPTED, proposal, ruling)
    undo(state, cluster_count)
    outcome = REJECTED_BY_SBM if log_ratio < max(floor, log_needed) else REJECTED_BY_CONSTRAINT
    return Step(kind, outcome, proposal, ruling)
