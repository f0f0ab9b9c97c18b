"""Searching for the estimate costs more than the rest of a frame, so a running chain's serves for a few frames."""

import time
from dataclasses import replace

from sampler.arrays import Labels
from sampler.posterior.analysis import Analysis
from scf_explorer.fitting.result import Result


class RecentEstimate:
    def __init__(self) -> None:
        self._labels: Labels | None = None
        self._found = 0.0

    def applied_to(self, run: Result, lifetime: float) -> Result:
        """The same chains with an estimate younger than `lifetime`, or else the run itself with its own."""
        if self._labels is None or time.monotonic() - self._found >= lifetime:
            self._labels, self._found = run.posterior.estimate, time.monotonic()
            return run
        return replace(run, analysis=Analysis(run.model, run.snapshots, estimate=self._labels))
