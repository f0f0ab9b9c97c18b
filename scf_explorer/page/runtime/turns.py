"""Whose workers run just now: those of the visitors who have had the least time."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from scf_explorer.page.runtime.pool import Account

# A newcomer is this far ahead of the others, which is enough to finish most short work in one go.
_HEAD_START_SECONDS = 1.0


@dataclass(eq=False)
class Claim:
    account: Account
    seconds: float = 0.0
    running_since: float | None = None


class Turns:
    def __init__(self, places: Callable[[], int]) -> None:
        self._places, self._lock = places, threading.Lock()
        self._claims: list[Claim] = []

    @contextmanager
    def claim(self, account: Account) -> Iterator[Claim]:
        with self._lock:
            if not any(claim.account is account for claim in self._claims):
                least = min((claim.account.worker_seconds for claim in self._claims), default=0.0)
                account.worker_seconds = least - _HEAD_START_SECONDS
            self._claims.append(own := Claim(account))
        try:
            yield own
        finally:
            with self._lock:
                self._claims.remove(own)

    def may_run(self, own: Claim) -> bool:
        """Asked many times a second. It charges for the time since it last said yes."""
        with self._lock:
            now = time.monotonic()
            if own.running_since is not None:
                own.seconds += now - own.running_since
                own.account.worker_seconds += now - own.running_since
            in_order = sorted(self._claims, key=lambda claim: (claim.account.worker_seconds, claim.seconds))
            own.running_since = now if own in in_order[: self._places()] else None
            return own.running_since is not None
