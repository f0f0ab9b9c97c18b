"""One tab: takes the browser's messages, and answers each with a frame."""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, assert_never

from sampler.moves.register import MOVE_NAMES
from scf_explorer.drawing.layout import BOX
from scf_explorer.errors import InputError
from scf_explorer.page.features import controls
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.features.compared_downloads import ComparedDownloads
from scf_explorer.page.features.export import Export
from scf_explorer.page.features.lessons import Lesson
from scf_explorer.page.features.steering import Steering
from scf_explorer.page.features.suited_settings import Advice
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.features.upload import Upload
from scf_explorer.page.protocol import messages
from scf_explorer.page.protocol.forms import with_field
from scf_explorer.page.protocol.messages import (
    DialogName,
    FieldGroup,
    Frame,
    MessageError,
    SideChoice,
    declared,
    read_action,
)
from scf_explorer.page.protocol.picture import Picture, changes, data
from scf_explorer.page.runtime.background_task import explain
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import (
    DEFAULT_SIDES,
    SIDES,
    Setup,
    chosen_in,
    parse_query,
    query_text,
    read_address,
    write_address,
)
from scf_explorer.page.setup.experiments import EXPERIMENTS
from scf_explorer.page.setup.lending import on_another_network
from scf_explorer.page.setup.server_options import ServerLimits

_WAIT_FOR_WORK, _WAIT_AT_REST = 0.02, 0.5


class Explorer:
    def __init__(self, first: Request, lessons: Mapping[str, Lesson], limits: ServerLimits) -> None:
        self.session = Session(first, limits)
        self.checker = Checker(self.session)
        self.steering, self.tour = Steering(self.session, self.checker), Tour(self.session, self.checker, lessons)
        self.comparer, self.advice = Comparer(self.session), Advice(self.session)
        self.upload, self.export = Upload(self.session, self.advice, self.comparer), Export(self.session)
        self.downloads = ComparedDownloads(self.session, self.comparer)
        self._workers = (self.comparer, self.downloads, self.upload, self.export)
        self._first, self._target = first, "both"
        self._dialog: DialogName = ""
        self._sent: Picture = {}
        self._sidebar: tuple[object, Picture] = (None, {})

    def start(self, query: Mapping[str, str]) -> None:
        """Open what the address asks for. Whatever is wrong with it gets a message and the default."""
        session, first, problems = self.session, self._first, []
        if "lesson" in query:
            try:
                self.tour.locate(query["lesson"], query.get("step", "1"))
            except InputError as error:
                problems.append(str(error))
        base = self.tour.step.setup if self.tour.step and "network" not in query else first.setup
        # A full address names every value that is not a default, so the first request's must not show through.
        setup, more = read_address(query, Setup(base.network) if "network" in query else base)
        if self.tour.step:
            self.tour.set_view()
        else:
            setup = chosen_in(query, setup)
        if problems := problems + more:
            session.message = f"In the address, {'; '.join(problems)}. The default is used instead."
        if setup == first.setup and any(first.runs):
            session.show(first, lambda: session.begin_with(first.runs[1] or first.runs[0]))
        else:
            session.open(setup, on_failure=partial(self._fall_back, self._defaults_for(setup)))

    def close(self) -> None:
        self.session.close()
        for part in self._workers:
            part.cancel()

    def answer(self, message: Any) -> str:
        """Act on a message from the browser, and return the next frame as JSON."""
        try:
            if action := read_action(message):
                # Put back any field whose value is refused.
                self._sent = {key: value for key, value in self._sent.items() if not key.startswith("value:")}
                self._act(action)
            if message.get("fresh"):
                self._sent = {}
        except Exception as error:
            self.session.message = explain(error)
        self.session.tick()
        for part in self._workers:
            part.tick()
        if self.tour.take_check():
            self.checker.begin(partial(self._show_dialog, ""))
        changed = changes(self._picture(), self._sent)
        self._sent |= changed
        files = self.export.finished_files + self.downloads.finished_files
        self.export.finished_files, self.downloads.finished_files = [], []
        return Frame(self._wait(), files, changed).as_json()

    def _wait(self) -> float:
        session = self.session
        if session.at_rest:
            return 5 * _WAIT_FOR_WORK if any(part.busy for part in self._workers) else _WAIT_AT_REST
        if session.task and time.monotonic() - session.task.began > 0.5:
            return max(session.pace.frame_seconds, 0.15)
        return VISITORS.wait_for_slot(session.pace) if session.pace.rate and not session.task else _WAIT_FOR_WORK

    def _picture(self) -> Picture:
        session = self.session
        network, own = (holder.network if holder else None for holder in (session.stage, session.own))
        key = (session.setup, self._target, network, own, self.tour.address)
        if key != self._sidebar[0]:
            address = query_text(write_address(session.setup) | self.tour.address)
            sidebar = controls.network_picture(network, session.setup, own) | data(address=address)
            self._sidebar = (key, sidebar | controls.settings_picture(session.setup, self._target))
        parts = (self.tour, self.checker, self.advice, self.steering, *self._workers)
        picture = (session.painting.picture if session.painting else {}) | self._sidebar[1]
        for part in parts:
            picture |= part.picture()
        return picture | controls.toolbar_picture(session) | data(dialog=self._dialog)

    def _act(self, action: messages.Action) -> None:
        session, steering, tour, upload = self.session, self.steering, self.tour, self.upload
        match action:
            case messages.Set(field, text):
                self._set(field, text)
            case messages.Play():
                session.choose("playing", not session.playing)
            case messages.Step(kind):
                self._step(kind)
            case messages.StepBack():
                self._step_back()
            case messages.Restart():
                self._open(session.setup)
            case messages.Check():
                self.checker.begin(partial(self._show_dialog, "report"))
            case messages.Compare():
                self.comparer.begin()
            case messages.CompareStop():
                self.comparer.stop()
            case messages.CompareClose():
                self.comparer.close()
            case messages.CompareRow(place):
                self.comparer.show_row(place)
            case messages.CompareDownload(key):
                self.downloads.download(key)
            case messages.DismissAdvice():
                self.advice.dismiss()
            case messages.Cancel():
                session.cancel_task()
            case messages.Dismiss():
                session.choose("message", "")
            case messages.Dialog(name):
                self._show_dialog(name)
            case messages.Drag(node, x, y):
                session.move_node(node, min(max(0, x), BOX[0]), min(max(0, y), BOX[1]))
            case messages.Select(nodes, side):
                steering.select(nodes, side)
            case messages.Assign(colour):
                steering.assign(colour)
            case messages.StartFrom(choice):
                steering.start_from(choice)
            case messages.ToggleEdge():
                steering.toggle_edge()
            case messages.Undo():
                steering.undo()
            case messages.LessonMove(steps):
                tour.move(int(steps))
            case messages.LessonReveal():
                tour.reveal()
            case messages.LessonLeave():
                tour.leave()
            case messages.Upload(slot, file_name, offset, chunk, last):
                upload.receive(slot, file_name, offset, chunk, last)
            case messages.UploadTooLarge():
                upload.refuse_size()
            case messages.UploadDropNodes():
                upload.drop_nodes()
            case messages.UploadRun():
                upload.run(self._after_upload)
            case messages.Download(key):
                self.export.download(key)
            case _:
                assert_never(action)

    def _set(self, field: str, text: str) -> None:
        session, setup = self.session, self.session.setup
        prefix, _, name = field.partition(".")
        group: FieldGroup = declared(prefix, FieldGroup, "a field")
        match group:
            case "showing" | "matrix" | "chart" | "grouping":
                session.choose(group, text)
            case "speed":
                session.choose(group, float(text))
            case "target":
                self._target = declared(text, SideChoice, "the side to change")
            case "settings" | "left" | "right":
                target = self._target if group == "settings" else group
                sides = zip(SIDES, setup.sides, strict=True)
                changed = tuple(with_field(old, name, text) if target in (side, "both") else old for side, old in sides)
                self._open(replace(setup, sides=changed).as_chosen([name], target))
            case "planted":
                self._open(replace(setup, planted=with_field(setup.planted, name, text)))
            case "network":
                self.tour.leave()
                self._open(self.advice.applied_to(on_another_network(setup, text)))
            case "experiment":
                self.tour.leave()
                self._open(read_address(parse_query(EXPERIMENTS[int(text)].query))[0], afresh=True)
                session.begin_opening()
            case "lesson":
                self.tour.go(text)
            case "reading":
                self.upload.set_option(name, text)
            case "ignore_weights":
                self.upload.ignore_weights(text == "true")
            case "figure":
                self.export.set_option(name, text)
            case _:
                assert_never(group)

    def _open(self, setup: Setup, afresh: bool = False) -> None:
        self.session.message = ""
        self.session.open(setup, afresh)

    def _defaults_for(self, setup: Setup) -> list[Setup]:
        """What to try if an address cannot be run, keeping as much of it as possible."""
        plain = replace(setup, sides=DEFAULT_SIDES).with_settings({"seed": setup.sides[1].seed})
        return [default for default in dict.fromkeys((plain, self._first.setup, Setup())) if default != setup]

    def _fall_back(self, defaults: list[Setup], error: Exception) -> None:
        self.session.message = explain(error)
        if defaults:
            self.session.message += " The default is used instead."
            self.session.open(defaults[0], on_failure=partial(self._fall_back, defaults[1:]))

    def _hold_for_stepping(self) -> None:
        self.session.playing = False
        self.session.pace.rate = 0.0
        self.session.choose("showing", "state")

    def _step(self, kind: str) -> None:
        if kind and kind not in MOVE_NAMES:
            raise MessageError(f"there is no move {kind[:60]!r}")
        self._hold_for_stepping()
        for chain in self.session.chains:
            chain.step(kind or None, next(iter(self.steering.selection), None))

    def _step_back(self) -> None:
        self._hold_for_stepping()
        for chain in self.session.chains:
            chain.step_back()

    def _show_dialog(self, name: DialogName) -> None:
        self._dialog = name
        if name == "export":
            self.export.open()
        else:
            self.export.close()

    def _after_upload(self) -> None:
        self._dialog, self.session.message = "", ""
        self.tour.leave()
