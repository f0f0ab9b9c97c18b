"""A click that comes while the runs are being replaced is acted on when they are here, or the page says why not."""

from collections import deque
from collections.abc import Callable

from scf_explorer.errors import InputError
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.export import Export
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol import messages
from scf_explorer.screen.protocol.picture import Picture, entries

# These mean the same on the runs that are coming.
_CAN_WAIT = {
    messages.Check: "Check",
    messages.Step: "Step",
    messages.StepBack: "Step back",
    messages.StartFrom: "Start from",
    messages.Undo: "Undo",
}
_ON_THE_SELECTION = (messages.Assign, messages.ToggleEdge, messages.Pin, messages.Unpin)
# A key that is held down must not store up minutes of steps.
_MOST_WAITING = 20


class WaitingActions:
    def __init__(
        self, session: Session, checker: Checker, export: Export, act: Callable[[messages.Action], None]
    ) -> None:
        self._session, self._checker, self._export, self._act = session, checker, export, act
        self._actions: deque[messages.Action] = deque()
        self._refusal = ""

    @property
    def _has_check(self) -> bool:
        return self._checker.busy or messages.Check() in self._actions

    def holds_back(self, action: messages.Action) -> bool:
        session = self._session
        if not isinstance(action, (*_CAN_WAIT, *_ON_THE_SELECTION, messages.Play)):
            return False
        if self._has_check:
            # Afterwards, any of these would at once withdraw the verdict.
            is_again = isinstance(action, messages.Check)
            self._refusal = (
                "A check is already under way."
                if is_again
                else "That cannot be done during a check. Wait for it, or press Cancel."
            )
        elif isinstance(action, messages.Play):
            return False
        elif not session.stage and not session.task:
            raise InputError("there is no run yet, so choose a network first")
        elif isinstance(action, _ON_THE_SELECTION) and (session.task or not session.painting):
            raise InputError("that was not done, since the runs were being replaced; try it again once they are here")
        elif not session.task:
            return False
        elif len(self._actions) < _MOST_WAITING:
            self._actions.append(action)
        return True

    def clear(self) -> None:
        self._actions.clear()

    def tick(self) -> None:
        if not self._has_check:
            self._refusal = ""
        while self._actions and not self._session.task:
            self._act(self._actions.popleft())

    def picture(self) -> Picture:
        text, task = self._refusal, self._session.task
        names = [*dict.fromkeys(_CAN_WAIT[type(action)] for action in self._actions)]
        names += ["Your download"] * self._export.is_waiting
        if names and task and task.is_noticeable:
            text = f"{' and '.join(names).capitalize()} will follow as soon as the runs are ready. {text}".strip()
        return entries("text", {"waiting_actions": text}) | entries("show", {"waiting_actions": bool(text)})
