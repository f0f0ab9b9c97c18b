"""Ask before a change ends a check or a comparison that is under way."""

import time
from collections.abc import Callable
from functools import partial

from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.protocol import messages
from scf_explorer.page.session.session import Note, Session

# To lose less than this is no worse than to be asked.
_WORTH_ASKING_SECONDS = 3.0
_OF_CHECK = "A check is under way, and this change would end it."
_OF_COMPARISON = "A comparison is under way, and a change of network ends it."


def _may_change_network(action: messages.Action) -> bool:
    if isinstance(action, messages.Set):
        return action.field.partition(".")[0] in ("network", "experiment", "lesson", "planted")
    opening = (messages.WorkOpen, messages.UploadRun, messages.LessonMove, messages.PressNote)
    return isinstance(action, (*opening, messages.ToggleEdge, messages.Undo))


def _replaces_runs(action: messages.Action) -> bool:
    if isinstance(action, messages.Set) and action.field.partition(".")[0] in ("settings", "left", "right"):
        return True
    # Edits wait for a check.
    is_edit = isinstance(action, (messages.ToggleEdge, messages.Undo))
    return isinstance(action, messages.Restart) or (_may_change_network(action) and not is_edit)


class Interruption:
    def __init__(self, session: Session, checker: Checker, comparer: Comparer) -> None:
        self._session, self._checker, self._comparer = session, checker, comparer
        self._question: Note | None = None
        self._covered: Note | None = None
        """The note that the question stands in front of."""

    def asks_before(self, action: messages.Action, go_ahead: Callable[[], None]) -> bool:
        """If so, the action is left to the question's button."""
        session = self._session
        if isinstance(action, messages.PressNote) and self._is_asking:
            return False
        threatened = (
            (_OF_CHECK, _replaces_runs(action) and self._checker.busy and session.task),
            (_OF_COMPARISON, _may_change_network(action) and self._comparer.task),
        )
        for text, task in threatened:
            if task and time.monotonic() - task.began >= _WORTH_ASKING_SECONDS:
                if not self._is_asking:
                    self._covered = session.note
                session.note = self._question = Note(text, "Go ahead", partial(self._withdraw, go_ahead))
                return True
        return False

    def tick(self) -> None:
        """The question lapses with the work that it was about."""
        if self._is_asking and not (self._checker.busy or self._comparer.busy):
            self._withdraw(lambda: None)

    @property
    def _is_asking(self) -> bool:
        return self._question is not None and self._session.note is self._question

    def _withdraw(self, then: Callable[[], None]) -> None:
        self._session.note, self._question = self._covered, None
        then()
