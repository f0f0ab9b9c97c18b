"""The list "Your work"."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scf_explorer.errors import InputError
from scf_explorer.page.features.navigator import Navigator
from scf_explorer.page.session.session import Note, Session
from scf_explorer.page.setup.lending import on_another_network
from scf_explorer.page.workspace.items import NETWORK, UPLOAD, layout_name, network_name
from scf_explorer.page.workspace.workspace import EVERYTHING, RemovalWatch
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render

_LOGGING_OUT = "logout"
_REMOVED_ELSEWHERE = "The upload that was open here has been removed in another tab."


class WorkList:
    def __init__(self, session: Session, navigator: Navigator, open_upload: Callable[[str], None]) -> None:
        self._session, self._navigator, self._keeper = session, navigator, navigator.keeper
        self._open_upload = open_upload
        self._in_question = ""
        """The item that the visitor is asked whether to remove, or `EVERYTHING`, or `_LOGGING_OUT`."""
        self._drawn: tuple[object, Picture] = (None, {})
        self._removals = RemovalWatch()

    def open(self, name: str) -> None:
        if not (label := self._session.workspace.label(name)):
            raise InputError("that work is no longer kept")
        if label.kind == UPLOAD:
            self._open_upload(name)
        else:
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
            login = render(
                "logged_in",
                name=self._session.browser.login,
                has_work=bool(labels),
                logging_out=_LOGGING_OUT,
                is_asking=self._in_question == _LOGGING_OUT,
            )
            picture = entries("html", {"work": html, "login": login}) | entries("show", {"work": bool(labels)})
            self._drawn = (key, picture | entries("text", {"keeping": self._promise(), "work.count": str(len(labels))}))
        return self._drawn[1]

    def _leave_network(self, then: Callable[[], None]) -> None:
        session, first = self._session, self._session.first.setup
        session.open(on_another_network(session.setup, first.network, first.file), afresh=True, then=then)

    def _promise(self) -> str:
        if not (options := self._session.workspace.options):
            return "Your work is kept in memory alone, and goes soon after this page is closed."
        unused = f"it has lain unused for {counted(options.keep_days, 'day')}"
        if self._session.browser.login:
            return f"Your work is kept on the server for this browser and name alone, until you log out or {unused}."
        return f"Your work is kept on the server for this browser alone, until {unused}."
