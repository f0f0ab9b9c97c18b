"""A comparison as plain data: the object that `compare --json` prints, and the table."""

from dataclasses import asdict
from typing import Any

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Row
from scf_explorer.wording.choice_verdict import choice_verdict
from scf_explorer.wording.report import network_report


def _model(row: Row, best: Row) -> dict[str, Any]:
    held_out, gap = row.held_out, row.held_out_lead(best)
    return {
        "model": row.kind,
        "degree_corrected": row.is_corrected,
        "priors": row.run.settings.priors,
        "clusters": row.cluster_count,
        "converged": row.converged,
        "evidence": asdict(row.run.log_evidence),
        "held_out": held_out.value if held_out else None,
        "held_out_error": held_out.error if held_out else None,
        "held_out_gap": gap.value if gap else None,
        "held_out_gap_error": gap.error if gap else None,
    }


def choice_report(choice: Choice) -> dict[str, Any]:
    judged = choice.judgement
    return {
        "network": network_report(choice.network, choice.settings),
        "finding": judged.finding if judged else None,
        "community_share": judged.community_share if judged else None,
        "by": judged.by if judged else None,
        "verdict": choice_verdict(choice),
        "best": choice.rows.index(choice.best_row),
        "models": [_model(row, choice.best_row) for row in choice.rows],
        "seed": choice.settings.seed,
        "held_out_ties": choice.held_out_ties,
        "seconds": choice.seconds,
        "warnings": [],
        "interrupted": choice.interrupted,
    }


def choice_table(choice: Choice) -> list[dict[str, Any]]:
    """The report's models, flat."""
    table = []
    for row in choice.rows:
        flat: dict[str, Any] = {}
        for key, value in _model(row, choice.best_row).items():
            if key == "evidence":
                flat.update(evidence=value["log"], evidence_error=value["error"], evidence_at_least=value["at_least"])
            else:
                flat[key] = value
        table.append({**flat, "best": row is choice.best_row})
    return table
