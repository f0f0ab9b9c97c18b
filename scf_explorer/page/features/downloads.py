"""The files that a visitor has asked for. Each is of what was on screen when it was asked for."""

import base64
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.choice_recipe import saved_choice_name
from scf_explorer.export.downloads import DOWNLOADS, runs_of_files
from scf_explorer.export.recipe import saved_names
from scf_explorer.figures import FigureOptions
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.compare import Compared
from scf_explorer.page.features.handout import handout_page
from scf_explorer.page.features.lessons import Lesson
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol.messages import SIDES, File, MessageError
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render


def _file(name: str, content: bytes) -> File:
    return {"name": name, "data": base64.b64encode(content).decode()}


def _files_of_runs(runs: Sequence[Result], key: str, options: FigureOptions, report: Report) -> list[File]:
    download, groups = DOWNLOADS[key], runs_of_files(runs, key)
    names = saved_names(runs) if key == "run" else [download.filename] * len(groups)
    if len(set(names)) < len(names):
        names = [f"{side}-{name}" for side, name in zip(SIDES, names, strict=True)]
    return [_file(name, download.make(group, options)) for name, group in zip(names, groups, strict=True)]


def _files_of_comparison(compared: Compared, key: str, report: Report) -> list[File]:
    download = CHOICE_DOWNLOADS[key]
    # The recipes look for the saved comparison under this name.
    name = saved_choice_name(compared.choice) if key == "comparison" else download.filename
    return [_file(name, download.make(compared.choice, FigureOptions(), compared.source))]


def _files_of_lessons(lessons: Mapping[str, Lesson], report: Report) -> list[File]:
    name = f"handout-{next(iter(lessons))}" if len(lessons) == 1 else "handout"
    return [_file(f"{name}.html", handout_page(lessons, report))]


class Downloads:
    """They are made one at a time, and so arrive in order."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._wanted: deque[tuple[Callable[..., list[File]], tuple[Any, ...]]] = deque()
        """The first is being made."""
        self._task: BackgroundTask[list[File]] | None = None
        self._finished: list[File] = []
        self.error = ""
        """Why the last one could not be made."""

    @property
    def busy(self) -> bool:
        return bool(self._wanted)

    def of_runs(self, runs: Sequence[Result], key: str, options: FigureOptions) -> None:
        self._ask(_files_of_runs, tuple(runs), key, options)

    def of_comparison(self, compared: Compared | None, key: str) -> None:
        if key not in CHOICE_DOWNLOADS:
            raise MessageError(f"there is no download {key[:60]!r}")
        if compared:
            self._ask(_files_of_comparison, compared, key)

    def of_lessons(self, lessons: Mapping[str, Lesson]) -> None:
        self._ask(_files_of_lessons, lessons)

    def take_finished(self) -> list[File]:
        finished, self._finished = self._finished, []
        return finished

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    def tick(self) -> None:
        if self._task and self._task.done():
            task, self._task = self._task, None
            self._wanted.popleft()
            try:
                self._finished += task.result()
            except Exception as error:
                # The dialog may have been closed by now.
                self.error = self._session.message = f"A download could not be made. {explain(error)}"
        if self._wanted and not self._task:
            make, arguments = self._wanted[0]
            self._task = BackgroundTask(lambda task: task.heavy(make, *arguments), "Exporting", self._session.account)

    def picture(self) -> Picture:
        is_handout = self.busy and self._wanted[0][0] is _files_of_lessons
        progress = render("progress", share=(self._task and self._task.share) or 0.0) if is_handout else ""
        return entries("show", {"downloading": self.busy, "handout": is_handout}) | entries(
            "html", {"handout": progress}
        )

    def _ask(self, make: Callable[..., list[File]], *arguments: Any) -> None:
        self.error = ""
        if (make, arguments) not in self._wanted:
            self._wanted.append((make, arguments))
