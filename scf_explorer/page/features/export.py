"""The Export dialog: a preview of what is on screen, its downloads, and the lines that make them again."""

import base64
from dataclasses import replace
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.export.recipe import Origin, recipe, saved_names
from scf_explorer.figures import VIEWS, FigureOptions
from scf_explorer.fitting.result import Result
from scf_explorer.page.protocol.forms import field_values, with_field
from scf_explorer.page.protocol.messages import File, MessageError, SideChoice, declared
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.runtime.background_task import BackgroundTask, explain
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import SIDES
from scf_explorer.page.views.register import CHART_VIEWS, MATRIX_VIEWS
from scf_explorer.wording.methods import methods_paragraph

_PREVIEW_DPI = 150


def _preview(runs: list[Result], options: FigureOptions) -> Picture:
    from scf_explorer.figures.style import font_problem

    png = base64.b64encode(DOWNLOADS["png"].make(runs, replace(options, dpi=_PREVIEW_DPI))).decode()
    network = runs[0].network
    problem = font_problem([*network.labels, *(name for groups in network.groupings.values() for name in set(groups))])
    return entries("html", {"preview": render("preview", png=png, problem=problem)}) | entries(
        "text", {"methods": methods_paragraph(runs)}
    )


def _files(runs: list[Result], key: str, options: FigureOptions) -> list[File]:
    download = DOWNLOADS[key]
    groups = [[run] for run in runs] if download.per_run else [runs]
    names = saved_names(runs) if key == "run" else [download.filename] * len(groups)
    if len(set(names)) < len(names):
        names = [f"{side}-{name}" for side, name in zip(SIDES, names, strict=True)]
    return [
        {"name": name, "data": base64.b64encode(download.make(group, options)).decode()}
        for name, group in zip(names, groups, strict=True)
    ]


def _lines(runs: list[Result], key: str, options: FigureOptions, source: Origin | None) -> Picture:
    lines = recipe(runs, key, options, source)
    note = f"Makes the {DOWNLOADS[key].label} again."
    if lines.needs_saved_runs:
        note += " The seed alone cannot replay this, so download the saved run too."
    return entries("text", {"shell": lines.shell, "python": lines.python, "recipe": note})


class Export:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.is_open = False
        self._options, self._which, self._key = FigureOptions(), "both", "pdf"
        self._wanted: list[str] = []
        self._previewed: tuple[object, ...] = (None,)
        self._task: BackgroundTask[tuple[Picture, list[File]]] | None = None
        self._shown: Picture = {}
        self.finished_files: list[File] = []

    @property
    def busy(self) -> bool:
        return self._task is not None

    def open(self) -> None:
        session = self._session
        session.playing, self.is_open, self._previewed, self._key = False, True, (None,), "pdf"
        views = ("network", MATRIX_VIEWS[session.matrix].in_figures, CHART_VIEWS[session.chart].in_figures)
        self._options = replace(self._options, show=",".join(filter(None, views)))
        self._shown = entries("html", {"preview": ""}) | entries("text", {"export_error": ""})

    def close(self) -> None:
        self.is_open = False

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    def set_option(self, name: str, text: str) -> None:
        chosen = self._options.show.split(",")
        try:
            if name == "which":
                self._which = declared(text, SideChoice, "the side to export")
            elif name.removeprefix("view.") in VIEWS:
                wanted = {view: view in chosen for view in VIEWS} | {name.removeprefix("view."): text == "true"}
                self._options = replace(self._options, show=",".join(view for view in VIEWS if wanted[view]))
            else:
                self._options = with_field(self._options, name, text)
        except InputError as error:
            self._shown |= entries("text", {"export_error": explain(error)})

    def download(self, key: str) -> None:
        if key not in DOWNLOADS:
            raise MessageError(f"there is no download {key[:60]!r}")
        if key not in self._wanted:
            self._wanted.append(key)

    def tick(self) -> None:
        if self._task and self._task.done():
            task, self._task = self._task, None
            try:
                shown, files = task.result()
                self._shown |= shown | entries("text", {"export_error": ""})
                self.finished_files += files
            except Exception as error:
                self._shown |= entries("text", {"export_error": explain(error)})
        # Downloads that were asked for before closing are made only while the page still shows the same runs.
        if not self.is_open and self._previewed[0] is not self._session.painting:
            self._wanted.clear()
        if not self._task and self._session.at_rest and (self.is_open or self._wanted):
            self._begin_work()

    def picture(self) -> Picture:
        if not self.is_open:
            return {}
        views = {f"figure.view.{view}": str(view in self._options.show.split(",")).lower() for view in VIEWS}
        values = entries("value", views | {"figure.which": self._which}) | field_values("figure", self._options)
        return self._shown | values | entries("show", {"exporting": self.busy or bool(self._wanted)})

    def _begin_work(self) -> None:
        painting, stage, options = self._session.painting, self._session.stage, self._options
        assert painting and stage
        stale = self._previewed[0] is not painting or self._previewed[1:] != (options, self._which)
        if not stale and not self._wanted:
            return
        runs = [run for side, run in zip(SIDES, painting.runs, strict=True) if self._which in (side, "both")]
        download = None if stale else self._wanted.pop(0)
        key = self._key = download or self._key
        self._previewed = (painting, options, self._which)

        def work(task: BackgroundTask[Any]) -> tuple[Picture, list[File]]:
            with task.heavy():
                lines = _lines(runs, key, options, stage.source)
                return (lines, _files(runs, key, options)) if download else (lines | _preview(runs, options), [])

        self._task = BackgroundTask(work, "Exporting")
