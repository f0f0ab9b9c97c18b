"""From the scores to a finding. docs/which-model.md gives the rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from sampler.posterior.rough_evidence import CLEAR_NATS
from scf_explorer.choosing.degree_ranks import only_ranks_by_degree
from scf_explorer.choosing.rivals import KINDS, Kind
from scf_explorer.choosing.row import Row, Score

Measure = Literal["evidence", "held_out"]
Finding = Literal["none", "communities", "roles", "both"]

CLEAR_ERRORS = 2.0
CLEAR_NATS_A_TIE = 0.05
"""Clusters by degree foretell a network of hubs slightly better than degree correction does."""
MINOR_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Judgement:
    by: Measure
    leaders: dict[Kind, Row]
    """Of each kind, the better with or without degree correction."""
    community_share: float
    finding: Finding
    best: Row
    """Of the simplest kind that no other model clearly beats."""
    roles_follow_degree: bool
    """Roles were found, but degree correction leaves the SBM nothing clear to add to the SCF."""
    only_ranks: bool
    """The SBM alone beat one cluster, and only by ranking the nodes by degree, so the finding is none."""


def score_of(row: Row, by: Measure) -> Score:
    score = row.evidence if by == "evidence" else row.held_out
    assert score is not None
    return score


def clearly_beats(one: Row, other: Row, by: Measure) -> bool:
    if by == "evidence":
        return score_of(one, by).value - score_of(other, by).value >= CLEAR_NATS
    lead = one.held_out_lead(other)
    return lead is not None and lead.value >= max(CLEAR_NATS_A_TIE, CLEAR_ERRORS * lead.error)


def _community_share(none: float, scf: float, sbm: float) -> float:
    if scf <= none:
        return 0.0
    return 1.0 if scf >= sbm else (scf - none) / (sbm - none)


def _finding(none: Row, scf: Row, sbm: Row, share: float, by: Measure) -> Finding:
    if not clearly_beats(scf, none, by) and not clearly_beats(sbm, none, by):
        return "none"
    if not clearly_beats(sbm, scf, by) or share >= 1 - MINOR_SHARE:
        return "communities"
    return "roles" if share <= MINOR_SHARE else "both"


def _roles_follow_degree(rows: Sequence[Row], sbm: Row, by: Measure) -> bool:
    corrected = {row.kind: row for row in rows if row.is_corrected}
    if len(corrected) < len(KINDS) or sbm.is_corrected:
        return False
    # Where degree correction fits badly, its two models may tie only by both finding nothing.
    explains_some = clearly_beats(corrected["none"], rows[0], by)
    return explains_some and not clearly_beats(corrected["sbm"], corrected["scf"], by)


def _best(rows: Sequence[Row], by: Measure) -> Row:
    """Held-out ties charge next to nothing for degree correction, so it has to gain something worth having."""
    unbeaten = [row for row in rows if not any(clearly_beats(rival, row, by) for rival in rows)]
    simplest, charge = min(KINDS.index(row.kind) for row in unbeaten), CLEAR_NATS_A_TIE * (by == "held_out")
    forms = [row for row in unbeaten if row.kind == KINDS[simplest]]
    return max(forms, key=lambda row: score_of(row, by).value - charge * row.is_corrected)


def is_bound_above_one_cluster(rows: Sequence[Row]) -> bool:
    """One cluster's evidence is known, so a bound that clearly beats it is proof, however loose."""
    one_cluster = max((row.evidence.value for row in rows if row.kind == "none" and row.evidence), default=math.inf)
    return max(row.run.log_evidence.at_least for row in rows) >= one_cluster + CLEAR_NATS


def judge(rows: Sequence[Row]) -> Judgement | None:
    """None if a kind of model is missing, or no measure has a score for every row."""
    has_evidence = all(row.evidence for row in rows)
    if {row.kind for row in rows} != set(KINDS) or not (has_evidence or all(row.held_out for row in rows)):
        return None
    by: Measure = "evidence" if has_evidence else "held_out"
    # Of equals the later stays, so those without degree correction go last.
    ranked = sorted(rows, key=lambda row: (score_of(row, by).value, not row.is_corrected))
    leaders = {row.kind: row for row in ranked}
    none, scf, sbm = trio = [leaders[kind] for kind in KINDS]
    share = _community_share(*(score_of(row, by).value for row in trio))
    finding, sbm_forms = _finding(none, scf, sbm, share, by), [row for row in rows if row.kind == "sbm"]
    only_ranks = finding != "none" and not clearly_beats(scf, none, by) and only_ranks_by_degree(sbm, sbm_forms)
    best = _best(rows, by)
    # With noisy scores, one cluster's lower form can stand where its higher one is clearly beaten.
    finding = "none" if only_ranks or best.kind == "none" else finding
    follow = finding in ("roles", "both") and _roles_follow_degree(rows, sbm, by)
    return Judgement(by, leaders, share, finding, best, follow, only_ranks)
