"""Who is using the server."""

import time
import weakref

from scf_explorer.page.pace import Pace

_SHORTEST_FRAME_SECONDS, _FRAME_SECONDS_PER_WATCHER = 0.05, 0.012


class Visitors:
    """Only the server's thread uses this."""

    def __init__(self) -> None:
        self._paces: weakref.WeakValueDictionary[int, Pace] = weakref.WeakValueDictionary()

    def __len__(self) -> int:
        return len(self._paces)

    def enter(self, pace: Pace) -> None:
        self._paces[id(pace)] = pace

    def leave(self, pace: Pace) -> None:
        self._paces.pop(id(pace), None)

    def frame_seconds(self) -> float:
        """The time between one tab's frames: the more are running, the fewer frames each gets."""
        recently = time.monotonic() - 1.5
        running = sum(pace.rate > 0 and pace.seen > recently for pace in self._paces.values())
        return max(_SHORTEST_FRAME_SECONDS, _FRAME_SECONDS_PER_WATCHER * running)


VISITORS = Visitors()
