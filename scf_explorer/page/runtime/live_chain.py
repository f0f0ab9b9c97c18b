"""One side's chain. Only the pool touches it; the page posts commands and reads the newest `Moment`."""

import math
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from sampler.chain.chain import Chain
from sampler.chain.move_record import MoveRecord, inspect_move
from sampler.chain.plan import make_plan
from sampler.enforcement.judge import BY_THRESHOLD
from sampler.lazy import lazy
from sampler.model.learned_numbers import has_numbers
from scf_explorer.fitting.result import Result
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.memory import require_room
from scf_explorer.page.runtime.pace import Pace
from scf_explorer.page.runtime.pool import POOL, Account
from scf_explorer.page.runtime.sought_moves import seek

_REST_SECONDS = 0.02
# At this pace or slower every move can be explained as it happens.
_EXPLAINED_RATE = 8.0


class Moment(NamedTuple):
    run: Result
    moves: int
    record: MoveRecord | None = None


class LiveChain:
    def __init__(self, run: Result, pace: Pace, account: Account) -> None:
        self._pace, self._account = pace, account
        first = run.snapshots[0]
        self._plan = make_plan(run.model, run.settings.algorithm, first.jumps)
        self.moment = Moment(run, first.sweeps * self._plan.sweep_length + first.position)
        self._ahead = False
        """The chain has moved, or is moving, past `moment`."""
        self.error = ""
        self._trail = deque([self.moment], maxlen=min(max(100_000 // run.network.node_count, 3), 40))
        self._commands: deque[Callable[[], None]] = deque()
        self._closed = False
        self._seconds, self._batch, self._owed = run.sampling_seconds, 64.0, 0.0
        self._seconds_before = run.sampling_seconds
        self._last_turn = self._last_published = time.monotonic()
        # A run that is opened at its own stopping point is there to be continued.
        limit = run.settings.sweeps or math.inf
        self._last_move = limit * self._plan.sweep_length if limit > first.sweeps else math.inf
        self._last_second = run.settings.seconds if run.settings.seconds and not self._seconds else math.inf

    @lazy
    def _chain(self) -> Chain:
        """Built in the pool, since that reads every edge."""
        return Chain(self.moment.run.model, self._plan, self.moment.run.snapshots[0])

    @property
    def seconds_on_screen(self) -> float:
        """Of sampling, apart from what the run had had before."""
        return self.moment.run.sampling_seconds - self._seconds_before

    @property
    def has_limit(self) -> bool:
        return min(self._last_move, self._last_second) < math.inf

    @property
    def finished(self) -> bool:
        """It has had the sweeps or seconds that its settings ask for."""
        return self.moment.moves >= self._last_move or self.moment.run.sampling_seconds >= self._last_second

    @property
    def settled(self) -> bool:
        """`moment` is the chain's present state, and no command is waiting."""
        return bool(self.error) or not (self._commands or self._ahead)

    @property
    def can_step_back(self) -> bool:
        return len(self._trail) > 1

    def wake(self) -> None:
        POOL.wake(self._turn, self._account, urgent=bool(self._commands))

    def close(self) -> None:
        self._closed = True

    def go_past_limit(self) -> None:
        self._last_move = self._last_second = math.inf

    def step(self, kind: str | None = None, node: int | None = None) -> None:
        """Make the next move, or an extra one of a chosen kind, and explain it. Gibbs updates `node`, if given."""
        self._commands.append(lambda: self._explain_move(kind, node))
        self.wake()

    def seek(self, kind: str) -> None:
        """Go on to the next move of this kind of `sought_moves.SOUGHT`, and explain it."""
        self._commands.append(lambda: self._explain_sought(kind))
        self.wake()

    def step_back(self) -> None:
        self._commands.append(self._step_back)
        self.wake()

    def _turn(self) -> float | None:
        if self._closed or self.error:
            return None
        try:
            while self._commands:
                self._catch_up()
                self._commands[0]()
                self._commands.popleft()
            rate = self._pace.rate
            if (
                rate
                and self._pace.watched
                and self._chain.moves < self._last_move
                and self._seconds < self._last_second
            ):
                return self._sample(rate)
            self._catch_up()
        except Exception as error:
            self.error = explain(error)
        return None

    def _sample(self, rate: float) -> float:
        chain, began = self._chain, time.monotonic()
        queued = max(began - self._last_turn - self._pace.turn_seconds, 0.0)
        self._owed = min(self._owed + rate * min(began - self._last_turn + 1e-6, 0.5), self._batch)
        moves, self._last_turn = int(self._owed), began
        self._owed -= moves
        if rate <= _EXPLAINED_RATE and moves:
            self._catch_up()
            self._explain_move(None, 0)
        elif moves:
            # Stopping between sweeps lets the command line repeat exactly what a paused page shows.
            if moves >= chain.plan.sweep_length:
                moves -= (chain.moves + moves) % chain.plan.sweep_length
            # Processor time, since waiting for the GIL takes as long for a few moves as for many.
            before, self._ahead = time.thread_time(), True
            chain.advance(int(min(moves, self._last_move - chain.moves)))
            spent = time.thread_time() - before
            self._seconds += time.monotonic() - began
            self._batch = max(min(2 * self._batch, moves * self._pace.turn_seconds / max(spent, 1e-6)), 64.0)
            # In a long queue, the next turn would come too late for the next frame.
            if began + queued - self._last_published >= 0.8 * self._pace.frame_seconds:
                self._publish()
        return 0.0 if rate * _REST_SECONDS >= self._batch else _REST_SECONDS

    def _catch_up(self) -> None:
        if self._ahead:
            self._publish()

    def _publish(self, record: MoveRecord | None = None, steered: bool = False) -> None:
        run, snapshot = self.moment.run, self._chain.snapshot()
        require_room(run.network.node_count, snapshot.cluster_count)
        snapshots, steered = (snapshot, *run.snapshots[1:]), run.steered or steered
        run = run.with_chains(snapshots, sampling_seconds=self._seconds, steered=steered)
        self.moment, self._last_published = Moment(run, self._chain.moves, record), time.monotonic()
        self._ahead = False
        # One earlier state is enough to replay from, and each holds a whole summary.
        while record is None and len(self._trail) > 1:
            self._trail.popleft()
        # The copy will not hold on to whatever the page goes on to compute from the run.
        self._trail.append(self.moment._replace(run=run.with_chains(snapshots)))

    def _explain_move(self, kind: str | None, node: int | None) -> None:
        has = {"threshold": self._plan.enforcement == BY_THRESHOLD, "priors": has_numbers(self._chain.model)}
        if kind and not has.get(kind, True):
            kind = None
        if node is None:
            node = int(self._chain.rng.integers(len(self._chain.state.labels))) if kind in ("gibbs", "neighbour") else 0
        self._ahead = True
        self._publish(inspect_move(self._chain, kind, node), steered=kind is not None)

    def _explain_sought(self, kind: str) -> None:
        self._ahead = True
        self._publish(seek(self._chain, kind))

    def _step_back(self) -> None:
        if not self.can_step_back:
            return
        goal = self._trail.pop().moves - 1
        self.moment = self._trail[-1]
        self._chain.restore(self.moment.run.snapshots[0])
        # Moves made at speed were not kept one by one, but they replay exactly.
        if self.moment.moves < goal:
            self._chain.advance(goal - 1 - self.moment.moves)
            self._explain_move(None, 0)
