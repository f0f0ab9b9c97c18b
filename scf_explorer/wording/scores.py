"""Scores as text, each with its error or as a bound."""

import math

from sampler.posterior.evidence import Evidence
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Row, Score

HEADINGS = ("Model", "Clusters", "Log evidence", "Held-out ties", "Against the best")
_DECIMALS, _ROUNDING = 2, 1e-9


def _signed(value: float, decimals: int, plus: bool = False) -> str:
    # Adding zero turns −0.0 into 0.0.
    return f"{round(value, decimals) + 0.0:{'+' * plus},.{decimals}f}".replace("-", "−")


def with_error(score: Score, plus: bool = False) -> str:
    """An error too small for the decimals is shown as their last unit, and never as none."""
    error = max(score.error, 10**-_DECIMALS) if score.error > _ROUNDING else 0.0
    return f"{_signed(score.value, _DECIMALS, plus)} ± {error:.{_DECIMALS}f}"


def bound_text(evidence: Evidence) -> str:
    """Rounded down, so that it stays a bound."""
    return _signed(math.floor(10 * evidence.at_least) / 10, 1)


def evidence_text(evidence: Evidence) -> str:
    if evidence.log is None or evidence.error is None:
        return f"≥ {bound_text(evidence)}"
    return with_error(Score(evidence.log, evidence.error))


def evidence_sentence(evidence: Evidence, of_values: bool = False) -> str:
    """That `of_values` is a density in their unit, and so no description length."""
    cause = "An estimate needs chains that agree and partitions that recur."
    if of_values:
        found = f"at least {bound_text(evidence)}" if evidence.log is None else evidence_text(evidence)
        return f"Log evidence: {found}, as a density in the weights' unit." + f" {cause}" * (evidence.log is None)
    length = f"a description length of {math.ceil(-10 * evidence.at_least) / 10 + 0.0:,.1f} nats"
    if evidence.log is None:
        return f"Log evidence: at least {bound_text(evidence)}, which is {length}. {cause}"
    return f"Log evidence: {evidence_text(evidence)}. The best partition has {length}."


def cells_of(row: Row, choice: Choice) -> tuple[str, ...]:
    """Under `HEADINGS`. The last is the paired difference in held-out scores."""
    held_out, gap = row.held_out, row.held_out_lead(choice.best_row)
    return (
        row.title,
        f"{row.cluster_count:,}",
        evidence_text(row.run.log_evidence),
        with_error(held_out) if held_out else "",
        ("best" if choice.judgement else "best so far")
        if row is choice.best_row
        else with_error(gap, plus=True)
        if gap
        else "",
    )
