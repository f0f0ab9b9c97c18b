"""The estimate and its tree cost far more than the rest of a frame, so a running chain's serve for a while."""

import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.posterior.analysis import Analysis
from sampler.posterior.merges import Merge
from sampler.posterior.structure import Finding
from scf_explorer.drawing.tree import carried_over
from scf_explorer.fitting.result import Result
from scf_explorer.page.runtime.pool import POOL, Account

# Each is renewed no sooner than after so many times what it cost.
_ESTIMATE_REST, _TREE_REST = 12, 30
# A longer search would be seen as a stall, so frames go on meanwhile.
_QUICK_SECONDS = 0.03


class _Found(NamedTuple):
    estimate: Labels
    finding: Finding
    merges: list[Merge]


class RecentEstimate:
    def __init__(self, account: Account) -> None:
        self._account = account
        self._found: _Found | None = None
        self._exact: _Found | None = None
        """The last whose tree was its own, and not carried over."""
        self._waiting: Result | None = None
        self.found_at = self._cost = self._tree_due = 0.0

    def applied_to(self, run: Result, lifetime: float) -> Result:
        """The same chains with an estimate about as young as `lifetime`. If that is zero, the run itself."""
        if self._found is None or not lifetime:
            self._waiting = None
            self._keep(self._search(run, is_exact=True))
            return run
        if time.monotonic() - self.found_at >= max(lifetime, _ESTIMATE_REST * self._cost) and not self._waiting:
            if self._cost < _QUICK_SECONDS:
                self._keep(self._search(run))
            else:
                self._waiting = run
                POOL.wake(self._search_aside, self._account)
        return replace(run, analysis=Analysis(run.model, run.snapshots, *self._found))

    def _keep(self, found: _Found) -> None:
        self._found, self.found_at = found, time.monotonic()

    def _search_aside(self) -> None:
        if run := self._waiting:
            try:
                found = self._search(run)
            except Exception:
                # The painter meets the same fault in its own turn, where it is reported.
                self._waiting, self._cost = None, 0.0
                return
            if self._waiting is run:
                self._keep(found)
                self._waiting = None

    def _search(self, run: Result, is_exact: bool = False) -> _Found:
        began, exact = time.thread_time(), self._exact
        estimate, finding = run.posterior.estimate, run.analysis.finding
        self._cost = time.thread_time() - began
        if exact and np.array_equal(estimate, exact.estimate):
            run.analysis.take_merges(exact.merges)
        elif exact and not is_exact and time.monotonic() < self._tree_due:
            return _Found(estimate, finding, carried_over(exact.merges, exact.estimate, estimate))
        began = time.thread_time()
        self._exact = _Found(estimate, finding, run.analysis.merges)
        self._tree_due = max(self._tree_due, time.monotonic() + _TREE_REST * (time.thread_time() - began))
        return self._exact
