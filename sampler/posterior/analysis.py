"""The one owner of everything that is computed from a set of chains."""

from collections.abc import Sequence

from sampler.arrays import Labels
from sampler.chain.snapshot import Snapshot
from sampler.lazy import lazy
from sampler.model.model import Model
from sampler.posterior.diagnostics import Diagnostics, diagnose
from sampler.posterior.evidence import Evidence, evidence_of
from sampler.posterior.level import Level
from sampler.posterior.merges import Merge, merge_tree
from sampler.posterior.modes import lesser_chains
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import Check, predictive_checks
from sampler.posterior.stability import Stability, stability_of
from sampler.posterior.structure import Finding, finding_of
from sampler.posterior.tie_chances import TieChances


class Analysis:
    """Each part is computed when first asked for, and then serves everyone.

    `estimate` is as for `Posterior`, and may come with its `finding` and its `merges`.
    """

    def __init__(
        self,
        model: Model,
        snapshots: Sequence[Snapshot],
        estimate: Labels | None = None,
        finding: Finding | None = None,
        merges: list[Merge] | None = None,
    ) -> None:
        self.model, self.snapshots, self._given_finding = model, tuple(snapshots), finding
        self._given_merges = merges
        self.set_aside = lesser_chains(model, snapshots)
        """The chains that are left out for being in lesser modes, and how many nats of mass each lacks."""
        self._kept = [chain for index, chain in enumerate(snapshots) if index not in self.set_aside]
        self.posterior = Posterior(model, self._kept, estimate)
        self._levels: dict[int, Level] = {}

    @lazy
    def diagnostics(self) -> Diagnostics:
        return diagnose(self.model, self._kept, len(self.set_aside))

    @lazy
    def stability(self) -> Stability:
        return stability_of(self.posterior, self.snapshots)

    @lazy
    def evidence(self) -> Evidence:
        return evidence_of(self.posterior, self.diagnostics, self.snapshots[0].searched)

    @lazy
    def finding(self) -> Finding:
        return self._given_finding or finding_of(self.model, self.posterior.estimate)

    @lazy
    def merges(self) -> list[Merge]:
        return self._given_merges or merge_tree(self.model, self.posterior.estimate)

    def take_merges(self, merges: list[Merge]) -> None:
        """Those that were found for an equal estimate, which spares finding them again."""
        self._given_merges = merges

    def level(self, clusters: int | None = None) -> Level:
        """The estimate, merged down to so many clusters if that is given."""
        made = 0 if clusters is None else int(self.posterior.estimate.max()) + 1 - clusters
        if made not in self._levels:
            self._levels[made] = Level(self.posterior, self.merges[:made] if made else [])
        return self._levels[made]

    @lazy
    def predictive_checks(self) -> dict[str, Check]:
        return predictive_checks(self.posterior)

    @lazy
    def tie_chances(self) -> TieChances:
        return TieChances(self.posterior)
