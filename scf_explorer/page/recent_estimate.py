"""Searching for the estimate costs more than the rest of a frame, so a running chain's serves for a few frames."""

import time
from dataclasses import replace

from sampler.arrays import Labels
from scf_explorer.run import Run


class RecentEstimate:
    def __init__(self) -> None:
        self._labels: Labels | None = None
        self._found = 0.0

    def applied_to(self, run: Run, lifetime: float) -> Run:
        """A copy of the run with an estimate younger than `lifetime`, or else the run itself with its own."""
        if self._labels is None or time.monotonic() - self._found >= lifetime:
            self._labels, self._found = run.posterior.estimate, time.monotonic()
            return run
        copy = replace(run)
        copy.posterior.estimate = self._labels
        return copy
