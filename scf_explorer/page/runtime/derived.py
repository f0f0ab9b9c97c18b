"""A value that is worked out in the background, and never shown for anything but what it was made from."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.pool import Account

Value = TypeVar("Value")


class Derived(Generic[Value]):
    def __init__(self, function: Callable[..., Value], account: Account) -> None:
        self._function, self._account = function, account
        self._arguments: tuple[Any, ...] | None = None
        self._task: BackgroundTask[Value] | None = None
        self.value: Value | None = None
        self.error = ""

    @property
    def busy(self) -> bool:
        return self._task is not None

    def follow(self, *arguments: Any) -> None:
        """Called for every frame, with what the value should now be made from."""
        if arguments != self._arguments:
            self.clear()
            self._arguments = arguments
            self._task = BackgroundTask(lambda task: task.heavy(self._function, *arguments), "", self._account)
        elif self._task and self._task.done():
            task, self._task = self._task, None
            try:
                self.value = task.result()
            except Exception as error:
                self.error = explain(error)

    def clear(self) -> None:
        if self._task:
            self._task.cancel()
        self._arguments, self._task, self.value, self.error = None, None, None, ""
