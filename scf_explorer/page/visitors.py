"""Who is using the server, and how its time is shared among them."""

import time
import weakref

from scf_explorer.page.pace import LONGEST_TURN_SECONDS, SHORTEST_FRAME_SECONDS, Pace

# Frames for all tabs together are this far apart, which leaves the server's thread time for clicks.
_FRAME_SPACING = 0.0135
# A frame is new only if its chains have had a turn since the last, so turns shorten as the queue grows.
_ROUND_SECONDS = 0.06


class Visitors:
    """Only the server's thread uses this."""

    def __init__(self) -> None:
        self._paces: weakref.WeakValueDictionary[int, Pace] = weakref.WeakValueDictionary()
        self._last_slot = 0.0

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
        own.frame_seconds = max(SHORTEST_FRAME_SECONDS, _FRAME_SPACING * running)
        own.turn_seconds = min(LONGEST_TURN_SECONDS, _ROUND_SECONDS / max(running, 1))

    def wait_for_slot(self, own: Pace) -> float:
        """The seconds until a tab's next frame. Tabs take turns, or they would all ask at once."""
        now = time.monotonic()
        if own.slot < now + _FRAME_SPACING:
            own.slot = self._last_slot = max(self._last_slot + _FRAME_SPACING, now + SHORTEST_FRAME_SECONDS)
        return own.slot - now


VISITORS = Visitors()
