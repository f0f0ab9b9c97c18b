"""Make all the fits of a comparison, several at a time, on one executor."""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from sampler.arrays import Floats
from sampler.posterior.held_out import held_out_scores
from sampler.precompile import compile_kernels
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.effort import fold_fit, is_worth_doubling, whole_fit
from scf_explorer.choosing.folds import Fold, as_tied, folds_of, held_pairs, is_thinned, without
from scf_explorer.choosing.rivals import Rival, rivals_for
from scf_explorer.choosing.row import Row
from scf_explorer.choosing.stoppable import Stoppable
from scf_explorer.fitting.modelling import edge_model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import resumed, run_chains
from scf_explorer.fitting.sampling import pool_or, usable_cores
from scf_explorer.fitting.settings import MIN_SECONDS, Settings
from scf_explorer.networks.network import Network

Progress = Callable[[float], None]
"""Called a few times a second, in the caller's thread, with the share of the work that is done.

If it raises `KeyboardInterrupt`, the comparison stops and returns what there is.
"""

_POLL_SECONDS = 0.2
# The SCF and the SBM in both forms advance together, so that a stop finds some of each.
_FEWEST_AT_ONCE = 4
_WHOLE_SHARE = 0.6
# A fit to a fold that is cut off at its first glance scores as if there were no structure.
_FEWEST_FOLD_SECONDS = 3.0
_SEARCH_SHARE, _SAMPLING_SHARE = 0.4, 0.4


@dataclass
class _Task:
    weight: float
    """Its part of the whole work."""
    done: float = 0.0

    def note(self, settings: Settings, sweeps: float, goal: float) -> None:
        if sweeps:
            self.done = _SEARCH_SHARE + _SAMPLING_SHARE * sweeps / goal
        else:
            self.done = min(self.done + _SEARCH_SHARE / (settings.attempts or 1), _SEARCH_SHARE)


def _fit_whole(rival: Rival, seconds: float | None, pool: Stoppable, task: _Task) -> Result:
    settings = whole_fit(rival, seconds)
    run = run_chains(rival.network, settings, pool, partial(task.note, settings))
    while is_worth_doubling(rival, run):
        run = resumed(run, replace(run.settings, sweeps=run.sweeps), pool)
    if not pool.is_stopped:
        # These are slow, and here they are worked out while other fits keep the cores busy.
        _ = run.log_evidence, run.analysis.reported.estimate
    return run


def _score_fold(rival: Rival, fold: Fold, seconds: float | None, pool: Stoppable, task: _Task) -> Floats:
    network, settings = as_tied(rival.network, rival.settings), fold_fit(rival, seconds)
    # What is left of a network may have only weights of 1, and must still be read as the whole is.
    settings = replace(settings, edge_model=edge_model_for(rival.network, settings).name)
    run = run_chains(without(network, fold), settings, pool, partial(task.note, settings))
    if run.interrupted:
        raise KeyboardInterrupt
    return fold.worths * held_out_scores(run.posterior, held_pairs(network, fold), is_thinned(network, settings))


class _Fits:
    """Each fit has a thread that only directs it; its search and its chains run on the pool."""

    def __init__(self, rivals: list[Rival], folds: list[Fold], seconds: float | None, pool: Stoppable) -> None:
        at_once = max(usable_cores(), _FEWEST_AT_ONCE)
        self._rivals, self._pool, self._directors = rivals, pool, ThreadPoolExecutor(at_once, "scf-compare")
        self._tasks: dict[Future[Any], _Task] = {}
        waves = max(math.ceil(len(folds) * sum(rival.kind != "none" for rival in rivals) / at_once), 1)
        whole_seconds = seconds and max(seconds * _WHOLE_SHARE, MIN_SECONDS)
        fold_seconds = seconds and max(seconds * (1 - _WHOLE_SHARE) / waves, _FEWEST_FOLD_SECONDS)
        self._wholes = [self._begin(_WHOLE_SHARE, _fit_whole, rival, whole_seconds) for rival in rivals]
        self._folds = [
            [self._begin((1 - _WHOLE_SHARE) / len(folds), _score_fold, rival, fold, fold_seconds) for rival in rivals]
            for fold in folds
        ]

    def _begin(self, weight: float, work: Callable[..., Any], rival: Rival, *arguments: Any) -> Future[Any]:
        task = _Task(weight / 10 if rival.kind == "none" else weight)
        future = self._directors.submit(work, rival, *arguments, self._pool, task)
        self._tasks[future] = task
        return future

    def wait(self, progress: Progress | None) -> None:
        whole = sum(task.weight for task in self._tasks.values())
        while True:
            done, pending = wait(self._tasks, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not pending:
                return
            if progress:
                progress(sum(task.weight * (each in done or task.done) for each, task in self._tasks.items()) / whole)

    def stop(self) -> None:
        self._directors.shutdown(wait=False, cancel_futures=True)
        self._pool.stop()
        # A score that is being worked out cannot be stopped. A second Ctrl-C gives up that one, and keeps the rest.
        with suppress(KeyboardInterrupt):
            self._directors.shutdown()

    def rows(self) -> tuple[tuple[Row, ...], int]:
        """Of the fits that have begun their chains; and the number of folds that all of them have finished."""
        folds = [fold for fold in self._folds if all(map(_has_result, fold))]
        rows = (
            Row(rival.kind, whole.result(), np.concatenate([np.zeros(0), *(fold[place].result() for fold in folds)]))
            for place, (rival, whole) in enumerate(zip(self._rivals, self._wholes, strict=True))
            if _has_result(whole)
        )
        return tuple(rows), len(folds)


def _has_result(future: Future[Any]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None


def compare_models(
    network: Network, settings: Settings, executor: Executor | None = None, progress: Progress | None = None
) -> Choice:
    """`settings` are those of `comparison_settings`. Ctrl-C returns what there is, unless that is nothing."""
    settings = settings.seeded()
    rivals, folds = rivals_for(network, settings), folds_of(network, settings)
    compile_kernels()
    began, interrupted = time.monotonic(), False
    with pool_or(executor) as pool:
        fits = _Fits(rivals, folds, settings.seconds, Stoppable(pool))
        try:
            fits.wait(progress)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            fits.stop()
    rows, finished_folds = fits.rows()
    if not rows:
        raise KeyboardInterrupt
    return Choice(network, settings, rows, finished_folds, time.monotonic() - began, interrupted)
