"""The compiled loop behind a chain: the same for one move as for a million sweeps."""

from typing import NamedTuple

from numpy.random import BitGenerator

from sampler.arrays import Ints, Labels
from sampler.chain.plan import Plan
from sampler.chain.step import (
    ACCEPTED,
    NO_STEP,
    Step,
    Transcript,
    update_clusters,
    update_counts,
    update_node,
    update_priors,
    update_threshold,
)
from sampler.chain.tally import Tally, count_state, thinned_row
from sampler.jit.compiled import entry, kernel
from sampler.jit.numba_internals import by_reference, generator_of
from sampler.model.model import Model
from sampler.moves.register import GIBBS, NEIGHBOUR, PRIORS, REVERSE, THRESHOLD, UNKNOWN_COUNTS
from sampler.numerics.assignment import Assignment
from sampler.state.jumps import MOST_OWN_CLUSTERS
from sampler.state.state import State

AS_PLANNED = -1


class Progress:
    sweeps: int
    position: int
    """Moves made of the unfinished sweep."""


class Ledger(NamedTuple):
    """Everything that the loop writes down."""

    progress: Progress
    tally: Tally
    history: Labels
    """Evenly thinned states since the start, warm-up included: the raw labels, then K."""
    move_counts: Ints
    """For each kind of move, the number proposed and the number accepted."""
    assignment: Assignment
    names: Ints


@kernel
def _note_history(state: State, history: Labels, sweeps: int) -> None:
    row = thinned_row(history, sweeps)
    if row >= 0:
        for node in range(len(state.labels)):
            history[row, node] = state.labels[node]
        history[row, -1] = state.now.cluster_count


@entry
def make_moves(
    arrays: tuple[State, Model, Plan, Ledger, Transcript], bits: BitGenerator, request: tuple[int, int, int]
) -> tuple[int, Step]:
    """Make the moves of `request`: (how many, kind, node). Return how many were made, and the last.

    A kind other than `AS_PLANNED` is an extra move, outside the sweep. The loop stops early when the
    arrays have no room for the clusters that a move may add.
    """
    state, model, plan = by_reference(arrays[0]), by_reference(arrays[1]), by_reference(arrays[2])
    ledger, notes = by_reference(arrays[3]), by_reference(arrays[4])
    rng, (moves, requested_kind, node) = generator_of(bits), request
    progress, others, step = ledger.progress, plan.other_moves, NO_STEP
    for made in range(moves):
        if state.now.cluster_count + MOST_OWN_CLUSTERS > len(state.sizes):
            return made, step
        kind = requested_kind
        if kind == AS_PLANNED:
            kind, node = GIBBS, progress.position
            if node >= plan.node_updates:
                kind = others[progress.sweeps % len(others), node - plan.node_updates]
                if rng.random() < 0.5:
                    kind = REVERSE[kind]
            progress.position += 1
        if kind in (GIBBS, NEIGHBOUR):
            step = update_node(state, model, plan, rng, node, notes)
        elif kind == THRESHOLD:
            step = update_threshold(state, model, rng)
        elif kind == PRIORS:
            step = update_priors(state, model, plan, rng, notes)
        elif kind == UNKNOWN_COUNTS:
            step = update_counts(state, model, plan, rng, notes)
        else:
            step = update_clusters(state, model, plan, rng, kind, notes)
        ledger.move_counts[step.kind, 0] += 1
        ledger.move_counts[step.kind, 1] += step.outcome == ACCEPTED
        if progress.position == plan.node_updates + others.shape[1]:
            progress.position = 0
            progress.sweeps += 1
            count_state(state, model, ledger.tally, ledger.assignment, ledger.names)
            _note_history(state, ledger.history, progress.sweeps)
    return moves, step
