"""Search, then take a run's chains to a length, a deadline or a good verdict."""

import math
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from sampler.arrays import Labels
from sampler.chain.jobs import Job, advance_chains
from sampler.chain.snapshot import Snapshot
from sampler.deadline import NEVER, Deadline
from sampler.model.model import Model
from sampler.posterior.analysis import Analysis
from sampler.precompile import compile_kernels
from sampler.search.survey import Surveyor
from sampler.state.graph import entry_count
from scf_explorer.fitting.settings import THOROUGH, Settings
from scf_explorer.fitting.stopping import Stopping

Progress = Callable[[float, float], None]
"""Called with the mean sweeps made and the sweeps aimed at (infinite when only the clock decides)."""

CHAIN_THREADS = "scf-chain"
_TURN_SECONDS = 0.3
# Each turn on another machine sends the network there.
_REMOTE_TURN_SECONDS = 3.0
_SEARCH_SHARE_OF_SECONDS = 0.5


@dataclass(frozen=True)
class Sampled:
    analysis: Analysis
    seconds: float
    interrupted: bool
    attempts: int | None
    """Those that the search made, if there has been one."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def job_for(model: Model, settings: Settings) -> Job:
    assert settings.seed is not None
    return Job(model, settings.algorithm, settings.seed, settings.warmup, settings.sweeps or math.inf, _TURN_SECONDS)


class _Cores(ThreadPoolExecutor):
    turn_seconds = _TURN_SECONDS


@contextmanager
def pool_or(executor: Executor | None) -> Iterator[Executor]:
    """The executor, or else a thread for each core, which is let go afterwards."""
    if executor is not None:
        # A Dask client is not an executor itself.
        yield getattr(executor, "get_executor", lambda: executor)()
        return
    pool = _Cores(usable_cores(), CHAIN_THREADS)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _turn_seconds(model: Model, executor: Executor) -> float:
    """An executor that others share can ask for short turns with an attribute `turn_seconds`."""
    wanted = getattr(executor, "turn_seconds", _REMOTE_TURN_SECONDS)
    # A turn must outlast rebuilding the chain from its snapshot.
    return max(wanted, entry_count(model.graph) * 2e-6)


class _Sampling:
    """The work of `sample`, whose `chains` and `attempts` are sound whenever it is interrupted."""

    def __init__(self, job: Job, settings: Settings, starts: Sequence[Snapshot], pool: Executor) -> None:
        self._job, self._settings, self._pool = job, settings, pool
        self.chains: list[Snapshot | None] = [*starts, *[None] * (settings.chains - len(starts))]
        self.attempts, self.judging_seconds = settings.attempts, 0.0
        self._judged: Analysis | None = None

    def analysis(self) -> Analysis:
        # A chain's place is its index, so one kept beyond a gap would get a twin when the run is resumed.
        begun = tuple(chain for chain in takewhile(bool, self.chains) if chain)
        if not self._judged or self._judged.snapshots != begun:
            self._judged = Analysis(self._job.model, begun)
        return self._judged

    def search(self, deadline: Deadline, progress: Progress | None) -> None:
        surveyor = Surveyor(self._job.model, self._job.seed, lambda: progress(0, math.inf) if progress else None)
        is_repeat = self.chains[0] is not None
        try:
            # Chains that join a run must have the whole of the search that its others had.
            surveyor.search(self._pool, self.attempts, NEVER if is_repeat else deadline)
        finally:
            if surveyor.attempts:
                self._job = replace(self._job, survey=surveyor.survey())
            if surveyor.attempts and not is_repeat:
                self.attempts, self.chains[0] = surveyor.attempts, self._job.chain().snapshot()

    def advance(self, goal: float, progress: Progress | None) -> None:
        turns: Any = advance_chains(replace(self._job, sweeps=goal), list(self.chains), self._pool)
        with closing(turns):
            for index, snapshot in turns:
                self.chains[index] = snapshot
                if progress:
                    progress(sum(chain.sweeps for chain in self.chains if chain) / len(self.chains), goal)

    def advance_until_enough(self, progress: Progress | None) -> None:
        stopping = Stopping(self._job.model, (self.chains[0] or self._job.chain().snapshot()).cluster_count)
        done = max(min(chain.sweeps if chain else 0 for chain in self.chains), self._settings.warmup or 0)
        for doublings, length in enumerate(stopping.lengths):
            self.advance(done + length, progress)
            began, analysis = time.monotonic(), self.analysis()
            is_enough = length == stopping.lengths[-1] or stopping.is_enough(analysis, doublings)
            self.judging_seconds += time.monotonic() - began
            if is_enough:
                return


def sample(
    model: Model,
    settings: Settings,
    starts: Sequence[Snapshot] = (),
    executor: Executor | None = None,
    progress: Progress | None = None,
    given: Labels | None = None,
) -> Sampled:
    """Go on from `starts`, and start as many more chains as `settings.chains` asks for, from any `given` labels."""
    compile_kernels()
    count, seconds, began = max(settings.chains, len(starts)), settings.seconds or math.inf, time.monotonic()
    with pool_or(executor) as pool:
        turn = min(_turn_seconds(model, pool), seconds / 2 / count)
        job = replace(job_for(model, settings), seconds=turn, deadline=Deadline(seconds), start=given)
        sampling, interrupted = _Sampling(job, settings, starts, pool), False
        try:
            if len(starts) < count and settings.with_strategy(model.graph.node_count).strategy == THOROUGH:
                sampling.search(Deadline(_SEARCH_SHARE_OF_SECONDS * seconds), progress)
            if settings.sweeps or settings.seconds:
                sampling.advance(settings.sweeps or math.inf, progress)
            else:
                sampling.advance_until_enough(progress)
            ended = time.monotonic()
            # This can be slow, and out of here a Ctrl-C would lose the chains.
            sampling.analysis()
        except KeyboardInterrupt:
            if sampling.chains[0] is None:
                raise
            ended, interrupted = time.monotonic(), True
    spent = ended - began - sampling.judging_seconds
    return Sampled(sampling.analysis(), spent, interrupted, sampling.attempts)
