"""The list "Your work", and what the page promises about it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scf_explorer.page.features.navigator import Navigator
from scf_explorer.page.session.session import Note, Session
from scf_explorer.page.setup.lending import on_another_network
from scf_explorer.page.workspace.items import NETWORK, layout_name, network_name
from scf_explorer.page.workspace.workspace import EVERYTHING, RemovalWatch
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render

_LOST = "The connection to the server is lost. "
_REMOVED_ELSEWHERE = "The upload that was open here has been removed in another tab."


class WorkList:
    def __init__(self, session: Session, navigator: Navigator) -> None:
        self._session, self._navigator, self._keeper = session, navigator, navigator.keeper
        self._in_question = ""
        """The item that the visitor is asked whether to remove, or `EVERYTHING`."""
        self._drawn: tuple[object, Picture] = (None, {})
        self._removals = RemovalWatch()

    def open(self, name: str) -> None:
        if label := self._session.workspace.label(name):
            self._navigator.open_item(label)

    def ask(self, name: str) -> None:
        self._in_question = name

    def remove(self) -> None:
        """What was asked about. If that is on screen, it goes from there too."""
        session, stage, on_screen = self._session, self._session.stage, self._keeper.on_screen
        names = session.workspace.discard(self._in_question)
        self._in_question, session.note = "", None
        loses_network = stage and network_name(stage.setup.file) in names
        loses_work = on_screen and on_screen.name in names
        if not stage:
            return
        if loses_network:
            self._leave_network(lambda: None)
        elif loses_work:
            session.open(stage.setup, afresh=True)
        elif layout_name(stage.setup) in names and not stage.effort.own_layout and not session.task:
            session.show(replace(stage.with_runs(session.runs()), positions=None, going_on=(True, True)), lambda: None)

    def tick(self) -> None:
        """A removed upload goes from every tab, since more work on it could not be brought back."""
        session, file = self._session, self._session.setup.file
        new = self._removals.new_in(session.workspace)
        is_upload = file and file != session.first.setup.file
        if new and is_upload and not session.workspace.label(network_name(file)):
            self._leave_network(partial(setattr, session, "note", Note(_REMOVED_ELSEWHERE)))

    def picture(self) -> Picture:
        workspace, on_screen = self._session.workspace, self._keeper.on_screen
        key = (workspace, workspace.version, on_screen and on_screen.name, self._in_question)
        if key != self._drawn[0]:
            labels = [label for label in workspace.labels() if label.title]
            html = render(
                "work",
                labels=labels,
                on_screen=on_screen and on_screen.name,
                in_question=self._in_question,
                everything=EVERYTHING,
                upload=NETWORK,
            )
            picture = entries("html", {"work": html}) | entries("show", {"work": bool(labels)})
            self._drawn = (key, picture | entries("text", self._promises() | {"work.count": str(len(labels))}))
        return self._drawn[1]

    def _leave_network(self, then: Callable[[], None]) -> None:
        session, first = self._session, self._session.first.setup
        session.open(on_another_network(session.setup, first.network, first.file), afresh=True, then=then)

    def _promises(self) -> dict[str, str]:
        workspace = self._session.workspace
        if not workspace.options:
            keeping = "Your work is kept in memory alone, and goes soon after this page is closed."
        else:
            days = counted(workspace.options.keep_days, "day")
            keeping = f"Your work is kept on the server for this browser alone, until it has lain unused for {days}."
        if workspace.is_on_disk:
            lost = "Your work is kept, and a reload brings it back once the server can be reached."
        else:
            lost = "A reload restores the settings, but uploads, checks and edits may be gone."
        return {"keeping": keeping, "lost": _LOST + lost}
