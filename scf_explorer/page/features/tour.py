"""A visitor's place in a lesson."""

import time
from collections.abc import Callable, Mapping

from scf_explorer.errors import InputError
from scf_explorer.page.features.lesson_changes import has_left_experiment, has_left_view
from scf_explorer.page.features.lesson_needs import Needs, Wait
from scf_explorer.page.features.lessons import Lesson, Step, lesson_named, without_facts
from scf_explorer.page.session.choices import OF_A_CLOSER_LOOK
from scf_explorer.page.session.painter import Painting
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render

_REFRESH_SECONDS = 1.0
_SETTING_UP = Wait("Setting up the experiment…")


class Tour:
    def __init__(self, session: Session, needs: Needs, lessons: Mapping[str, Lesson]) -> None:
        self._session, self._needs, self.lessons = session, needs, lessons
        self.name, self._number, self._revealed = "", 1, False
        self._due: list[Callable[[Step], None]] = []
        """What is to be done once the step's runs are on screen."""
        self._drawn: tuple[object, float, Picture] = (None, 0.0, {})

    @property
    def step(self) -> Step | None:
        return self.lessons[self.name].steps[self._number - 1] if self.name else None

    @property
    def address(self) -> dict[str, str]:
        return {"lesson": self.name, "step": str(self._number)} if self.name else {}

    def locate(self, lesson: str, number: str = "1") -> None:
        """Go to a lesson, by name or number, without touching the page. A bad step leaves the first."""
        self.name, self._number, self._revealed = lesson_named(self.lessons, lesson), 1, False
        count = len(self.lessons[self.name].steps)
        if number not in map(str, range(1, count + 1)):
            raise InputError(f"step must be a whole number from 1 to {count}, not {number[:60]!r}")
        self._number = int(number)

    def set_view(self) -> None:
        assert self.step is not None
        self._session.begin_opening()
        self._session.forget_closer_look()
        self._session.param.update(playing=not self.step.is_paused, matrix="adjacency", chart="k", grouping=None)
        self._needs.put_away()
        # Another network's arrival puts a closer look back to its defaults.
        self._due = [self._choose_closer_look, self._needs.prepare]
        self._choose_view(self.step)

    def go(self, lesson: str, number: int = 1) -> None:
        """Set up the page for a step. A step on the same experiment lets the run go on."""
        self.locate(lesson, str(number))
        step, session = self.step, self._session
        assert step is not None
        if number == 1 or step.is_paused or session.task or has_left_experiment(step, session):
            session.message = ""
            session.open(step.setup, afresh=True)
        self.set_view()

    def move(self, steps: int) -> None:
        if self.name and 1 <= self._number + steps <= len(self.lessons[self.name].steps):
            self.go(self.name, self._number + steps)

    def turn(self, steps: int) -> None:
        """A clicker goes from a question to its answer, to the next step and to the next lesson, or back."""
        if not self.name:
            if steps > 0 and self.lessons:
                self.go(next(iter(self.lessons)))
        elif steps > 0 and not self._revealed and not self._has_left():
            self.reveal()
        elif 1 <= self._number + steps <= len(self.lessons[self.name].steps):
            self.move(steps)
        elif lesson := self._beside(steps):
            self.go(lesson, 1 if steps > 0 else len(self.lessons[lesson].steps))

    def restore(self) -> None:
        if self._has_left():
            was_revealed = self._revealed
            self.go(self.name, self._number)
            if was_revealed:
                self.reveal()
        elif self.step:
            self._choose_view(self.step)

    def leave(self) -> None:
        self.name = ""

    def reveal(self) -> None:
        self._revealed = True
        if self._needs.meet not in self._due:
            self._due.append(self._needs.meet)

    def seek_again(self) -> None:
        self._due.append(self._needs.seek_again)

    def tick(self) -> None:
        if self._due and self._session.stage and not self._session.task:
            due, self._due = self._due, []
            if self.step and not self._has_left():
                for act in due:
                    act(self.step)

    def picture(self) -> Picture:
        session, step = self._session, self.step
        if not step:
            return entries("html", {"lesson": ""}) | entries("value", {"lesson": ""})
        painting = session.painting if session.stage and session.stage.setup == session.setup else None
        wait = self._needs.wait(step, painting.runs) if painting and not self._due else _SETTING_UP
        left = "experiment" if self._has_left() else "view" if has_left_view(step, session) else ""
        key = (self.name, self._number, self._revealed, wait and (wait.text, round(wait.share or 0, 1)), left)
        # The numbers are live, but a sentence that changes with every frame cannot be read.
        if key != self._drawn[0] or time.monotonic() > self._drawn[1] + _REFRESH_SECONDS:
            card = self._card(step, painting, wait, left)
            self._drawn = (key, time.monotonic(), entries("html", {"lesson": card}))
        return self._drawn[2] | entries("value", {"lesson": self.name})

    def _card(self, step: Step, painting: Painting | None, wait: Wait | None, left: str) -> str:
        def words(text: str) -> str:
            if painting and left != "experiment":
                return step.filled(text, painting.runs, self._needs.choice)
            return without_facts(text)

        has_answer = self._revealed and not wait and left != "experiment"
        return render(
            "lesson",
            name=self.name,
            lesson=self.lessons[self.name],
            number=self._number,
            step=step,
            look=words(step.look),
            task=words(step.task),
            question=words(step.question),
            answer=words(step.answer) if has_answer else "",
            revealed=self._revealed,
            wait=wait,
            left=left,
            following=self._beside(1),
        )

    def _has_left(self) -> bool:
        return bool(self.step and has_left_experiment(self.step, self._session, self.step.varies))

    def _beside(self, steps: int) -> str:
        names = list(self.lessons)
        place = names.index(self.name) + steps
        return names[place] if 0 <= place < len(names) else ""

    def _choose_closer_look(self, step: Step) -> None:
        self._session.param.update({name: value for name, value in step.view.items() if name in OF_A_CLOSER_LOOK})

    def _choose_view(self, step: Step) -> None:
        for name, value in step.view.items():
            self._session.choose(name, value)
