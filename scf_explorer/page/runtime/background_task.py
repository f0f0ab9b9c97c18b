"""Slow work that must stay off the server's thread: reading, layout, checks and exports."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Generic, TypeVar

from scf_explorer.errors import InputError
from scf_explorer.fitting.sampling import usable_cores

Outcome = TypeVar("Outcome")

UNWATCHED_SECONDS = 3.0
_HEAVY_WORK = threading.Semaphore(usable_cores())
_LOG = logging.getLogger(__name__)


def explain(error: BaseException) -> str:
    """A sentence for the page. Anything but bad input is a fault of ours, and goes to the log too."""
    if isinstance(error, InputError):
        message = str(error)
        first_word = message.split(" ", 1)[0]
        return (message[:1].upper() + message[1:] if first_word.isalpha() else message).rstrip(".") + "."
    _LOG.error("A fault on the page", exc_info=error)
    return f"Something went wrong: {type(error).__name__}: {error}"


class BackgroundTask(Generic[Outcome]):
    """Runs `work` in its own thread. The page polls `done`, so no other thread ever touches the page."""

    def __init__(self, work: Callable[["BackgroundTask[Any]"], Outcome], status: str) -> None:
        self.status, self.began = status, time.monotonic()
        self._polled, self._cancelled = self.began, False
        self._future: Future[Outcome] = Future()
        threading.Thread(target=self._run, args=(work,), name="scf-task", daemon=True).start()

    def done(self, patience: float = 0.0) -> bool:
        self._polled = time.monotonic()
        try:
            self._future.exception(patience)
        except TimeoutError:
            return False
        return True

    def result(self) -> Outcome:
        return self._future.result()

    def cancel(self) -> None:
        self._cancelled = True

    def report(self, status: str) -> None:
        """Called by the work: show progress, and stop here if the result is no longer wanted."""
        self.status = status
        if self._cancelled:
            raise CancelledError

    def wait_for_watcher(self) -> None:
        """Called by long work: use no processor while the tab is hidden."""
        while time.monotonic() - self._polled > UNWATCHED_SECONDS and not self._cancelled:
            time.sleep(0.2)

    def heavy(self) -> AbstractContextManager[None]:
        """Take one of the few places for work that needs much time or memory."""
        return self.holding(_HEAVY_WORK)

    @contextmanager
    def holding(self, places: threading.Semaphore, while_waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
        status = self.status
        while not places.acquire(timeout=0.2):
            self.report("Waiting for the server")
            while_waiting()
        try:
            self.report(status)
            yield
        finally:
            places.release()

    def _run(self, work: Callable[["BackgroundTask[Any]"], Outcome]) -> None:
        try:
            self._future.set_result(work(self))
        except Exception as error:
            self._future.set_exception(error)
