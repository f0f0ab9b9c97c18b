"""A time limit that no setting of a clock can move."""

import math
import time


class Deadline:
    """So many seconds from now. It pickles as the time that is left, since another machine's clock is its own."""

    def __init__(self, seconds: float) -> None:
        self._due = time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        """Negative once it has passed."""
        return self._due - time.monotonic()

    @property
    def has_passed(self) -> bool:
        return self.seconds_left <= 0

    def expire(self) -> None:
        """Work on this machine that watches it then ends early."""
        self._due = -math.inf

    def __reduce__(self) -> tuple[type["Deadline"], tuple[float]]:
        return Deadline, (self.seconds_left,)


NEVER = Deadline(math.inf)
