"""The sampling threads that all visitors share.

Work comes in short turns, and the visitor who has had the least processor time goes next. Threads start when
there is work and end when there is none.
"""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from scf_explorer.fitting.sampling import usable_cores

Turn = Callable[[], float | None]
"""Does a little work, and returns the seconds until it wants another turn, or None for no more."""

_IDLE_SECONDS = 1.0
# A newcomer, or a visitor back from a pause, is at most this far ahead of the others.
_HEAD_START_SECONDS = 0.05


class Account:
    """One visitor's use of the pool, and of the workers."""

    seconds = worker_seconds = 0.0


@dataclass
class _Entry:
    account: Account
    due: float
    urgent: bool
    running: bool = False

    @property
    def rank(self) -> tuple[bool, float, float]:
        return not self.urgent, self.account.seconds, self.due


class Pool:
    def __init__(self, workers: int) -> None:
        self._workers, self._threads = workers, 0
        self._entries: dict[Turn, _Entry] = {}
        self._changed = threading.Condition()
        self._level = 0.0

    def wake(self, turn: Turn, account: Account, delay: float = 0.0, urgent: bool = False) -> None:
        """Give `turn` a turn after `delay` at the latest. It never runs in two threads at once.

        Urgent turns, which someone is waiting to see, go before sampling and are not charged.
        """
        with self._changed:
            entry = self._entries.setdefault(turn, _Entry(account, math.inf, urgent))
            entry.due, entry.urgent = min(entry.due, time.monotonic() + delay), urgent or entry.urgent
            account.seconds = max(account.seconds, self._level - _HEAD_START_SECONDS)
            if self._threads < min(self._workers, len(self._entries)):
                self._threads += 1
                threading.Thread(target=self._work, name="scf-pool", daemon=True).start()
            self._changed.notify()

    def _next(self) -> Turn | None:
        idle_since = time.monotonic()
        while True:
            now, entries = time.monotonic(), self._entries
            waiting = {turn: entry for turn, entry in entries.items() if not entry.running}
            # With several visitors, one core is left to the server, or clicks would wait for it.
            crowded = len({id(entry.account) for entry in entries.values()}) > 2
            full = crowded and len(entries) - len(waiting) >= max(self._workers - 1, 1)
            due = [turn for turn, entry in waiting.items() if entry.due <= now and (entry.urgent or not full)]
            if due:
                return min(due, key=lambda turn: entries[turn].rank)
            if not waiting and now - idle_since >= _IDLE_SECONDS:
                return None
            later = (entry.due - now for entry in waiting.values() if entry.due > now)
            self._changed.wait(min([_IDLE_SECONDS, *later]))

    def _work(self) -> None:
        while self._take_turn():
            pass

    def _take_turn(self) -> bool:
        with self._changed:
            turn = self._next()
            if turn is None:
                self._threads -= 1
                return False
            entry = self._entries[turn]
            charged = not entry.urgent
            if charged:
                self._level = max(self._level, entry.account.seconds)
            entry.running, entry.due, entry.urgent = True, math.inf, False
        began = time.thread_time()
        try:
            delay = turn()
        except Exception:
            # The thread is everyone's, so it must outlive one visitor's fault.
            logging.getLogger(__name__).exception("A turn failed")
            delay = None
        with self._changed:
            now = time.monotonic()
            entry.account.seconds += (time.thread_time() - began) * charged
            entry.running, entry.due = False, min(entry.due, math.inf if delay is None else now + delay)
            if entry.due == math.inf:
                del self._entries[turn]
        return True


POOL = Pool(usable_cores())
