"""Advance several chains on any executor. A job is a pure function of plain data, so workers don't matter."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, replace

from sampler.arrays import Labels
from sampler.chain.chain import Chain
from sampler.chain.plan import make_plan
from sampler.chain.snapshot import Snapshot
from sampler.deadline import NEVER, Deadline
from sampler.model.model import Model, writable
from sampler.search.survey import Survey

# Time for the turns that stopped at the deadline to come back, since some executors cancel even running work.
_GRACE_SECONDS = 0.3


@dataclass(frozen=True, eq=False)
class Job:
    """Take the index-th chain of a seed, or a snapshot of it, towards `sweeps` for about `seconds`."""

    model: Model
    algorithm: str
    seed: int
    warmup: int | None
    sweeps: float
    seconds: float
    deadline: Deadline = NEVER
    index: int = 0
    snapshot: Snapshot | None = None
    survey: Survey | None = None
    start: Labels | None = None
    """Where every chain begins, if the user says so."""

    @property
    def is_first_turn(self) -> bool:
        """Every chain makes a sweep, however late."""
        return self.snapshot is None or self.snapshot.sweeps == 0

    def chain(self) -> Chain:
        model = writable(self.model)
        if self.snapshot is None:
            return Chain.start(model, self.algorithm, self.seed, self.index, self.warmup, self.survey, self.start)
        return Chain(model, make_plan(model, self.algorithm, self.snapshot.jumps), self.snapshot)


def run_job(job: Job) -> Snapshot:
    chain, batch = job.chain(), 1
    stop = time.monotonic() + min(job.seconds, job.deadline.seconds_left)
    while chain.sweeps < job.sweeps:
        began = time.monotonic()
        goal = int(min(chain.sweeps + batch, job.sweeps))
        chain.advance(goal * chain.plan.sweep_length - chain.moves)
        now = time.monotonic()
        if now >= stop:
            break
        batch = max(min(4 * batch, int(batch * (stop - now) / max(now - began, 1e-6))), 1)
    return chain.snapshot()


def advance_chains(job: Job, starts: Sequence[Snapshot | None], executor: Executor) -> Iterator[tuple[int, Snapshot]]:
    """Yield (index, snapshot) after each turn, until every chain has its sweeps or the deadline passes."""
    pending: dict[Future[Snapshot], Job] = {}

    def submit(index: int, snapshot: Snapshot | None) -> None:
        turn = replace(job, index=index, snapshot=snapshot)
        if turn.is_first_turn or (snapshot and snapshot.sweeps < job.sweeps and not job.deadline.has_passed):
            pending[executor.submit(run_job, turn)] = turn

    try:
        for index, start in enumerate(starts):
            submit(index, start)
        while pending:
            # The timeout lets Ctrl-C through on Windows.
            for future in wait(pending, timeout=0.2, return_when=FIRST_COMPLETED).done:
                index, snapshot = pending.pop(future).index, future.result()
                submit(index, snapshot)
                yield index, snapshot
            if job.deadline.seconds_left < -_GRACE_SECONDS:
                # A turn that waits in another machine's queue still has all the time that was left when it was sent.
                for future, turn in list(pending.items()):
                    if not turn.is_first_turn and future.cancel():
                        del pending[future]
    finally:
        for future in pending:
            future.cancel()
