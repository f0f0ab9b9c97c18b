"""The compiled loop behind a chain: the same for one move as for a million sweeps."""

import math
from typing import NamedTuple

from numpy.random import BitGenerator

from sampler.arrays import Ints, Labels
from sampler.assignment import Assignment
from sampler.chance import generator_of
from sampler.compiled import entry, kernel
from sampler.model import Model
from sampler.moves.kinds import GIBBS, REVERSE, THRESHOLD
from sampler.plan import Plan
from sampler.reference import by_reference
from sampler.state import State
from sampler.step import ACCEPTED, update_clusters, update_node, update_threshold
from sampler.tally import Tally, count_state, thinned_row

AS_PLANNED = -1


class Ledger(NamedTuple):
    """Everything that the loop writes down."""

    tally: Tally
    history: Labels
    """Evenly thinned states since the start, warm-up included: the raw labels, then K."""
    move_counts: Ints
    """For each kind of move, the number proposed and the number accepted."""
    assignment: Assignment
    names: Ints


@kernel
def _note_history(state: State, history: Labels) -> None:
    row = thinned_row(history, state.now.sweeps)
    if row >= 0:
        for node in range(len(state.labels)):
            history[row, node] = state.labels[node]
        history[row, -1] = state.now.cluster_count


@entry
def make_moves(
    arrays: tuple[State, Model, Ledger], plan: Plan, bits: BitGenerator, request: tuple[int, int, int]
) -> int:
    """Make the moves of `request`: (how many, kind, node). Return how many were made.

    A kind other than `AS_PLANNED` is an extra move, outside the sweep. The loop stops early when the
    arrays have no room for another cluster.
    """
    state, model, ledger = by_reference(arrays[0]), by_reference(arrays[1]), by_reference(arrays[2])
    rng, (moves, requested_kind, node) = generator_of(bits), request
    now, last, others = state.now, state.last, plan.other_moves
    for made in range(moves):
        if now.cluster_count >= len(state.sizes):
            return made
        kind = requested_kind
        if kind == AS_PLANNED:
            kind, node = GIBBS, now.position
            if node >= plan.node_updates:
                kind = others[now.sweeps % len(others), node - plan.node_updates]
                if rng.random() < 0.5:
                    kind = REVERSE[kind]
            now.position += 1
        last.kind, last.log_g_ratio = kind, math.nan
        if kind == GIBBS:
            last.outcome = update_node(state, model, plan.enforcement, rng, node)
        elif kind == THRESHOLD:
            last.outcome = update_threshold(state, model, rng)
        else:
            last.outcome = update_clusters(state, model, plan.enforcement, rng)
        ledger.move_counts[kind, 0] += 1
        ledger.move_counts[kind, 1] += last.outcome == ACCEPTED
        if now.position == plan.node_updates + others.shape[1]:
            now.position = 0
            now.sweeps += 1
            count_state(state, model, ledger.tally, ledger.assignment, ledger.names)
            _note_history(state, ledger.history)
    return moves
