"""A visitor's place in a lesson."""

import time
from collections.abc import Mapping
from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.lessons import Lesson, Step, filled, is_settled
from scf_explorer.page.runtime.pace import FULL_SPEED
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render

_REFRESH_SECONDS = 1.0


class Tour:
    def __init__(self, session: Session, checker: Checker, lessons: Mapping[str, Lesson]) -> None:
        self._session, self._checker, self.lessons = session, checker, lessons
        self._name, self._number, self._revealed = "", 1, False
        self._check_due = False
        self._drawn: tuple[object, float, Picture] = (None, 0.0, {})

    @property
    def step(self) -> Step | None:
        return self.lessons[self._name].steps[self._number - 1] if self._name else None

    @property
    def address(self) -> dict[str, str]:
        return {"lesson": self._name, "step": str(self._number)} if self._name else {}

    def locate(self, lesson: str, number: str = "1") -> None:
        """Go to a lesson, by name or number, without touching the page. A bad step leaves the first."""
        names = {str(place + 1): name for place, name in enumerate(self.lessons)} | {
            name: name for name in self.lessons
        }
        if lesson not in names:
            raise InputError(f"lesson must be one of {', '.join(self.lessons)}, not {lesson[:60]!r}")
        self._name, self._number, self._revealed = names[lesson], 1, False
        count = len(self.lessons[self._name].steps)
        if number not in map(str, range(1, count + 1)):
            raise InputError(f"step must be a whole number from 1 to {count}, not {number[:60]!r}")
        self._number = int(number)

    def set_view(self) -> None:
        assert self.step is not None
        self._session.begin_opening()
        self._session.forget_closer_look()
        self._session.param.update(playing=True, matrix="adjacency", chart="k", grouping=None)
        for name, value in self.step.view.items():
            self._session.choose(name, value)

    def go(self, lesson: str, number: int = 1) -> None:
        """Set up the page for a step. A step on the same experiment lets the run go on."""
        self.locate(lesson, str(number))
        assert self.step is not None
        session, setup = self._session, self.step.setup
        unseeded = replace(session.setup, sides=tuple(replace(side, seed=None) for side in session.setup.sides))
        steered = any(chain.moment.run.steered for chain in session.chains)
        if number == 1 or steered or not self.step.view.get("playing", True) or setup not in (session.setup, unseeded):
            session.open(setup, afresh=True)
        self.set_view()

    def move(self, steps: int) -> None:
        if self._name and 1 <= self._number + steps <= len(self.lessons[self._name].steps):
            self.go(self._name, self._number + steps)

    def leave(self) -> None:
        self._name = ""

    def reveal(self) -> None:
        self._revealed = self._check_due = True
        if self.step and self.step.needs == "settled":
            self._session.choose("playing", True)
            self._session.choose("speed", FULL_SPEED)
            self._session.choose("showing", self.step.view.get("showing", "estimate"))

    def take_check(self) -> bool:
        """True once, as soon as the page is ready for the check that a revealed answer needs."""
        session, step = self._session, self.step
        if not self._check_due or session.task or not session.stage:
            return False
        self._check_due = False
        return bool(step and self._revealed and step.needs == "check" and not self._checker.has_checked)

    def picture(self) -> Picture:
        session, step = self._session, self.step
        painting = session.painting if session.stage and session.stage.setup == session.setup else None
        ready = bool(step and painting and not session.task) and self._can_answer()
        key = (self._name, self._number, self._revealed, ready, painting is None)
        # The numbers are live, but a sentence that changes with every frame cannot be read.
        if key != self._drawn[0] or (step and time.monotonic() > self._drawn[1] + _REFRESH_SECONDS):
            html = ""
            if step:
                texts = (step.look, step.question, step.answer if ready and self._revealed else "")
                look, question, answer = (filled(text, painting.runs) if painting else "" for text in texts)
                place = {
                    "lesson": self.lessons[self._name],
                    "number": self._number,
                    "revealed": self._revealed,
                    "following": next(iter(list(self.lessons)[list(self.lessons).index(self._name) + 1 :]), None),
                }
                html = render("lesson", look=look, question=question, answer=answer, **place)
            self._drawn = (
                key,
                time.monotonic(),
                entries("html", {"lesson": html}) | entries("value", {"lesson": self._name}),
            )
        return self._drawn[2]

    def _can_answer(self) -> bool:
        painting = self._session.painting
        assert self.step and painting
        if self.step.needs == "check":
            return self._checker.has_checked
        return self.step.needs == "nothing" or all(map(is_settled, painting.runs))
