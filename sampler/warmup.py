"""When the summaries begin. The rule reads only the chain so far, so it is the same however a run is cut up."""

from dataclasses import dataclass, replace

from sampler.arrays import Floats

_FIRST_WINDOW = 8


@dataclass(frozen=True)
class Warmup:
    """Warm-up runs in windows that double in length, each summarised afresh.

    Without a `requested` length, it ends once a window's log posterior is no higher than the last one's.
    That window is then the first to count.
    """

    requested: int | None
    shortest: int
    origin: int = 0
    """The sweep at which the chain started, or was last given a state by hand."""
    window_start: int = 0
    previous_level: float | None = None
    ended: bool = False

    @classmethod
    def begin(cls, node_count: int, requested: int | None, origin: int = 0) -> "Warmup":
        # Sweeps of a small network cost nothing, and a plateau there says little.
        shortest = min(max(20_000 // node_count, 2 * _FIRST_WINDOW), 512)
        return cls(requested, shortest, origin, origin, ended=requested == 0)

    @property
    def window_end(self) -> int:
        length = max(2 * (self.window_start - self.origin), _FIRST_WINDOW)
        return self.origin + (length if self.requested is None else min(length, self.requested))

    def after_window(self, log_posteriors: Floats) -> "Warmup":
        level, elapsed = float(log_posteriors.mean()), self.window_end - self.origin
        if self.requested is not None:
            return replace(self, window_start=self.window_end, ended=elapsed == self.requested)
        flat = self.previous_level is not None and level - self.previous_level <= log_posteriors.std() / 2
        if flat and elapsed >= self.shortest:
            return replace(self, ended=True)
        return replace(self, window_start=self.window_end, previous_level=level)
