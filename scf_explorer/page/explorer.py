"""One tab: takes the browser's messages, and answers each with a frame."""

import json
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from sampler.moves.kinds import MOVE_NAMES
from scf_explorer.errors import InputError
from scf_explorer.experiments import EXPERIMENTS
from scf_explorer.layout import BOX
from scf_explorer.page import controls
from scf_explorer.page.address import DEFAULT_SIDES, SIDES, Setup, parse_query, query_text, read_address, write_address
from scf_explorer.page.check import checked
from scf_explorer.page.errand import explain
from scf_explorer.page.export import Export
from scf_explorer.page.forms import with_field
from scf_explorer.page.lessons import Lesson
from scf_explorer.page.picture import Picture, changes, entries
from scf_explorer.page.server_options import ServerLimits
from scf_explorer.page.session import Session
from scf_explorer.page.stage import Stage
from scf_explorer.page.steering import Steering
from scf_explorer.page.tour import Tour
from scf_explorer.page.upload import Upload
from scf_explorer.page.visitors import VISITORS

_WAIT_FOR_WORK, _WAIT_AT_REST = 0.02, 0.5


class Explorer:
    def __init__(self, first: Stage, lessons: Mapping[str, Lesson], limits: ServerLimits) -> None:
        self.session = Session(first, limits)
        self.steering, self.tour = Steering(self.session), Tour(self.session, lessons)
        self.upload, self.export = Upload(self.session), Export(self.session)
        self._first, self._target, self._dialog = first, "both", ""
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
        # A full address names every value that is not a default, so the first stage's must not show through.
        setup, more = read_address(query, Setup(base.network) if "network" in query else base)
        if self.tour.step:
            self.tour.set_view()
        if problems := problems + more:
            session.message = f"In the address, {'; '.join(problems)}. The default is used instead."
        if setup == first.setup and any(first.runs):
            session.replace_stage(lambda _: first, lambda: session.begin_with(first.runs[1] or first.runs[0]))
        else:
            session.open(setup, on_failure=partial(self._fall_back, self._defaults_for(setup)))

    def close(self) -> None:
        self.session.close()
        self.upload.cancel()
        self.export.cancel()

    def answer(self, message: Mapping[str, Any]) -> str:
        """Act on a message from the browser, and return the next frame as JSON."""
        if message.get("fresh"):
            self._sent = {}
        if "action" in message:
            try:
                self._actions()[message["action"]](*message.get("arguments", ()))
            except Exception as error:
                self.session.message = explain(error)
            # Put back any field whose value was refused.
            self._sent = {key: value for key, value in self._sent.items() if not key.startswith("value:")}
        for part in (self.session, self.upload, self.export):
            part.tick()
        if self.tour.take_check():
            self._check(then_report=False)
        picture = self._picture()
        changed = changes(picture, self._sent)
        self._sent |= picture
        files, self.export.finished_files = self.export.finished_files, []
        return f'{{"wait":{self._wait():.3f},"files":{json.dumps(files)},"changes":{changed}}}'

    def _wait(self) -> float:
        session = self.session
        if session.at_rest:
            return 5 * _WAIT_FOR_WORK if self.upload.busy or self.export.busy else _WAIT_AT_REST
        if session.errand and time.monotonic() - session.errand.began > 0.5:
            return max(session.pace.frame_seconds, 0.15)
        return VISITORS.wait_for_slot(session.pace) if session.pace.rate and not session.errand else _WAIT_FOR_WORK

    def _picture(self) -> Picture:
        session = self.session
        network, own = (stage.network if stage else None for stage in (session.stage, session.own))
        key = (session.setup, self._target, network, own, self.tour.address)
        if key != self._sidebar[0]:
            address = query_text(write_address(session.setup) | self.tour.address)
            sidebar = controls.network_picture(network, session.setup, own) | entries("data", {"address": address})
            self._sidebar = (key, sidebar | controls.settings_picture(session.setup, self._target))
        parts = (self.tour, self.steering, self.upload, self.export)
        picture = (session.painting.picture if session.painting else {}) | self._sidebar[1]
        for part in parts:
            picture |= part.picture()
        return picture | controls.toolbar_picture(session) | entries("data", {"dialog": self._dialog})

    def _actions(self) -> dict[str, Callable[..., Any]]:
        session, steering, tour = self.session, self.steering, self.tour
        return {
            "set": self._set,
            "play": lambda: session.choose("playing", not session.playing),
            "step": self._step,
            "step_back": self._step_back,
            "restart": lambda: self._open(session.setup),
            "check": self._check,
            "cancel": session.cancel_errand,
            "dismiss": lambda: session.choose("message", ""),
            "dialog": self._show_dialog,
            "drag": lambda node, x, y: session.move_node(int(node), min(max(0, x), BOX[0]), min(max(0, y), BOX[1])),
            "select": steering.select,
            "assign": steering.assign,
            "start_from": steering.start_from,
            "toggle_edge": steering.toggle_edge,
            "undo": steering.undo,
            "lesson_move": lambda steps: tour.move(int(steps)),
            "lesson_reveal": tour.reveal,
            "lesson_leave": tour.leave,
            "upload": self.upload.receive,
            "upload_too_large": self.upload.refuse_size,
            "upload_drop_nodes": self.upload.drop_nodes,
            "upload_run": lambda: self.upload.run(self._after_upload),
            "download": self.export.download,
        }

    def _set(self, field: str, text: str) -> None:
        session, setup = self.session, self.session.setup
        group, _, name = field.partition(".")
        match group:
            case "showing" | "matrix" | "chart" | "grouping":
                session.choose(group, text)
            case "speed":
                session.choose(group, float(text))
            case "target":
                self._target = text
            case "settings" | "left" | "right":
                target = self._target if group == "settings" else group
                sides = zip(SIDES, setup.sides, strict=True)
                changed = tuple(with_field(old, name, text) if target in (side, "both") else old for side, old in sides)
                self._open(replace(setup, sides=changed))
            case "planted":
                self._open(replace(setup, planted=with_field(setup.planted, name, text)))
            case "network":
                self.tour.leave()
                self._open(Setup(text, sides=setup.sides))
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

    def _step(self, kind: str = "") -> None:
        self._hold_for_stepping()
        for chain in self.session.chains:
            chain.step(kind if kind in MOVE_NAMES else None, next(iter(self.steering.selection), None))

    def _step_back(self) -> None:
        self._hold_for_stepping()
        for chain in self.session.chains:
            chain.step_back()

    def _check(self, then_report: bool = True) -> None:
        session = self.session
        if session.stage and not session.errand:
            session.playing = False

            def arrive() -> None:
                session.choose("showing", "estimate")
                self._dialog = "report" if then_report else ""

            session.replace_stage(partial(checked, session.current(), session.account), arrive)

    def _show_dialog(self, name: str = "") -> None:
        self._dialog = name
        if name == "export":
            self.export.open()
        else:
            self.export.close()

    def _after_upload(self) -> None:
        self._dialog, self.session.message = "", ""
        self.tour.leave()
