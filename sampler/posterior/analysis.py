"""The one owner of everything that is computed from a set of chains."""

from collections.abc import Sequence
from typing import NamedTuple

from sampler.arrays import Labels
from sampler.chain.snapshot import Snapshot
from sampler.lazy import lazy
from sampler.model.dyads import NO_DYADS
from sampler.model.model import Model, reports_communities
from sampler.posterior.communities import Communities
from sampler.posterior.diagnostics import Diagnostics, diagnose
from sampler.posterior.evidence import Evidence, evidence_of
from sampler.posterior.level import Level
from sampler.posterior.merges import Merge, carried_over, merge_tree
from sampler.posterior.modes import lesser_chains
from sampler.posterior.partitions import Partitions
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import Check, predictive_checks
from sampler.posterior.stability import Stability, stability_of
from sampler.posterior.structure import Finding, finding_of
from sampler.posterior.tie_chances import TieChances
from sampler.state.labels import main_overlaps


class Given(NamedTuple):
    """What was found before, such as for the same chains a moment ago, and need not be sought again."""

    finest: Labels | None = None
    finding: Finding | None = None
    merges: list[Merge] | None = None
    communities: Communities | None = None
    reported: Labels | None = None
    """The estimate of the communities, where only that is known."""


class Analysis:
    """Each part is computed when first asked for, and then serves everyone."""

    def __init__(self, model: Model, snapshots: Sequence[Snapshot], given: Given | None = None) -> None:
        self.model, self.snapshots, self._given = model, tuple(snapshots), given or Given()
        self.set_aside = lesser_chains(model, snapshots)
        """The chains that are left out for being in lesser modes, and how many nats of mass each lacks."""
        self._kept = [chain for index, chain in enumerate(snapshots) if index not in self.set_aside]
        self.posterior = Posterior(model, self._kept, self._given.finest)
        """The model's own."""
        self._levels: dict[int, Level] = {}

    @lazy
    def communities(self) -> Communities | None:
        if not reports_communities(self.model):
            return None
        return self._given.communities or Communities(self.posterior, self._given.reported)

    @property
    def reported(self) -> Partitions:
        return self.communities or self.posterior

    @lazy
    def finest(self) -> Posterior:
        """The model's own, with an estimate whose clusters each lie in one community."""
        if not self.communities or self._given.finest is not None:
            return self.posterior
        return Posterior(self.model, self._kept, self.communities.nested(self.posterior))

    def as_finest(self) -> "Analysis":
        """The same chains, reporting the finest estimate."""
        if not self.communities:
            return self
        given = Given(self.finest.estimate, merges=self.merges)
        return Analysis(self.model._replace(dyads=NO_DYADS), self.snapshots, given)

    @lazy
    def diagnostics(self) -> Diagnostics:
        return diagnose(self.model, self._kept, len(self.set_aside))

    @lazy
    def stability(self) -> Stability:
        """Of what is reported. Every chain has a say, even one that is warming up or in a lesser mode."""
        count = len(self.snapshots)
        if count == 1 or (self.communities and len(self.posterior.draws) == count):
            return stability_of(self.reported)
        alone = [Posterior(self.model, [chain]) for chain in self.snapshots]
        opinions = [Communities(chain, share=1 / count) if self.communities else chain for chain in alone]
        return stability_of(self.reported, [each.estimate for each in opinions])

    @property
    def reliable(self) -> bool:
        """Another seed would report nearly the same clusters. One chain cannot tell."""
        if self.diagnostics.converged and not self.communities:
            return True
        # Communities settle long before the finer clusters stop climbing.
        if len(self.snapshots) == 1 or (all(chain.warming_up for chain in self.snapshots) and not self.communities):
            return False
        return not self.diagnostics.trapped and self.stability.is_reliable

    @lazy
    def evidence(self) -> Evidence:
        return evidence_of(self.posterior, self.diagnostics, self.snapshots[0].searched)

    @lazy
    def finding(self) -> Finding:
        if self.communities:
            return "communities" if self.communities.count > 1 else "none"
        return self._given.finding or finding_of(self.model, self.posterior.estimate)

    @lazy
    def merges(self) -> list[Merge]:
        """From the finest estimate, by way of what is reported, down to one cluster."""
        finest = self.finest.estimate
        return self._given.merges or merge_tree(self.model, finest, main_overlaps(finest, self.reported.estimate))

    @property
    def reported_merges(self) -> list[Merge]:
        return carried_over(self.merges, self.finest.estimate, self.reported.estimate)

    def take_merges(self, merges: list[Merge]) -> None:
        """Those that were found for an equal estimate, which spares finding them again."""
        self._given = self._given._replace(merges=merges)

    def level(self, clusters: int | None = None) -> Level:
        """What is reported, or else the level with so many clusters."""
        reported = self.reported
        clusters = clusters or reported.count
        if clusters not in self._levels:
            if clusters > reported.count:
                self._levels[clusters] = Level(self.finest, self.merges[: self.finest.count - clusters])
            else:
                made = reported.count - clusters
                self._levels[clusters] = Level(reported, self.reported_merges[:made] if made else [])
        return self._levels[clusters]

    @lazy
    def predictive_checks(self) -> dict[str, Check]:
        return predictive_checks(self.posterior)

    @lazy
    def tie_chances(self) -> TieChances:
        return TieChances(self.posterior)
