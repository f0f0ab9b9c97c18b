"""The Export dialog: a preview of what is on screen, its downloads, and the lines that make them again."""

import base64
from collections.abc import Sequence
from dataclasses import replace

from sampler.model.build import edge_model_of
from scf_explorer.export.downloads import DOWNLOADS, PICTURES
from scf_explorer.export.recipe import Origin, recipe
from scf_explorer.figures import FigureOptions
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.downloads import Downloads
from scf_explorer.page.features.export_form import ExportForm
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.derived import Derived
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.workspace.items import ExportChoices
from scf_explorer.screen.protocol.messages import SIDES, MessageError
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording.methods import methods_paragraph

_PREVIEW_DPI = 150
_OVERTAKEN = "A download was dropped, since the runs that it waited for never came."
_NO_LINES = {"shell": "", "python": "", "recipe": ""}


def _preview(runs: Sequence[Result], options: FigureOptions, report: Report) -> Picture:
    from scf_explorer.figures.style import font_problem

    png = base64.b64encode(DOWNLOADS["png"].make(runs, options)).decode()
    network = runs[0].network
    problem = font_problem([*network.labels, *(name for groups in network.groupings.values() for name in set(groups))])
    return entries("html", {"preview": render("preview", png=png, problem=problem)})


def _methods(runs: Sequence[Result], report: Report) -> str:
    return methods_paragraph(runs)


def _lines(
    runs: Sequence[Result], key: str, options: FigureOptions, source: Origin | None, is_on_windows: bool, report: Report
) -> dict[str, str]:
    lines = recipe(runs, key, options, source)
    note = f"Makes the {DOWNLOADS[key].label} again."
    if lines.needs_saved_runs:
        note += " The seed alone cannot replay this, so download the saved run too."
    return {"shell": lines.shell_on(is_on_windows), "python": lines.python, "recipe": note}


def _chosen(runs: Sequence[Result], choices: ExportChoices) -> tuple[Result, ...]:
    return tuple(run for side, run in zip(SIDES, runs, strict=True) if choices.which in (side, "both"))


class Export:
    def __init__(self, session: Session, downloads: Downloads, checker: Checker) -> None:
        self._session, self._downloads, self._checker, self.form = session, downloads, checker, ExportForm(session)
        self._is_open, self._key = False, "pdf"
        self._waiting: list[tuple[str, ExportChoices, Setup]] = []
        """Downloads that were asked for while the chains were coming to rest, or the runs were on their way."""
        self._preview, self._methods = Derived(_preview, session.account), Derived(_methods, session.account)
        self._lines = Derived(_lines, session.account)
        self._parts = (self._preview, self._methods, self._lines)

    @property
    def busy(self) -> bool:
        return self.is_waiting or any(part.busy for part in self._parts)

    @property
    def is_waiting(self) -> bool:
        return bool(self._waiting)

    def open(self) -> None:
        self._session.playing, self._is_open, self._key, self._downloads.error = False, True, "pdf", ""
        self.form.open()

    def close(self) -> None:
        self._is_open = False
        self.tick()

    def cancel(self) -> None:
        for part in self._parts:
            part.clear()

    def download(self, key: str) -> None:
        if key not in DOWNLOADS:
            raise MessageError(f"there is no download {key[:60]!r}")
        if self._is_open and not (key in PICTURES and self.form.problem):
            self._key = key
            self._waiting.append((key, self.form.choices, self._session.setup))

    def tick(self) -> None:
        session, choices = self._session, self.form.choices
        # A check leaves the runs on screen as they are, and any other task is bringing new ones.
        painting = session.painting if self._checker.busy or not session.task else None
        if self._is_open and session.painting:
            # Runs that arrive begin by playing.
            session.playing = False
        if painting and (session.is_still or not self._is_open):
            self._order(painting.runs)
        if not (self._is_open and painting and session.is_still and session.stage):
            self.cancel()
            return
        runs = _chosen(painting.runs, choices)
        self._methods.follow(runs)
        self._lines.follow(runs, self._key, choices.options, session.stage.source, session.browser.is_on_windows)
        self._preview.follow(runs, replace(choices.options, dpi=_PREVIEW_DPI))

    def picture(self) -> Picture:
        errors = (self.form.problem, self._downloads.error, *(part.error for part in self._parts))
        texts = {"methods": self._methods.value or "", "export_error": next(filter(None, errors), "")}
        is_drawing = self._is_open and not (self._preview.value or self._preview.error)
        return (
            (self.form.picture() if self._is_open else {})
            | (self._preview.value or entries("html", {"preview": ""}))
            | entries("text", {"export_status": self._status()})
            | entries("text", texts | (self._lines.value or _NO_LINES))
            | entries("show", {"exporting": is_drawing})
            | entries("enable", {"figures": not self.form.problem} | self._tables_with_rows())
        )

    def _status(self) -> str:
        if not (self._is_open and (task := self._session.task)):
            return ""
        if self._checker.busy:
            return "A check is under way, so these are the runs as they were before it."
        return f"{task.status}… Your downloads will follow." if self._waiting else f"{task.status}…"

    def _tables_with_rows(self) -> dict[str, bool]:
        runs = self._session.painting.runs if self._session.painting else ()
        has_ties = all(edge_model_of(run.model).has_ties for run in runs)
        return {"predictions": has_ties, "unknown": any(run.network.unknown_pairs for run in runs)}

    def _order(self, runs: Sequence[Result]) -> None:
        for key, choices, setup in self._waiting:
            if setup == self._session.setup:
                self._downloads.of_runs(_chosen(runs, choices), key, choices.options)
            else:
                self._downloads.error = self._session.message = _OVERTAKEN
        self._waiting.clear()
