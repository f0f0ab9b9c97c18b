"""A comparison as the page words it."""

from collections.abc import Sequence
from typing import NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.fitting.settings import Settings, edge_model_title
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.score_marks import Mark, evidence_marks, held_out_marks
from scf_explorer.wording.choice_marks import meaning_of_best
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict
from scf_explorer.wording.scores import HEADINGS, cells_of


class TableRow(NamedTuple):
    cells: tuple[str, ...]
    is_best: bool
    converged: bool | None
    evidence: Mark
    held_out: Mark | None


class Place(NamedTuple):
    side: str
    """Where a click puts the row's fit."""
    is_shown: bool
    """Whether either side has the row's model now."""


class ComparisonTable(NamedTuple):
    verdict: str
    basis: str
    meaning_of_best: str
    rows: list[TableRow]

    def as_html(self, places: Sequence[Place]) -> str:
        return render("comparison_table", headings=HEADINGS, rows=self.rows, places=places, best=self.meaning_of_best)


def _conditions(settings: Settings) -> str:
    """The settings that the sidebar may no longer show."""
    facts = {
        "Learned priors" if settings.priors == "learned" else "The paper's priors": True,
        "your edge prior": settings.edge_prior,
        f"size prior {settings.alpha:g}": settings.alpha != Settings().alpha,
        "weights ignored" if settings.edge_model == "bernoulli" else f"{edge_model_title(settings.edge_model)} edges": (
            settings.edge_model != "auto"
        ),
        "self-loops": settings.self_loops,
        "known labels": settings.known is not None,
        f"{counted(settings.clusters or 0, 'cluster')} fixed": settings.clusters,
        f"at least {counted(settings.min_clusters, 'cluster')}": settings.min_clusters > 1,
        f"at most {counted(settings.max_clusters or 0, 'cluster')}": settings.max_clusters,
        f"seed {settings.seed}": True,
    }
    return ", ".join(words for words, holds in facts.items() if holds) + "."


def comparison_table(choice: Choice) -> ComparisonTable:
    """This works out every score and estimate, which is slow, so it is a background task's work."""
    rows = [
        TableRow(cells_of(row, choice), row is choice.best_row, row.converged, evidence, held_out)
        for row, evidence, held_out in zip(choice.rows, evidence_marks(choice), held_out_marks(choice), strict=True)
    ]
    basis = f"{basis_of(choice)} {_conditions(choice.settings)}".strip()
    return ComparisonTable(choice_verdict(choice), basis, meaning_of_best(choice), rows)
