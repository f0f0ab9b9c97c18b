"""Ask before a change ends a check or a comparison that is under way."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol import messages
from scf_explorer.screen.protocol.picture import Picture, entries

# To lose less than this is no worse than to be asked.
_WORTH_ASKING_SECONDS = 3.0


class _Question(NamedTuple):
    threatened: dict[str, BackgroundTask[Any]]
    go_ahead: Callable[[], None]


def _may_change_network(action: messages.Action) -> bool:
    if isinstance(action, messages.Set):
        return action.field.partition(".")[0] in ("network", "experiment", "lesson", "planted", "blocks")
    opening = (messages.WorkOpen, messages.UploadRun, messages.PressNote, messages.Return)
    in_lesson = (messages.LessonMove, messages.LessonTurn, messages.LessonRestore)
    return isinstance(action, (*opening, *in_lesson, messages.ToggleEdge, messages.Undo))


def _replaces_runs(action: messages.Action) -> bool:
    if isinstance(action, messages.Set) and action.field.partition(".")[0] in ("settings", "left", "right"):
        return True
    # Edits wait for a check.
    is_edit = isinstance(action, (messages.ToggleEdge, messages.Undo))
    return isinstance(action, messages.Restart) or (_may_change_network(action) and not is_edit)


class Interruption:
    def __init__(self, session: Session, checker: Checker, comparer: Comparer, tour: Tour) -> None:
        self._session, self._checker, self._comparer, self._tour = session, checker, comparer, tour
        self._question: _Question | None = None

    @property
    def is_asking(self) -> bool:
        return self._question is not None

    def asks_before(self, action: messages.Action, go_ahead: Callable[[], None]) -> bool:
        """If so, the action waits for the answer."""
        would_end = {"check": _replaces_runs(action), "comparison": _may_change_network(action)}
        if action == messages.LessonTurn("1") and self._tour.has_answer_to_show:
            return False
        threatened = {
            kind: task
            for kind, task in self.under_way().items()
            # A student may always go on without the work that the lesson itself began.
            if would_end[kind]
            and kind != self._tour.needs.begun
            and time.monotonic() - task.began >= _WORTH_ASKING_SECONDS
        }
        if threatened:
            self._question = _Question(threatened, go_ahead)
        return bool(threatened)

    def answer(self, goes_ahead: bool) -> None:
        question, self._question = self._question, None
        if question and goes_ahead:
            question.go_ahead()

    def picture(self) -> Picture:
        """The question outlasts the work that it was about, so that the change is never dropped in silence."""
        if not self._question:
            return {}
        threatened = self._question.threatened
        unfinished = [kind for kind, task in self.under_way().items() if threatened.get(kind) is task]
        if unfinished:
            text = f"This change would end the {' and the '.join(unfinished)}, and the work so far would be lost."
        else:
            text = f"The {' and the '.join(threatened)} ended meanwhile, so this change now loses nothing."
        return entries("text", {"question": text})

    def under_way(self) -> dict[str, BackgroundTask[Any]]:
        tasks = {"check": self._session.task if self._checker.busy else None, "comparison": self._comparer.task}
        return {kind: task for kind, task in tasks.items() if task}
