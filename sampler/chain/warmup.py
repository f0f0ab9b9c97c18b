"""When the summaries begin. The rule reads only the chain so far, so cutting a run up changes nothing."""

from dataclasses import dataclass, replace

from sampler.arrays import Floats

_FIRST_CHECK = 8
# A rise this far beyond the chain's own scatter is a better mode found late, not a fluctuation.
_LATE_RISE_NATS = 15.0
_LATE_RISE_DEVIATIONS = 4.0


@dataclass(frozen=True)
class Warmup:
    """The chain is checked each time its length doubles, and until warm-up ends each window starts afresh.

    Without a `requested` length, warm-up ends once a window's log posterior is no higher than the last
    one's, and that window is the first to count. It begins again if the chain later climbs far higher.
    """

    requested: int | None
    shortest: int
    next_check: int
    window_start: int = 0
    """The number of sweeps left out of the summaries."""
    previous_level: float | None = None
    ended: bool = False

    @classmethod
    def begin(cls, node_count: int, requested: int | None) -> "Warmup":
        # Sweeps of a small network cost nothing, and a plateau there says little.
        shortest = min(max(20_000 // node_count, 2 * _FIRST_CHECK), 512)
        return cls(requested, shortest, min(_FIRST_CHECK, requested or _FIRST_CHECK), ended=requested == 0)

    def after_check(self, log_posteriors: Floats) -> "Warmup":
        """Judge the window that ends at `next_check`."""
        sweeps, level = self.next_check, float(log_posteriors.mean())
        going_on = replace(self, next_check=2 * sweeps)
        afresh = replace(going_on, window_start=sweeps, previous_level=level, ended=False)
        if self.requested is not None:
            if sweeps < self.requested:
                return replace(afresh, next_check=min(2 * sweeps, self.requested))
            return going_on if self.ended else replace(afresh, ended=True)
        eighth = max(len(log_posteriors) // 8, 2)
        early, late = log_posteriors[:eighth], log_posteriors[-eighth:]
        if late.mean() - early.mean() > _LATE_RISE_NATS + _LATE_RISE_DEVIATIONS * late.std():
            return afresh
        flat = self.previous_level is not None and level - self.previous_level <= log_posteriors.std() / 2
        return replace(going_on, ended=True) if self.ended or (flat and sweeps >= self.shortest) else afresh
