"""Stop many fits at once, each as Ctrl-C would."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import suppress
from typing import Any


def _pass_on(inner: Future[Any], outer: Future[Any]) -> None:
    # The outer one may have been cancelled, or stopped, in the meantime.
    with suppress(InvalidStateError):
        if inner.cancelled():
            outer.set_exception(KeyboardInterrupt())
        elif error := inner.exception():
            outer.set_exception(error)
        else:
            outer.set_result(inner.result())


class Stoppable(Executor):
    """Hands work to another executor. After `stop`, all that is unfinished raises `KeyboardInterrupt` at once."""

    def __init__(self, executor: Executor) -> None:
        self._executor, self._lock = executor, threading.Lock()
        self._pending: set[Future[Any]] = set()
        self.is_stopped = False
        if hasattr(executor, "turn_seconds"):
            self.turn_seconds = executor.turn_seconds

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        outer: Future[Any] = Future()
        with self._lock:
            if self.is_stopped:
                outer.set_exception(KeyboardInterrupt())
                return outer
            inner = self._executor.submit(work, *arguments, **keywords)
            self._pending.add(outer)
        outer.add_done_callback(lambda _: self._forget(outer, inner))
        inner.add_done_callback(lambda _: _pass_on(inner, outer))
        return outer

    def _forget(self, outer: Future[Any], inner: Future[Any]) -> None:
        inner.cancel()
        with self._lock:
            self._pending.discard(outer)

    def stop(self) -> None:
        with self._lock:
            self.is_stopped, pending = True, list(self._pending)
        for outer in pending:
            with suppress(InvalidStateError):
                outer.set_exception(KeyboardInterrupt())
