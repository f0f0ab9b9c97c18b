"""When a fit with no set length asks for a verdict, and when it stops."""

import math

from sampler.model.model import Model
from sampler.model.prior import prior_kind_of
from sampler.posterior.analysis import Analysis
from sampler.posterior.diagnostics import MAX_DISAGREEMENT, MIN_ESS
from sampler.search.effort import chain_work
from scf_explorer.fitting.settings import SMALL_NETWORK

_DOUBLINGS, _PATIENT_DOUBLINGS = 4, 6
_FIRST_UPDATES, _MOST_FIRST_SWEEPS = 175_000, 5000
# Each chain's work, in the units of `chain_work`, up to its first verdict.
_FIRST_WORK, _FEWEST_SWEEPS = 7e5, 32
_USUAL_DOUBLINGS = 2
# With fewer sweeps than this to the first verdict, R-hat is seldom worth waiting for.
_LONG = 256
_NEARLY_ALL = 0.98


class Stopping:
    """It reads only the chains, and never the clock, so a seed always gives the same length."""

    def __init__(self, model: Model, cluster_count: int) -> None:
        """`cluster_count` is that of the first chain. `lengths` are the sweeps at which to judge, up to the cap."""
        node_count = model.graph.node_count
        self._is_patient = node_count <= SMALL_NETWORK and not prior_kind_of(model).LEARNS
        if self._is_patient:
            first = min(_FIRST_UPDATES // node_count, _MOST_FIRST_SWEEPS)
            self.lengths = [first << doubling for doubling in range(_PATIENT_DOUBLINGS + 1)]
        else:
            affordable = min(_FIRST_WORK / chain_work(model, cluster_count), _MOST_FIRST_SWEEPS)
            # Warm-up can end only at a power of two.
            first = max(1 << int(math.log2(max(affordable, 1))), _FEWEST_SWEEPS)
            self.lengths = [first << doubling for doubling in range(_DOUBLINGS + 1)]

    def is_enough(self, analysis: Analysis, doublings: int) -> bool:
        """Converged; or else too large to converge, and more sampling no longer changes the answer."""
        found = analysis.diagnostics
        if found.converged is not False:
            return True
        # Finer clusters may wander for ever, while their communities hold still.
        if analysis.communities and analysis.reliable:
            return True
        if self._is_patient:
            return False
        if analysis.posterior.top_partitions[0].share >= _NEARLY_ALL and not found.warming_up and not found.set_aside:
            return True
        hoped_ess = min(found.ess.values()) * 2 ** max(_USUAL_DOUBLINGS - doublings, 1)
        if self.lengths[0] >= _LONG and hoped_ess >= MIN_ESS and found.disagreement <= 2 * MAX_DISAGREEMENT:
            return False
        if doublings >= _USUAL_DOUBLINGS:
            return True
        return analysis.stability.is_steady and analysis.stability.share >= _NEARLY_ALL
