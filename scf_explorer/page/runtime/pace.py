"""How fast one tab's chains go. The page writes it, and the sampling threads read it."""

import math
import time
from dataclasses import dataclass

UNWATCHED_SECONDS = 3.0
FULL_SPEED = 100.0
SHORTEST_FRAME_SECONDS, LONGEST_TURN_SECONDS = 0.04, 0.02
_SLOWEST_RATE, _DECADES = 2.0, 5.5
_OPENING_SPEED, _OPENING_HOLD, _OPENING_SECONDS = 24.0, 2.0, 7.0


def moves_per_second(speed: float) -> float:
    """The rate for a position of the speed slider."""
    return math.inf if speed >= FULL_SPEED else float(_SLOWEST_RATE * 10 ** (_DECADES * speed / FULL_SPEED))


def opening_speed(seconds: float) -> float:
    """A run opens slowly enough to follow, and then gathers speed."""
    share = max(seconds - _OPENING_HOLD, 0.0) / (_OPENING_SECONDS - _OPENING_HOLD)
    return min(_OPENING_SPEED + (FULL_SPEED - _OPENING_SPEED) * share**1.5, FULL_SPEED)


@dataclass
class Pace:
    rate: float = 0.0
    """Moves a second; zero while paused."""
    frame_seconds: float = SHORTEST_FRAME_SECONDS
    turn_seconds: float = LONGEST_TURN_SECONDS
    slot: float = 0.0
    """When the browser is to ask for its next frame."""
    seen: float = 0.0
    """When the browser last asked for a frame. A hidden or closed tab stops asking."""

    @property
    def watched(self) -> bool:
        return time.monotonic() - self.seen < UNWATCHED_SECONDS
