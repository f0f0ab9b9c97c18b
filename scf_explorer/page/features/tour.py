"""A visitor's place in a lesson."""

from collections.abc import Callable, Mapping

from scf_explorer.errors import InputError
from scf_explorer.page.features.lesson_changes import has_left_experiment
from scf_explorer.page.features.lesson_needs import Needs
from scf_explorer.page.features.lessons import Lesson, Step, lesson_named
from scf_explorer.page.session.choices import OF_A_CLOSER_LOOK
from scf_explorer.page.session.session import Session


class Tour:
    def __init__(self, session: Session, needs: Needs, lessons: Mapping[str, Lesson]) -> None:
        self._session, self.needs, self.lessons = session, needs, lessons
        self.name, self.number, self.revealed = "", 1, False
        self._due: list[Callable[[Step], None]] = []
        """What is to be done once the step's runs are on screen."""

    @property
    def step(self) -> Step | None:
        return self.lessons[self.name].steps[self.number - 1] if self.name else None

    @property
    def address(self) -> dict[str, str]:
        return {"lesson": self.name, "step": str(self.number)} if self.name else {}

    @property
    def is_setting_up(self) -> bool:
        return bool(self._due)

    @property
    def has_answer_to_show(self) -> bool:
        return bool(self.name) and not self.revealed and not self.has_left()

    def locate(self, lesson: str, number: str = "1") -> None:
        """Go to a lesson, by name or number, without touching the page. A bad step leaves the first."""
        self.name, self.number, self.revealed = lesson_named(self.lessons, lesson), 1, False
        count = len(self.lessons[self.name].steps)
        if number not in map(str, range(1, count + 1)):
            raise InputError(f"step must be a whole number from 1 to {count}, not {number[:60]!r}")
        self.number = int(number)

    def set_view(self) -> None:
        assert self.step is not None
        self._session.begin_opening()
        self._session.forget_closer_look()
        self._session.param.update(playing=not self.step.is_paused, matrix="adjacency", chart="k", grouping=None)
        self._session.is_paused_by_choice = False
        self.needs.put_away()
        # Another network's arrival puts a closer look back to its defaults.
        self._due = [self._choose_closer_look, self.needs.prepare]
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
        if self.name and self._has_step(self.number + steps):
            self.go(self.name, self.number + steps)

    def turn(self, steps: int) -> None:
        """A clicker goes from a question to its answer, to the next step and to the next lesson, or back."""
        if not self.name:
            if steps > 0 and self.lessons:
                self.go(next(iter(self.lessons)))
        elif steps > 0 and self.has_answer_to_show:
            self.reveal()
        elif self._has_step(self.number + steps):
            self.move(steps)
        elif lesson := self.beside(steps):
            self.go(lesson, 1 if steps > 0 else len(self.lessons[lesson].steps))

    def restore(self) -> None:
        if self.has_left():
            was_revealed = self.revealed
            self.go(self.name, self.number)
            if was_revealed:
                self.reveal()
        elif self.step:
            self._choose_view(self.step)

    def leave(self) -> None:
        self.name, self.needs.begun = "", "nothing"

    def reveal(self) -> None:
        self.revealed = True
        if self.step and not self.has_left():
            self.needs.hurry(self.step)
        if self.needs.meet not in self._due:
            self._due.append(self.needs.meet)

    def seek_again(self) -> None:
        self._due.append(self.needs.seek_again)

    def tick(self) -> None:
        if self._due and self._session.stage and not self._session.task:
            due, self._due = self._due, []
            if self.step and not self.has_left():
                for act in due:
                    act(self.step)

    def has_left(self) -> bool:
        """The step's experiment, by a change that its words do not allow for."""
        return bool(self.step and has_left_experiment(self.step, self._session, self.step.varies))

    def beside(self, steps: int) -> str:
        """The name of the next lesson or the last, if there is one."""
        names = list(self.lessons)
        place = names.index(self.name) + steps
        return names[place] if 0 <= place < len(names) else ""

    def _has_step(self, number: int) -> bool:
        return 1 <= number <= len(self.lessons[self.name].steps)

    def _choose_closer_look(self, step: Step) -> None:
        self._session.param.update({name: value for name, value in step.view.items() if name in OF_A_CLOSER_LOOK})

    def _choose_view(self, step: Step) -> None:
        for name, value in step.view.items():
            self._session.choose(name, value)
