"""Take a run's chains to a length, a deadline or a good verdict."""

import math
import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from sampler.chain.jobs import Job, advance_chains
from sampler.chain.snapshot import Snapshot
from sampler.model.model import Model
from sampler.posterior.diagnostics import diagnose
from sampler.precompile import compile_kernels
from scf_explorer.fitting.settings import Settings

Progress = Callable[[float, float], None]
"""Called with the mean sweeps made and the sweeps aimed at (infinite when only the clock decides)."""

_TURN_SECONDS = 0.3
# Each turn on another machine sends the network there.
_REMOTE_TURN_SECONDS = 3.0
_DOUBLINGS = 4


@dataclass(frozen=True)
class Sampled:
    snapshots: tuple[Snapshot, ...]
    seconds: float
    interrupted: bool


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def automatic_lengths(node_count: int) -> list[int]:
    """The sweeps at which an open-ended fit asks for a verdict. The last is its cap."""
    first = min(max(700_000 // node_count, 200), 20_000)
    lengths = [first << doubling for doubling in range(_DOUBLINGS + 1)]
    return lengths[:2] + [length for length in lengths[2:] if length * node_count <= 20_000_000]


def job_for(model: Model, settings: Settings) -> Job:
    assert settings.seed is not None
    strategy = settings.with_strategy(model.graph.node_count).strategy
    return Job(
        model, settings.algorithm, strategy, settings.seed, settings.warmup, settings.sweeps or math.inf, _TURN_SECONDS
    )


def _turn_seconds(model: Model, executor: Executor | None) -> float:
    """An executor that others share can ask for short turns with an attribute `turn_seconds`."""
    wanted = getattr(executor, "turn_seconds", _REMOTE_TURN_SECONDS) if executor else _TURN_SECONDS
    # A turn must outlast rebuilding the chain from its snapshot.
    return max(wanted, len(model.graph.neighbours) * 3e-7)


def _goals(model: Model, settings: Settings, chains: Sequence[Snapshot | None]) -> Sequence[float]:
    """The lengths at which to stop if the verdict is good."""
    if settings.sweeps or settings.seconds:
        return [settings.sweeps or math.inf]
    done = max(min(chain.sweeps if chain else 0 for chain in chains), settings.warmup or 0)
    return [done + length for length in automatic_lengths(model.graph.node_count)]


def sample(
    model: Model,
    settings: Settings,
    starts: Sequence[Snapshot] = (),
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sampled:
    """Go on from `starts`, and start as many more chains as `settings.chains` asks for."""
    compile_kernels()
    chains: list[Snapshot | None] = [*starts, *[None] * (settings.chains - len(starts))]
    job, began = job_for(model, settings), time.time()
    job, goals = replace(job, seconds=_turn_seconds(model, executor)), _goals(model, settings, chains)
    if settings.seconds:
        job = replace(job, seconds=min(job.seconds, settings.seconds / len(chains)), deadline=began + settings.seconds)
    # A Dask client is not an executor itself.
    executor = getattr(executor, "get_executor", lambda: executor)()
    pool = executor or ThreadPoolExecutor(min(usable_cores(), len(chains)), "scf-chain")
    interrupted, judging = False, 0.0
    try:
        for goal in goals:
            turns: Any = advance_chains(replace(job, sweeps=goal), list(chains), pool)
            with closing(turns):
                for index, snapshot in turns:
                    chains[index] = snapshot
                    if progress:
                        progress(sum(chain.sweeps for chain in chains if chain) / len(chains), goal)
            sampled_until = time.time()
            finished = goal == goals[-1] or diagnose(model, [c for c in chains if c]).converged is not False
            judging += time.time() - sampled_until
            if finished:
                break
    except KeyboardInterrupt:
        if chains[0] is None:
            raise
        interrupted = True
    finally:
        if executor is None:
            pool.shutdown(wait=False, cancel_futures=True)
    # A chain's place is its index, so one kept beyond a gap would get a twin when the run is resumed.
    begun = tuple(chain for chain in takewhile(bool, chains) if chain)
    return Sampled(begun, time.time() - began - judging, interrupted)
