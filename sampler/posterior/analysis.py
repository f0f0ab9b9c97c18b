"""The one owner of everything that is computed from a set of chains."""

from collections.abc import Sequence

from sampler.arrays import Labels
from sampler.chain.snapshot import Snapshot
from sampler.lazy import lazy
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.posterior.block_densities import Intervals, credible_intervals
from sampler.posterior.diagnostics import Diagnostics, diagnose
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import Check, predictive_checks


class Analysis:
    """Each part is computed when first asked for, and then serves everyone. `estimate` is as for `Posterior`."""

    def __init__(self, model: Model, snapshots: Sequence[Snapshot], estimate: Labels | None = None) -> None:
        self.model, self.snapshots = model, tuple(snapshots)
        self.posterior = Posterior(model, snapshots, estimate)

    @lazy
    def diagnostics(self) -> Diagnostics:
        return diagnose(self.model, self.snapshots)

    @lazy
    def density_intervals(self) -> Intervals:
        return credible_intervals(Partition(self.model, self.posterior.estimate))

    @lazy
    def predictive_checks(self) -> dict[str, Check]:
        return predictive_checks(self.posterior)
