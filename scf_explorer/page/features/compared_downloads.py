"""The files of a comparison, made one at a time in the background."""

import base64
from collections import deque
from functools import partial
from typing import Any

from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.choice_recipe import saved_choice_name
from scf_explorer.figures import FigureOptions
from scf_explorer.page.features.compare import Compared, Comparer
from scf_explorer.page.protocol.messages import File, MessageError
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.runtime.background_task import BackgroundTask, explain
from scf_explorer.page.session.session import Session


def _file(compared: Compared, key: str, task: BackgroundTask[Any]) -> File:
    download = CHOICE_DOWNLOADS[key]
    with task.heavy():
        content = download.make(compared.choice, FigureOptions(), compared.source)
    # The recipes look for the saved comparison under this name.
    name = saved_choice_name(compared.choice) if key == "comparison" else download.filename
    return {"name": name, "data": base64.b64encode(content).decode()}


class ComparedDownloads:
    def __init__(self, session: Session, comparer: Comparer) -> None:
        self._session, self._comparer = session, comparer
        self._wanted: deque[tuple[Compared, str]] = deque()
        self._task: BackgroundTask[File] | None = None
        self.finished_files: list[File] = []

    @property
    def busy(self) -> bool:
        return self._task is not None

    def download(self, key: str) -> None:
        if key not in CHOICE_DOWNLOADS:
            raise MessageError(f"there is no download {key[:60]!r}")
        if (shown := self._comparer.shown) and (shown, key) not in self._wanted:
            self._wanted.append((shown, key))

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    def tick(self) -> None:
        if self._task and self._task.done():
            task, self._task = self._task, None
            try:
                self.finished_files.append(task.result())
            except Exception as error:
                self._session.message = explain(error)
        if self._wanted and not self._task:
            self._task = BackgroundTask(partial(_file, *self._wanted.popleft()), "Exporting")

    def picture(self) -> Picture:
        return entries("show", {"comparison.exporting": self.busy})
