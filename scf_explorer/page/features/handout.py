"""The lessons as one page to print: figures and questions, and then the answers. Every step is run afresh."""

import base64
from collections.abc import Mapping
from typing import Any

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.figures import FigureOptions
from scf_explorer.networks.blocks import group_names
from scf_explorer.page.features.lesson_outcomes import Outcome, outcome_of
from scf_explorer.page.features.lessons import Lesson, Step
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.setup.address import BLOCKS
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.scripts import joined_styles
from scf_explorer.screen.views.label_strips import strips
from scf_explorer.screen.views.move_story import move_story
from scf_explorer.screen.views.register import CHART_VIEWS, MAIN_VIEWS, MATRIX_VIEWS
from scf_explorer.wording.sides import run_names

_WIDTH = "180mm"


def _as_image(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _views(view: Mapping[str, Any]) -> list[str]:
    """To save paper, a step that points at the matrix or at a chart goes without its network."""
    if "matrix" in view or view.get("chart", "labels") != "labels":
        return [
            MATRIX_VIEWS[view.get("matrix", "adjacency")].in_figures,
            CHART_VIEWS[view.get("chart", "k")].in_figures,
        ]
    return [MAIN_VIEWS[view.get("picture", "network")].in_figures or "matrix"]


def _pictures(step: Step, outcome: Outcome) -> dict[str, Any]:
    view, records = step.view, outcome.records
    shown = {"showing": "state" if records else "estimate", "grouping": view.get("grouping")}
    runs = [run.seen(**shown) for run in outcome.runs]
    options = FigureOptions(show=",".join(_views(view)), width=_WIDTH, untitled=True)
    figures = [DOWNLOADS["svg"].make(runs, options)]
    if outcome.choice:
        figures.append(CHOICE_DOWNLOADS["svg"].make(outcome.choice, options, None))
    sides = list(map(Arrangement, runs))
    return {
        "figures": list(map(_as_image, figures)),
        "names": run_names(runs),
        "moves": [move_story(record, side) for record, side in zip(records, sides, strict=False)],
        "strips": list(map(strips, sides)) if view.get("chart") == "labels" else [],
    }


def _sheet(step: Step, outcome: Outcome) -> dict[str, Any]:
    blocks = step.setup.blocks
    table = zip(group_names(range(len(blocks.sizes))), blocks.sizes, blocks.faded.tolist(), strict=True)
    texts = {name: getattr(step, name) for name in ("look", "question", "answer")}
    return {
        **{name: step.filled(text, outcome.runs, outcome.choice) for name, text in texts.items()},
        **_pictures(step, outcome),
        "terms": step.terms,
        "blocks": list(table) if step.setup.network == BLOCKS else [],
    }


def handout_page(lessons: Mapping[str, Lesson], report: Report) -> bytes:
    """One HTML file that needs nothing else."""
    steps = [(name, step) for name, lesson in lessons.items() for step in lesson.steps]
    sheets: dict[str, list[dict[str, Any]]] = {name: [] for name in lessons}
    last: tuple[object, Outcome] | None = None
    for done, (name, step) in enumerate(steps):

        def whole_report(status: str, share: float | None = None, done: int = done) -> bool:
            return report("Running the lessons for the handout", done / len(steps))

        whole_report("")
        wanted = (step.setup, step.needs, step.opens_at or step.answers_at)
        if not last or last[0] != wanted:
            last = (wanted, outcome_of(*wanted, whole_report))
        sheets[name].append(_sheet(step, last[1]))
    style = joined_styles("moves", "terms", "handout")
    return render("handout", lessons=lessons, sheets=sheets, style=style).encode()
