"""Searching for the estimate costs more than the rest of a frame, so a running chain's serves for a few frames."""

import time
from dataclasses import replace

from sampler.arrays import Labels
from sampler.posterior.analysis import Analysis
from sampler.posterior.structure import Finding
from scf_explorer.fitting.result import Result


class RecentEstimate:
    def __init__(self) -> None:
        self._known: tuple[Labels, Finding] | None = None
        self.found_at = 0.0

    def applied_to(self, run: Result, lifetime: float) -> Result:
        """The same chains with an estimate younger than `lifetime`, or else the run itself with its own."""
        if self._known is None or time.monotonic() - self.found_at >= lifetime:
            self._known, self.found_at = (run.posterior.estimate, run.analysis.finding), time.monotonic()
            return run
        return replace(run, analysis=Analysis(run.model, run.snapshots, *self._known))
