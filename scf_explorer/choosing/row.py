"""One model of a comparison, with its scores."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sampler.arrays import Floats
from scf_explorer.choosing.rivals import Kind
from scf_explorer.fitting.result import Result


class Score(NamedTuple):
    value: float
    error: float
    """One standard error."""


def _mean(values: Floats) -> Score | None:
    return Score(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values))) if len(values) > 1 else None


@dataclass(frozen=True, eq=False)
class Row:
    kind: Kind
    run: Result
    """The fit to all the ties."""
    tie_scores: Floats
    """One for each held-out tie, in an order that all the rows of a comparison share."""

    @property
    def is_corrected(self) -> bool:
        return bool(self.run.settings.degree_corrected)

    @property
    def title(self) -> str:
        if self.kind != "none":
            return self.run.settings.title
        return "Degree-corrected one cluster" if self.is_corrected else "One cluster"

    @property
    def cluster_count(self) -> int:
        return self.run.analysis.reported.count

    @property
    def converged(self) -> bool | None:
        """One cluster has one partition, so its scores wait for no chain."""
        return True if self.kind == "none" else self.run.converged

    @property
    def evidence(self) -> Score | None:
        found = self.run.log_evidence
        return None if found.log is None or found.error is None else Score(found.log, found.error)

    @property
    def held_out(self) -> Score | None:
        """In nats a tie."""
        return _mean(self.tie_scores)

    def held_out_lead(self, other: "Row") -> Score | None:
        """The two were scored on the same ties, so this error is paired, and far smaller than either's own."""
        return _mean(self.tie_scores - other.tie_scores)
