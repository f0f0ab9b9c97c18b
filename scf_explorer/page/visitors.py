"""Who is using the server."""

import time
import weakref

from scf_explorer.page.pace import Pace

_SHORTEST_FRAME_SECONDS, _FRAME_SECONDS_PER_WATCHER = 0.05, 0.011
# A frame is new only if its chains have had a turn since the last, so turns shorten as the queue grows.
_LONGEST_TURN_SECONDS, _ROUND_SECONDS = 0.02, 0.06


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

    def share_out(self, own: Pace) -> None:
        """The more tabs are running, the fewer frames and the shorter turns each gets."""
        recently = time.monotonic() - 1.5
        running = sum(pace.rate > 0 and pace.seen > recently for pace in self._paces.values())
        own.frame_seconds = max(_SHORTEST_FRAME_SECONDS, _FRAME_SECONDS_PER_WATCHER * running)
        own.turn_seconds = min(_LONGEST_TURN_SECONDS, _ROUND_SECONDS / max(running, 1))


VISITORS = Visitors()
