"""Slow work that must stay off the server's thread: reading, layout, checks, comparisons and exports."""

import atexit
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from typing import Any, Generic, TypeVar

from scf_explorer.fitting.sampling import usable_cores
from scf_explorer.page.runtime.calls import Call
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.runtime.workers import WORKERS

Outcome = TypeVar("Outcome")
Value = TypeVar("Value")

# Workers take turns, so many can be under way. Threads all run at once, and slow the page.
_WORKER_PLACES, _THREAD_PLACES = threading.Semaphore(16 * usable_cores()), threading.Semaphore(2 * usable_cores())
_UNDER_WAY: "dict[Future[Any], BackgroundTask[Any]]" = {}
_EXIT_SECONDS = 5
_NOTICE_SECONDS = 0.25


class BackgroundTask(Generic[Outcome]):
    """Runs `work` in its own thread. The page polls `done`, so no other thread ever touches the page."""

    def __init__(self, work: Callable[["BackgroundTask[Any]"], Outcome], status: str, account: Account) -> None:
        self.status, self.began, self._account = status, time.monotonic(), account
        self.share: float | None = None
        """How much of what `status` names is done, if that is known."""
        self.is_stopping = self._cancelled = False
        self._future: Future[Outcome] = Future()
        _UNDER_WAY[self._future] = self
        threading.Thread(target=self._run, args=(work,), name="scf-task", daemon=True).start()

    @property
    def is_noticeable(self) -> bool:
        """Quicker work is over before a notice could be read."""
        return time.monotonic() - self.began > _NOTICE_SECONDS

    def wait(self, seconds: float) -> None:
        wait([self._future], max(seconds, 0))

    def done(self) -> bool:
        return self._future.done()

    def result(self) -> Outcome:
        return self._future.result()

    def cancel(self) -> None:
        self._cancelled = True

    def stop(self) -> None:
        """Ask the work to end early, with what it has. Work that has yet to begin is cancelled."""
        self.is_stopping = True

    def report(self, status: str, share: float | None = None) -> bool:
        """Called by the work: show progress, and go no further if the result is no longer wanted."""
        self.status, self.share = status, share
        self._raise_if_cancelled()
        return self.is_stopping

    def heavy(self, function: Callable[..., Value], *arguments: Any) -> Value:
        """Call a module's function with these arguments and a `Report`: in a worker, if the server has them."""
        places, status = _WORKER_PLACES if WORKERS.are_enabled else _THREAD_PLACES, self.status
        while not places.acquire(timeout=0.2):
            if self.report("Waiting for the server"):
                raise CancelledError
        try:
            self.report(status)
            if not WORKERS.are_enabled:
                return function(*arguments, self.report)
            value: Value = WORKERS.run(Call(function, arguments), self._account, self.report, self._raise_if_cancelled)
            return value
        finally:
            places.release()

    def _raise_if_cancelled(self) -> None:
        if self._cancelled:
            raise CancelledError

    def _run(self, work: Callable[["BackgroundTask[Any]"], Outcome]) -> None:
        try:
            self._future.set_result(work(self))
        except Exception as error:
            self._future.set_exception(error)
        finally:
            del _UNDER_WAY[self._future]


@atexit.register
def _end_all() -> None:
    """Python kills a daemon thread as it exits, and one that is inside matplotlib then aborts the process."""
    tasks = _UNDER_WAY.copy()
    for task in tasks.values():
        task.cancel()
    wait(tasks, _EXIT_SECONDS)
