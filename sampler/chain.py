"""A Markov chain over partitions, which advances by a move, a sweep or a million sweeps."""

import math

import numpy as np

from sampler.arrays import Labels
from sampler.assignment import blank_assignment
from sampler.model import Model
from sampler.moves.kinds import MOVE_NAMES
from sampler.partition import Partition
from sampler.plan import BY_THRESHOLD, Plan, make_plan
from sampler.snapshot import Snapshot, Summary
from sampler.starts import choose_start
from sampler.sweep import AS_PLANNED, Ledger, make_moves
from sampler.tally import LOG_G, LOG_MASS, blank_tally, rows_within_budget, thinning
from sampler.warmup import Warmup

_HISTORY_ROWS = 128
_SPARE_CLUSTERS = 8


def first_snapshot(labels: Labels, cluster_count: int, rng: np.random.Generator, warmup: int | None) -> Snapshot:
    """A chain that has yet to move."""
    return Snapshot(
        labels=labels.astype(np.int32),
        cluster_count=cluster_count,
        threshold=math.nan,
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
    def start(cls, model: Model, algorithm: str, seed: int, index: int = 0, warmup: int | None = None) -> "Chain":
        """The index-th chain of a seed."""
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))
        labels, cluster_count = choose_start(model, algorithm, index, rng)
        return cls(model, make_plan(model, algorithm), first_snapshot(labels, cluster_count, rng, warmup))

    @property
    def sweeps(self) -> int:
        return int(self.state.now.sweeps)

    @property
    def moves(self) -> int:
        return self.sweeps * self.plan.sweep_length + int(self.state.now.position)

    def advance(self, moves: int) -> None:
        goal = self.moves + moves
        while self.moves < goal:
            check = self._warmup.next_check * self.plan.sweep_length
            self._make(min(goal, check) - self.moves, AS_PLANNED, 0)
            if self.moves == check:
                self._check_warmup()

    def sweep(self, sweeps: int = 1) -> None:
        self.advance(sweeps * self.plan.sweep_length)

    def make_extra_move(self, kind: int, node: int = 0) -> None:
        """Make one move of a chosen kind, outside the plan."""
        self._make(1, kind, node)

    def snapshot(self) -> Snapshot:
        now, ledger = self.state.now, self._ledger
        if self._window.states != ledger.tally.size.states:
            self._window = Summary.of(ledger.tally)
        stride, rows = thinning(self.sweeps + 1, len(ledger.history))
        return Snapshot(
            labels=self.state.labels.copy(),
            cluster_count=int(now.cluster_count),
            threshold=float(now.threshold),
            sweeps=self.sweeps,
            position=int(now.position),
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
        node_count, spare = len(snapshot.labels), max(_SPARE_CLUSTERS, snapshot.cluster_count // 2)
        partition = Partition(self.model, snapshot.labels, snapshot.cluster_count, spare)
        self.state = partition.state
        now = self.state.now
        now.sweeps, now.position = snapshot.sweeps, snapshot.position
        if self.plan.enforcement == BY_THRESHOLD:
            now.threshold = partition.peak if math.isnan(snapshot.threshold) else snapshot.threshold
            now.log_g = partition.log_g(np.array([now.threshold]))[0]
        self.rng.bit_generator.state = snapshot.random_state
        self._warmup, self._window = snapshot.warmup, snapshot.window
        self._previous_window = snapshot.previous_window
        tally = snapshot.window.tally(len(self.state.sizes))
        history = np.zeros((rows_within_budget(node_count, _HISTORY_ROWS), node_count + 1), np.int32)
        history[: len(snapshot.history)] = snapshot.history
        capacity = tally.memberships.shape[1]
        names = np.zeros(capacity, np.int64)
        self._ledger = Ledger(tally, history, snapshot.move_counts.copy(), blank_assignment(capacity), names)

    def _make(self, moves: int, kind: int, node: int) -> None:
        while True:
            arrays = (self.state, self.model, self._ledger)
            moves -= make_moves(arrays, self.plan, self.rng.bit_generator, (moves, kind, node))
            if moves == 0:
                return
            # Restoring leaves spare room for more clusters.
            self.restore(self.snapshot())

    def _check_warmup(self) -> None:
        window = self._window = Summary.of(self._ledger.tally)
        self._warmup = self._warmup.after_check(window.series[:, LOG_MASS] + window.series[:, LOG_G])
        if self._warmup.window_start == self.sweeps:
            tally = blank_tally(*self._ledger.tally.memberships.shape)
            self._ledger = self._ledger._replace(tally=tally)
            self._window, self._previous_window = Summary.of(tally), window
