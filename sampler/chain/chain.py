"""A Markov chain over partitions, which advances by a move, a sweep or a million sweeps."""

import math
from functools import partial

import numpy as np

from sampler.arrays import Labels
from sampler.chain.plan import Plan, make_plan
from sampler.chain.snapshot import Snapshot, Summary
from sampler.chain.step import NO_TRANSCRIPT, Step, Transcript
from sampler.chain.sweep import AS_PLANNED, Ledger, Progress, make_moves
from sampler.chain.tally import LOG_G, LOG_MASS, blank_tally, rows_within_budget, thinning
from sampler.chain.warmup import Warmup
from sampler.enforcement.judge import BY_THRESHOLD
from sampler.jit.records import blank_record
from sampler.model.known import held_to_known
from sampler.model.learned_numbers import has_numbers
from sampler.model.model import Model
from sampler.model.unknown_counts import counts_of, draws_counts
from sampler.moves.register import MOVE_NAMES
from sampler.numerics.assignment import blank_assignment
from sampler.partition import Partition
from sampler.search.starts import choose_start, completed
from sampler.search.survey import Survey
from sampler.state.jumps import NO_JUMPS, Jumps

_HISTORY_ROWS = 128
_SPARE_CLUSTERS = (8, 64)


def first_snapshot(
    labels: Labels, cluster_count: int, rng: np.random.Generator, warmup: int | None, jumps: Jumps | None = None
) -> Snapshot:
    """A chain that has yet to move."""
    return Snapshot(
        labels=labels.astype(np.int32),
        cluster_count=cluster_count,
        threshold=math.nan,
        numbers=None,
        counts=None,
        jumps=jumps,
        sweeps=0,
        position=0,
        random_state=dict(rng.bit_generator.state),
        move_counts=np.zeros((len(MOVE_NAMES), 2), np.int64),
        warmup=Warmup.begin(len(labels), warmup),
        history=np.append(labels, cluster_count).astype(np.int32)[np.newaxis],
        history_stride=1,
        window=Summary.of(blank_tally(len(labels), 0)),
        previous_window=None,
    )


class Chain:
    """Not thread-safe: one thread advances it, and others read its snapshots."""

    _ledger: Ledger
    _window: Summary
    _previous_window: Summary | None

    def __init__(self, model: Model, plan: Plan, snapshot: Snapshot) -> None:
        self.model, self.plan = model, plan
        self.rng = np.random.default_rng(0)
        self.restore(snapshot)

    @classmethod
    def start(
        cls,
        model: Model,
        algorithm: str,
        seed: int,
        index: int = 0,
        warmup: int | None = None,
        survey: Survey | None = None,
        given: Labels | None = None,
    ) -> "Chain":
        """The index-th chain of a seed, from the `given` labels, or else from where any search left off."""
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))
        jumps, cluster_count = survey.jumps if survey else None, model.prior.min_clusters
        if given is not None:
            labels = completed(model, given)
        elif survey:
            labels = survey.starts[index % len(survey.starts)]
        else:
            labels, cluster_count = choose_start(model, algorithm, index, rng)
        labels = held_to_known(model, labels)
        cluster_count = max(int(labels.max()) + 1, cluster_count)
        return cls(model, make_plan(model, algorithm, jumps), first_snapshot(labels, cluster_count, rng, warmup, jumps))

    @property
    def sweeps(self) -> int:
        return int(self._ledger.progress.sweeps)

    @property
    def position(self) -> int:
        """Moves made of the unfinished sweep."""
        return int(self._ledger.progress.position)

    @property
    def moves(self) -> int:
        return self.sweeps * self.plan.sweep_length + self.position

    def advance(self, moves: int) -> None:
        goal = self.moves + moves
        while self.moves < goal:
            self._make(min(goal, self._moves_at_check) - self.moves, AS_PLANNED, 0, NO_TRANSCRIPT)

    def sweep(self, sweeps: int = 1) -> None:
        self.advance(sweeps * self.plan.sweep_length)

    def step(self, kind: int = AS_PLANNED, node: int = 0, notes: Transcript = NO_TRANSCRIPT) -> Step:
        """Make the next move, or an extra one of a chosen kind, outside the plan. An extra Gibbs move is of `node`."""
        return self._make(1, kind, node, notes)

    def snapshot(self) -> Snapshot:
        now, ledger = self.state.now, self._ledger
        if self._window.states != ledger.tally.size.states:
            self._window = Summary.of(ledger.tally)
        stride, rows = thinning(self.sweeps + 1, len(ledger.history))
        return Snapshot(
            labels=self.state.labels.copy(),
            cluster_count=int(now.cluster_count),
            threshold=float(now.threshold),
            numbers=self.state.numbers.copy() if has_numbers(self.model) else None,
            counts=counts_of(self.state, self.model),
            jumps=self._jumps,
            sweeps=self.sweeps,
            position=self.position,
            random_state=dict(self.rng.bit_generator.state),
            move_counts=ledger.move_counts.copy(),
            warmup=self._warmup,
            history=ledger.history[:rows].copy(),
            history_stride=stride,
            window=self._window,
            previous_window=None if self._warmup.ended and self._window.states else self._previous_window,
        )

    def restore(self, snapshot: Snapshot) -> None:
        """Go on from a snapshot exactly as the chain that it was taken from would."""
        node_count, spare = len(snapshot.labels), int(np.clip(snapshot.cluster_count // 2, *_SPARE_CLUSTERS))
        self.rng.bit_generator.state = snapshot.random_state
        place = partial(
            Partition,
            self.model,
            snapshot.labels,
            snapshot.cluster_count,
            spare,
            snapshot.numbers,
            self.plan.few_clusters,
        )
        partition = place(counts=snapshot.counts)
        if snapshot.counts is None and draws_counts(self.model):
            partition = place(counts=partition.guessed_counts(self.rng))
        self.state = partition.state._replace(jumps=Jumps._make(map(np.array, snapshot.jumps or NO_JUMPS)))
        now, progress = self.state.now, blank_record(Progress)
        progress.sweeps, progress.position = snapshot.sweeps, snapshot.position
        if self.plan.enforcement == BY_THRESHOLD:
            now.threshold = partition.peak if math.isnan(snapshot.threshold) else snapshot.threshold
            now.log_g = math.nan
        self._warmup, self._window = snapshot.warmup, snapshot.window
        self._previous_window, self._jumps = snapshot.previous_window, snapshot.jumps
        tally = snapshot.window.tally(len(self.state.sizes))
        history = np.zeros((rows_within_budget(node_count, _HISTORY_ROWS), node_count + 1), np.int32)
        history[: len(snapshot.history)] = snapshot.history
        capacity = len(tally.k_counts) - 1
        names = np.zeros(capacity, np.int64)
        self._ledger = Ledger(progress, tally, history, snapshot.move_counts.copy(), blank_assignment(capacity), names)

    @property
    def _moves_at_check(self) -> int:
        return self._warmup.next_check * self.plan.sweep_length

    def _make(self, moves: int, kind: int, node: int, notes: Transcript) -> Step:
        while True:
            arrays = (self.state, self.model, self.plan, self._ledger, notes)
            made, last = make_moves(arrays, self.rng.bit_generator, (moves, kind, node))
            if (moves := moves - made) == 0:
                break
            # Restoring leaves spare room for more clusters.
            self.restore(self.snapshot())
        if self.moves == self._moves_at_check:
            self._check_warmup()
        return last

    def _check_warmup(self) -> None:
        window = self._window = Summary.of(self._ledger.tally)
        self._warmup = self._warmup.after_check(window.series[:, LOG_MASS] + window.series[:, LOG_G])
        if self._warmup.window_start == self.sweeps:
            tally = blank_tally(len(self.state.labels), len(self._ledger.names))
            self._ledger = self._ledger._replace(tally=tally)
            self._window, self._previous_window = Summary.of(tally), window
