"""Where a comparison's scores lie along the small plots in its table."""

from collections.abc import Sequence
from typing import NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Score

# Scores that are all alike must not be stretched until they look different.
_LEAST_NATS, _LEAST_NATS_A_TIE = 6.0, 0.1


class Mark(NamedTuple):
    """Places are percentages of the plot's width."""

    centre: float
    low: float
    high: float
    best: float
    """The best row's centre."""
    is_bound: bool
    """The true score is here or further right."""


def _marks(scores: Sequence[Score], best: int, least_span: float, bounds: Sequence[bool]) -> list[Mark]:
    top = max(score.value + score.error for score in scores)
    span = max(top - min(score.value - score.error for score in scores), least_span)

    def place(value: float) -> float:
        return round(100 * (1 - (top - value) / span), 2)

    return [
        Mark(place(value), place(value - error), place(value + error), place(scores[best].value), is_bound)
        for (value, error), is_bound in zip(scores, bounds, strict=True)
    ]


def evidence_marks(choice: Choice) -> list[Mark]:
    scores = [row.evidence or Score(row.run.log_evidence.at_least, 0.0) for row in choice.rows]
    bounds = [row.evidence is None for row in choice.rows]
    return _marks(scores, choice.rows.index(choice.best_row), _LEAST_NATS, bounds)


def held_out_marks(choice: Choice) -> Sequence[Mark | None]:
    """Of the paired differences from the best, since the rows' own errors are mostly shared."""
    gaps = [gap for row in choice.rows if (gap := row.held_out_lead(choice.best_row))]
    if not gaps:
        return [None] * len(choice.rows)
    return _marks(gaps, choice.rows.index(choice.best_row), _LEAST_NATS_A_TIE, [False] * len(gaps))
