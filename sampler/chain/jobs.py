"""Advance several chains on any executor. A job is a pure function of plain data, so workers don't matter."""

import math
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, replace

from sampler.chain.chain import Chain
from sampler.chain.plan import make_plan
from sampler.chain.snapshot import Snapshot
from sampler.model.model import Model, writable
from sampler.search.survey import Survey


@dataclass(frozen=True, eq=False)
class Job:
    """Take the index-th chain of a seed, or a snapshot of it, towards `sweeps` for about `seconds`."""

    model: Model
    algorithm: str
    seed: int
    warmup: int | None
    sweeps: float
    seconds: float
    deadline: float = math.inf
    index: int = 0
    snapshot: Snapshot | None = None
    survey: Survey | None = None

    def chain(self) -> Chain:
        model = writable(self.model)
        if self.snapshot is None:
            return Chain.start(model, self.algorithm, self.seed, self.index, self.warmup, self.survey)
        return Chain(model, make_plan(model, self.algorithm, self.snapshot.jumps), self.snapshot)


def run_job(job: Job) -> Snapshot:
    chain, batch = job.chain(), 1
    stop = min(time.time() + job.seconds, job.deadline)
    while chain.sweeps < job.sweeps:
        began = time.time()
        goal = int(min(chain.sweeps + batch, job.sweeps))
        chain.advance(goal * chain.plan.sweep_length - chain.moves)
        now = time.time()
        if now >= stop:
            break
        batch = max(min(4 * batch, int(batch * (stop - now) / max(now - began, 1e-6))), 1)
    return chain.snapshot()


def advance_chains(job: Job, starts: Sequence[Snapshot | None], executor: Executor) -> Iterator[tuple[int, Snapshot]]:
    """Yield (index, snapshot) after each turn, until every chain has its sweeps or the deadline passes."""
    pending: dict[Future[Snapshot], int] = {}

    def submit(index: int, snapshot: Snapshot | None) -> None:
        if snapshot is None or snapshot.sweeps == 0 or (snapshot.sweeps < job.sweeps and time.time() < job.deadline):
            pending[executor.submit(run_job, replace(job, index=index, snapshot=snapshot))] = index

    try:
        for index, start in enumerate(starts):
            submit(index, start)
        while pending:
            # The timeout lets Ctrl-C through on Windows.
            for future in wait(pending, timeout=0.2, return_when=FIRST_COMPLETED).done:
                index, snapshot = pending.pop(future), future.result()
                submit(index, snapshot)
                yield index, snapshot
    finally:
        for future in pending:
            future.cancel()
