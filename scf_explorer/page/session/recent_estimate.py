"""The estimate and its tree cost far more than the rest of a frame, so a running chain's serve for a while."""

import time
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.posterior.analysis import Analysis, Given
from sampler.posterior.merges import Merge, carried_over
from scf_explorer.fitting.result import Result
from scf_explorer.page.runtime.pool import POOL, Account

# Each is renewed no sooner than after so many times what it cost.
_ESTIMATE_REST, _TREE_REST = 12, 30
# A longer search would be seen as a stall, so frames go on meanwhile.
_QUICK_SECONDS = 0.03


class _Tree(NamedTuple):
    finest: Labels
    reported: Labels
    merges: list[Merge]
    made_at: float
    cost: float


class _Found(NamedTuple):
    given: Given
    cost: float
    """Of the estimate alone."""
    tree: _Tree
    """The last that was made. The given merges are its own, or are carried over from it."""
    sweeps: int


def _search(run: Result, tree: _Tree | None, may_carry: bool) -> _Found:
    began, analysis = time.thread_time(), run.analysis
    finest, reported = analysis.finest.estimate, analysis.reported.estimate
    given = Given(finest, analysis.finding, None, analysis.communities)
    cost, first = time.thread_time() - began, run.snapshots[0]
    sweeps = 0 if first.warming_up else first.sweeps
    if tree and np.array_equal(finest, tree.finest) and np.array_equal(reported, tree.reported):
        analysis.take_merges(tree.merges)
    elif tree and may_carry and not analysis.communities:
        return _Found(given._replace(merges=carried_over(tree.merges, tree.finest, finest)), cost, tree, sweeps)
    else:
        tree = _Tree(finest, reported, analysis.merges, time.monotonic(), time.thread_time() - began - cost)
    return _Found(given._replace(merges=tree.merges), cost, tree, sweeps)


def _search_into(future: Future[_Found], run: Result, tree: _Tree, may_carry: bool) -> None:
    try:
        future.set_result(_search(run, tree, may_carry))
    except Exception as error:
        future.set_exception(error)


class RecentEstimate:
    """Only the painter's turn changes it."""

    def __init__(self, account: Account) -> None:
        self._account = account
        self._found: _Found | None = None
        self._awaited: Future[_Found] | None = None
        self.found_at = 0.0

    @property
    def sweeps(self) -> int:
        """The chain's length when its estimate was made, or zero if it was still warming up."""
        return self._found.sweeps if self._found else 0

    def applied_to(self, run: Result, lifetime: float) -> Result:
        """The same chains with an estimate about as young as `lifetime`. If that is zero, the run itself."""
        if self._found is None or not lifetime:
            before, self._awaited = self._found, None
            found = _search(run, before.tree if before else None, may_carry=False)
            # A run at rest may have had its estimate already, which says nothing of what the next will cost.
            self._keep(found._replace(cost=max(found.cost, before.cost)) if before else found)
            return run
        if self._awaited and self._awaited.done():
            self._keep(self._awaited.result())
            self._awaited = None
        elif not self._awaited and time.monotonic() - self.found_at >= max(lifetime, _ESTIMATE_REST * self._found.cost):
            self._renew(run, self._found)
        return replace(run, analysis=Analysis(run.model, run.snapshots, self._found.given))

    def _renew(self, run: Result, last: _Found) -> None:
        may_carry = time.monotonic() - last.tree.made_at < _TREE_REST * last.tree.cost
        if last.cost + (0 if may_carry else last.tree.cost) < _QUICK_SECONDS:
            self._keep(_search(run, last.tree, may_carry))
        else:
            self._awaited = Future()
            POOL.wake(partial(_search_into, self._awaited, run, last.tree, may_carry), self._account)

    def _keep(self, found: _Found) -> None:
        self._found, self.found_at = found, time.monotonic()
