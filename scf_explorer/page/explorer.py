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
from scf_explorer.page.features.arrival import Arrival
from scf_explorer.page.features.builder import with_block_field
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.choices_line import ChoicesLine
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.features.downloads import Downloads
from scf_explorer.page.features.export import Export
from scf_explorer.page.features.highlights import Highlights
from scf_explorer.page.features.interruption import Interruption
from scf_explorer.page.features.keeper import Keeper
from scf_explorer.page.features.lesson_card import LessonCard
from scf_explorer.page.features.lesson_needs import Needs
from scf_explorer.page.features.lessons import Lesson, chosen_lessons
from scf_explorer.page.features.navigator import Navigator
from scf_explorer.page.features.opening import Opener
from scf_explorer.page.features.own_networks import own_menu
from scf_explorer.page.features.reloading import Reloading, read_place
from scf_explorer.page.features.steering import Steering
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.features.transfer import TOO_LARGE
from scf_explorer.page.features.upload import Upload
from scf_explorer.page.features.waiting_actions import WaitingActions
from scf_explorer.page.features.work_list import WorkList
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.faults import Guard, explain
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import parse_query, query_text, write_address
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.workspace import Workspace
from scf_explorer.screen.protocol import messages
from scf_explorer.screen.protocol.forms import with_field
from scf_explorer.screen.protocol.messages import (
    SIDES,
    DialogName,
    FieldGroup,
    Frame,
    MessageError,
    SideChoice,
    declared,
    read_action,
)
from scf_explorer.screen.protocol.picture import Picture, changes, data, entries

_WAIT_FOR_WORK, _WAIT_AT_REST = 0.02, 0.5
_NO_UPLOADS = (
    "all of this app's visitors share one explorer, so it takes no files. "
    "Its author can give each their own, by calling scf.explore for each visit"
)


class Explorer:
    def __init__(self, first: Request, lessons: Mapping[str, Lesson], limits: ServerLimits) -> None:
        session = self.session = Session(first, limits)
        self.checker, self.comparer, self.choices_line = Checker(session), Comparer(session), ChoicesLine(session)
        self.steering = Steering(session, self.checker)
        self.tour = Tour(session, Needs(session, self.checker, self.comparer), lessons)
        self.lesson_card = LessonCard(session, self.tour)
        self.highlights = Highlights(session, self.steering)
        self.keeper = Keeper(session, self.checker, self.comparer)
        self._interruption = Interruption(session, self.checker, self.comparer, self.tour)
        self.navigator = Navigator(session, self.keeper)
        self.work_list, self.downloads = WorkList(session, self.navigator, self._open_upload), Downloads(session)
        self.upload = Upload(session, Opener(session, self.comparer, self._after_upload))
        self.export = Export(session, self.downloads, self.checker)
        self._reloading = Reloading(
            session,
            self.keeper,
            self.checker,
            self.comparer,
            self.downloads,
            self.tour,
            partial(self._act, messages.Check()),
        )
        self._waiting = WaitingActions(session, self.checker, self.export, self._act)
        self._workers = (self.comparer, self.upload, self.export, self.downloads)
        self._guard = Guard(partial(session.choose, "message"))
        self._target, self._returns = "both", 0
        self._dialog: DialogName = ""
        self._is_report_due = False
        self._sent: Picture = {}
        self._sidebar: tuple[object, Picture] = (None, {})

    def start(self, query: Mapping[str, str], workspace: Workspace | None = None, last_place: str = "") -> None:
        self.session.workspace = workspace or self.session.workspace
        place = self._reloading.awaited = read_place(last_place, query)
        Arrival(self.session, self.navigator, self.tour).open(query, place.runs if place else "")
        if place and place.upload:
            self.upload.bring_back(place.upload)
        if place and place.is_uploading:
            self._show_dialog("upload")

    def stop_work(self) -> list[BackgroundTask[Any]]:
        """Have a check or a comparison end soon, with what it has sampled."""
        tasks = list(self._interruption.under_way().values())
        for task in tasks:
            task.stop()
        return tasks

    def close(self) -> None:
        # A hidden tab asks for no frames, so a result may have been waiting for a long time.
        if any(task and task.done() for task in (self.session.task, self.comparer.task)):
            for tick in (self.session.tick, self.comparer.tick, self.keeper.tick):
                self._guard(tick, None)
        self._guard(self.keeper.close, None)
        self.session.close()
        for part in self._workers:
            part.cancel()

    def answer(self, message: Any) -> str:
        """Act on a message from the browser, and return the next frame as JSON. No fault stops the frames."""
        session, guard = self.session, self._guard
        try:
            self._take(message)
        except Exception as error:
            session.message = explain(error)
        ticks = (session.tick, self.tour.tick, self._reloading.tick, self._waiting.tick, self._show_due_report)
        for tick in (*ticks, *(part.tick for part in self._workers), self.keeper.tick, self.work_list.tick):
            guard(tick, None)
        picture = Picture()
        parts = (
            self.lesson_card,
            self.checker,
            self.choices_line,
            self.steering,
            self.highlights,
            self.work_list,
            self._interruption,
            self._waiting,
            *self._workers,
        )
        for draw in (
            self._sidebar_picture,
            *(part.picture for part in parts),
            self._toolbar_picture,
            self._place_picture,
        ):
            picture |= guard(draw, Picture())
        # Last, since the pool may publish a painting at any moment, and no text should be ahead of the plots.
        if painting := session.painting:
            picture = painting.picture | picture
        wait = guard(self._wait, _WAIT_AT_REST)
        picture |= entries("text", {"message": session.message}) | entries("show", {"message": bool(session.message)})
        changed = changes(picture, self._sent)
        self._sent |= changed
        return Frame(wait, self.downloads.take_finished(), changed).as_json()

    def _take(self, message: Any) -> None:
        if action := read_action(message):
            self._returns += isinstance(action, messages.Return)
            # Put back any field whose value is refused.
            self._sent = {key: value for key, value in self._sent.items() if not key.startswith("value:")}
            if not self._interruption.asks_before(action, partial(self._act_in_dialog, action, self._dialog)):
                self._act(action)
        if message.get("fresh"):
            self._sent = {}

    def _wait(self) -> float:
        session = self.session
        if session.at_rest:
            return 5 * _WAIT_FOR_WORK if any(part.busy for part in self._workers) else _WAIT_AT_REST
        if session.task and time.monotonic() - session.task.began > 0.5:
            return max(session.pace.frame_seconds, 0.15)
        return VISITORS.wait_for_slot(session.pace) if session.pace.rate and not session.task else _WAIT_FOR_WORK

    def _sidebar_picture(self) -> Picture:
        session, stage = self.session, self.session.stage
        network = stage.network if stage else None
        more = self.tour.address | self.keeper.address
        key = (session.setup, self._target, network, session.workspace.version, more)
        if key != self._sidebar[0]:
            address = query_text(write_address(session.setup) | more)
            sidebar = controls.network_picture(network, session.setup, own_menu(session)) | data(address=address)
            self._sidebar = (key, sidebar | controls.settings_picture(session.setup, self._target))
        return self._sidebar[1]

    def _toolbar_picture(self) -> Picture:
        unfinished = self.checker.busy or self.comparer.busy
        dialog = data(dialog="question" if self._interruption.is_asking else self._dialog, unfinished=unfinished)
        # The browser leaves its history alone until it hears what came of a Back.
        returns = {} if self._interruption.is_asking else data(returns=self._returns)
        return controls.toolbar_picture(self.session) | dialog | returns

    def _place_picture(self) -> Picture:
        workspace = self.session.workspace
        upload = self.upload.name if workspace.label(self.upload.name) else ""
        picture = self._reloading.picture(upload, self._dialog == "upload")
        return picture | data(logged_out=workspace.is_closed)

    def _act_in_dialog(self, action: messages.Action, dialog: DialogName) -> None:
        self._show_dialog(dialog)
        self._act(action)

    def _act(self, action: messages.Action) -> None:
        session, steering, tour, upload = self.session, self.steering, self.tour, self.upload
        if self._waiting.holds_back(action):
            return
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
                self.navigator.restart()
            case messages.Check():
                self._show_dialog("")
                self.checker.begin(partial(setattr, self, "_is_report_due", True))
            case messages.Compare():
                self.comparer.begin()
            case messages.CompareStop():
                self.comparer.stop()
            case messages.CompareClose():
                self.comparer.close()
            case messages.CompareRow(place):
                self.comparer.show_row(place)
            case messages.CompareDownload(key):
                self.downloads.of_comparison(self.comparer.shown, key)
            case messages.DismissAdvice():
                self.choices_line.dismiss()
            case messages.PressNote():
                self._press_note()
            case messages.DismissNote():
                session.note = None
            case messages.WorkOpen(item):
                tour.leave()
                self.work_list.open(item)
            case messages.WorkAsk(item):
                self.work_list.ask(item)
            case messages.WorkRemove():
                self.work_list.remove()
            case messages.Cancel():
                session.cancel_task()
                self._waiting.clear()
            case messages.Dismiss():
                session.choose("message", "")
            case messages.GoAhead():
                self._interruption.answer(goes_ahead=True)
            case messages.Dialog("") if self._interruption.is_asking:
                self._interruption.answer(goes_ahead=False)
            case messages.Dialog(name):
                self._show_dialog(name)
            case messages.Drag(node, x, y):
                session.move_node(node, min(max(0, x), BOX[0]), min(max(0, y), BOX[1]))
            case messages.Select(nodes, side):
                steering.select(nodes, side)
            case messages.Light():
                self.highlights.light(action)
            case messages.Assign(colour):
                steering.assign(colour)
            case messages.StartFrom(choice):
                steering.start_from(choice)
            case messages.ToggleEdge():
                steering.toggle_edge()
            case messages.Pin(label):
                steering.pin(label)
            case messages.Unpin():
                steering.unpin()
            case messages.Undo():
                steering.undo()
            case messages.LessonMove(steps):
                tour.move(int(steps))
            case messages.LessonTurn(steps):
                tour.turn(int(steps))
            case messages.LessonReveal():
                tour.reveal()
            case messages.LessonRestore():
                tour.restore()
            case messages.LessonSeek():
                tour.seek_again()
            case messages.Handout(lesson):
                self.downloads.of_lessons(chosen_lessons(tour.lessons, [lesson] if lesson else []))
            case messages.Return(query):
                self._show_dialog("")
                Arrival(session, self.navigator, tour).return_to(parse_query(query))
            case messages.LessonLeave():
                tour.leave()
            case messages.Upload() if not session.browser.may_upload:
                upload.refuse(InputError(_NO_UPLOADS))
            case messages.Upload(slot, file_name, offset, chunk, last):
                upload.receive(slot, file_name, offset, chunk, last)
            case messages.UploadTooLarge():
                upload.refuse(InputError(TOO_LARGE))
            case messages.UploadDropNodes():
                upload.drop_nodes()
            case messages.UploadOpenNodes():
                upload.open_nodes()
            case messages.UploadAnswer(fields):
                upload.answer(fields)
            case messages.UploadRun():
                upload.run()
            case messages.Download(key):
                self.export.download(key)
            case _:
                assert_never(action)

    def _set(self, field: str, text: str) -> None:
        session, setup = self.session, self.session.setup
        prefix, _, name = field.partition(".")
        group: FieldGroup = declared(prefix, FieldGroup, "a field")
        match group:
            case "showing" | "matrix" | "chart" | "grouping" | "picture" | "below" | "against":
                session.choose(group, text)
            case "closer" | "by_cluster":
                session.choose(group, text == "true")
            case "level":
                session.choose(group, int(text))
            case "speed":
                session.choose(group, float(text))
            case "target":
                self._target = declared(text, SideChoice, "the side to change")
            case "settings" | "left" | "right":
                target = self._target if group == "settings" else group
                sides = zip(SIDES, setup.sides, strict=True)
                changed = tuple(with_field(old, name, text) if target in (side, "both") else old for side, old in sides)
                self.navigator.adjust(replace(setup, sides=changed).as_chosen([name], target))
                if name == "known" and self.session.stage and text in self.session.stage.network.groupings:
                    self.session.choose("grouping", text)
            case "planted":
                self.navigator.adjust(replace(setup, planted=with_field(setup.planted, name, text)))
            case "blocks":
                self.navigator.adjust(replace(setup, blocks=with_block_field(setup.blocks, name, text)))
                session.choose("playing", True)
            case "network":
                self.tour.leave()
                self.navigator.choose_network(text)
            case "experiment":
                self.tour.leave()
                self.navigator.choose_experiment(int(text))
            case "lesson":
                self.tour.go(text)
            case "reading":
                self.upload.set_option(name, text)
            case "ignore_weights":
                self.upload.ignore_weights(text == "true")
            case "figure":
                self.export.form.set_option(name, text)
            case _:
                assert_never(group)

    def _press_note(self) -> None:
        if note := self.session.note:
            note.press()

    def _step(self, kind: str) -> None:
        if kind and kind not in MOVE_NAMES:
            raise MessageError(f"there is no move {kind[:60]!r}")
        self.session.hold_for_stepping()
        for chain in self.session.chains:
            chain.step(kind or None, next(iter(self.steering.selection), None))

    def _step_back(self) -> None:
        self.session.hold_for_stepping()
        for chain in self.session.chains:
            chain.step_back()

    def _show_dialog(self, name: DialogName) -> None:
        self._dialog = name
        if name == "export":
            self.export.open()
        else:
            self.export.close()

    def _show_due_report(self) -> None:
        """It waits for any dialog that was opened meanwhile."""
        if self._is_report_due and not self._dialog:
            self._is_report_due = False
            if self.checker.has_verdicts:
                self._show_dialog("report")

    def _open_upload(self, name: str) -> None:
        self.upload.bring_back(name)
        self._show_dialog("upload")

    def _after_upload(self) -> None:
        self.upload.opened()
        self._show_dialog("")
        self.session.message = ""
        self.tour.leave()
