"""Who is using the server, and how its time is shared among them."""

import math
import time
import weakref

from scf_explorer.page.runtime.pace import LONGEST_TURN_SECONDS, SHORTEST_FRAME_SECONDS, Pace

# Frames for all tabs together are this far apart, or more if they would leave the server's thread no time for clicks.
_LEAST_SPACING, _SPACING_PER_COST = 0.012, 1.7
# A frame is new only if both its chains have had a turn since the last, and they may have only half a core.
_TURNS_PER_SPACING = 4
_FRAMES_AVERAGED = 50


class Visitors:
    """Only the server's thread changes this."""

    def __init__(self) -> None:
        self._paces: weakref.WeakValueDictionary[int, Pace] = weakref.WeakValueDictionary()
        self._last_slot = self._frame_cost = 0.0
        self.is_crowded = False

    @property
    def _spacing(self) -> float:
        return max(_LEAST_SPACING, _SPACING_PER_COST * self._frame_cost)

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
        self.is_crowded = running > 2
        own.frame_seconds = max(SHORTEST_FRAME_SECONDS, self._spacing * running)
        own.turn_seconds = min(
            LONGEST_TURN_SECONDS, self._spacing / _TURNS_PER_SPACING if self.is_crowded else math.inf
        )

    def wait_for_slot(self, own: Pace) -> float:
        """The seconds until a tab's next frame. Tabs take turns, or they would all ask at once."""
        now = time.monotonic()
        self._frame_cost += (now - own.seen - self._frame_cost) / _FRAMES_AVERAGED
        if own.slot < now + self._spacing:
            own.slot = self._last_slot = max(self._last_slot + self._spacing, now + SHORTEST_FRAME_SECONDS)
        return own.slot - now


VISITORS = Visitors()
