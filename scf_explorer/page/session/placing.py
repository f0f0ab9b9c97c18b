"""One side's layout by cluster. It holds still while the chain runs, unless the estimate moves far from it."""

from sampler.arrays import Floats, Labels
from sampler.posterior.agreement import differing_nodes
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import homes_beside
from scf_explorer.fitting.result import Result

# Shares of the nodes. Past the first they are seated again, and past the second the discs are arranged afresh.
_STRAYS, _UPHEAVAL = 0.08, 0.3


def _drift(then: Labels, now: Labels) -> float:
    return len(differing_nodes(then, now)) / len(now)


class Placing:
    def __init__(self) -> None:
        self._homes: tuple[Labels, Floats | None, Floats] | None = None
        self._placed: Arrangement | None = None
        self.homes_made = 0

    def homes(self, run: Result, leading: Floats | None) -> Floats:
        """`leading` are the other side's, if this one follows it."""
        estimate = run.analysis.reported.estimate
        if not self._homes or self._homes[1] is not leading or _drift(self._homes[0], estimate) > _UPHEAVAL:
            shown, self.homes_made = Arrangement(run), self.homes_made + 1
            self._homes = (estimate, leading, shown.homes if leading is None else homes_beside(shown, leading))
        return self._homes[2]

    def placed(self, shown: Arrangement, running: bool) -> Arrangement:
        """The arrangement whose discs the nodes are in. At rest it is the one that a figure has."""
        now, then = shown.steady, self._placed
        if then and running and then.homes is now.homes and then.run.view.level == now.run.view.level:
            now = then if _drift(then.labels, now.labels) <= _STRAYS else now
        self._placed = now
        return now
