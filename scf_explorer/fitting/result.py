"""The network, the settings and the chains of a run."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.chain.snapshot import Snapshot
from sampler.model.model import Model
from sampler.posterior.analysis import Analysis
from sampler.posterior.diagnostics import Diagnostics
from sampler.posterior.draws import relabelled_draws
from sampler.posterior.evidence import Evidence
from sampler.posterior.level import Level
from sampler.posterior.partitions import Partitions
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import Check
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import Agreement, agreement
from scf_explorer.fitting.density_table import density_columns, density_rows
from scf_explorer.fitting.given_labels import column_names, label_names
from scf_explorer.fitting.numpy_versions import INSTALLED, with_installed
from scf_explorer.fitting.partitions import GivenPartition, labels_by_name, read_partition, with_warnings
from scf_explorer.fitting.settings import Settings
from scf_explorer.fitting.view import FINEST, PastState, View
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The data of a run, which the page, figures and files read. Users get it as a `Run`, which can make those."""

    network: Network
    settings: Settings
    analysis: Analysis
    sampling_seconds: float = 0.0
    interrupted: bool = False
    steered: bool = False
    """Changed by hand on the page, so that its seed no longer replays it."""
    view: View = field(default_factory=View)
    numpy_versions: tuple[str, ...] = (INSTALLED,)
    """Those that sampled it, in order. It is empty for a run from a file that does not say."""

    @property
    def model(self) -> Model:
        return self.analysis.model

    @property
    def snapshots(self) -> tuple[Snapshot, ...]:
        return self.analysis.snapshots

    @property
    def posterior(self) -> Posterior:
        return self.analysis.posterior

    @property
    def diagnostics(self) -> Diagnostics:
        return self.analysis.diagnostics

    @property
    def level(self) -> Level:
        """The estimate, or the level that the view asks for."""
        return self.analysis.level(self.view.level)

    @property
    def shown_partitions(self) -> Partitions:
        """The sample that the partition shown stands for."""
        return self.posterior if self.view.showing == "state" else self.level.source

    @property
    def shows_communities(self) -> bool:
        """And not the model's own clusters, as a state does."""
        return self.view.showing == "estimate" and self.analysis.communities is not None

    @property
    def shown_state(self) -> PastState | Snapshot:
        return self.view.past or self.snapshots[0]

    @property
    def predictive_checks(self) -> dict[str, Check]:
        """The degree spread and clustering coefficient, beside those of networks drawn from the fit."""
        return self.analysis.predictive_checks

    @property
    def log_evidence(self) -> Evidence:
        """The log probability of the ties under the model: `log` ± `error` where it can be estimated, and `at_least`.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> evidence = scf.fit("sampson", seed=1).log_evidence
        >>> round(evidence.log), evidence.at_least <= evidence.log
        (-100, True)
        """
        return self.analysis.evidence

    @property
    def sweeps(self) -> int:
        """The length of the shortest chain."""
        return min(snapshot.sweeps for snapshot in self.snapshots)

    @property
    def k(self) -> dict[int, float]:
        """The share of states with each number of clusters, empty ones counted, as in the paper."""
        return dict(self.posterior.k)

    @property
    def k_nonempty(self) -> dict[int, float]:
        """The share of states with each number of non-empty clusters."""
        return dict(self.posterior.k_nonempty)

    @property
    def k_reported(self) -> dict[int, float]:
        """The share of states with each number of communities or, where the model's own are reported, of clusters."""
        return dict(self.analysis.reported.k_nonempty)

    @property
    def communities(self) -> list[set[Hashable]]:
        """The estimate, as sets of the graph's own nodes. Beside communities, nodes with no tie are one more set."""
        return self._node_sets(self.level.labels)

    @property
    def finest(self) -> list[set[Hashable]]:
        """The model's own clusters, of which the communities are made."""
        return self._node_sets(self.analysis.finest.estimate)

    @property
    def reliable(self) -> bool:
        """Whether another seed would report nearly the same clusters."""
        return self.analysis.reliable

    def communities_at(self, level: int | str) -> list[set[Hashable]]:
        """The finest estimate merged down to `level` clusters, as sets of the graph's own nodes.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> run = scf.fit("sampson", sweeps=1000, seed=1)
        >>> [len(nodes) for nodes in run.communities], [len(nodes) for nodes in run.communities_at(2)]
        ([7, 4, 7], [11, 7])
        """
        return self._node_sets(self.at_level(level).level.labels)

    @property
    def stable_nodes(self) -> set[Hashable]:
        """The nodes that all the chains place as the estimate does."""
        return {self.network.nodes[node] for node in np.flatnonzero(self.analysis.stability.placed_alike)}

    @property
    def converged(self) -> bool | None:
        """None for a single chain that shows no fault."""
        return self.diagnostics.converged

    @property
    def membership(self) -> "DataFrame":
        """Nodes by clusters: column i is `communities[i]`; any further ones occur only in other states.

        With known labels, the columns are named by those, and the others "cluster 3" and so on.
        """
        table = self._node_table(self.level.membership.toarray(), square=False)
        if self.settings.known is None:
            return table
        names = self.label_names(self.level.labels)
        return table.set_axis(column_names(names + [""] * (table.shape[1] - len(names))), axis=1)

    def label_names(self, labels: Labels) -> list[str]:
        """For each of these clusters, the known label that it holds, if any."""
        return label_names(self.network, self.settings, labels)

    @property
    def co_clustering(self) -> "DataFrame":
        """Nodes by nodes: the probability of sharing a cluster. This takes 8 N² bytes."""
        each_alone = np.arange(self.network.node_count, dtype=np.int32)
        together = self.level.source.co_clustering(each_alone)
        np.fill_diagonal(together, 1.0)
        return self._node_table(together, square=True)

    @property
    def block_densities(self) -> "DataFrame":
        """A row for each block of the estimate: its mean density, 95% credible interval and observed density."""
        import pandas as pd

        return pd.DataFrame(density_columns(self.level.densities, self.network.directed))

    @property
    def samples(self) -> Labels:
        """The kept states, as chains × draws × nodes, with nodes in the order of `membership`.

        They are relabelled to agree with the estimate, so label i stands for `communities[i]`. Warm-up is left out, as
        is any chain that the verdict sets aside.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> run = scf.fit("sampson", sweeps=1000, warmup=200, seed=1)
        >>> run.samples.shape
        (4, 800, 18)
        """
        return self.require_states().level.renamed(relabelled_draws(self.level.source))

    def require_states(self) -> Self:
        if not self.posterior.states:
            raise InputError("the run has not finished a sweep, so it has no draws; `resume` it first")
        return self

    def density_rows(self) -> list[dict[str, Any]]:
        return density_rows(self.level.densities, self.network.directed)

    def viewed(self, view: View) -> Self:
        """The same run seen another way. The two share their analysis, so nothing is computed twice."""
        return replace(self, view=view)

    def seen(self, **changes: Any) -> Self:
        """The same run, with these changes to its view."""
        return self.viewed(replace(self.view, **changes))

    def at_level(self, level: int | str) -> Self:
        """The same run, seen at the level with so many clusters, or at the finest."""
        count = self.analysis.finest.count
        clusters = count if isinstance(level, str) and level == FINEST else level
        if isinstance(clusters, bool) or not isinstance(clusters, Integral) or not 1 <= int(clusters) <= count:
            allowed = f"a whole number from 1 to {count:,}" if count > 1 else "1"
            raise InputError(
                f"level must be {FINEST} or {allowed}, since the finest estimate has {counted(count, 'cluster')}, "
                f"not {repr(level)[:60]}"
            )
        return self.seen(showing="estimate", level=int(clusters))

    def reporting(self, level: int | str | None) -> Self:
        """As `fit` gives it for a level. At the finest, the histogram and the verdict are of those clusters too."""
        if level == FINEST:
            return replace(self, analysis=self.analysis.as_finest())
        return self if level is None else self.at_level(level)

    def with_chains(self, snapshots: Sequence[Snapshot], **changes: Any) -> Self:
        before, after = ([(chain.sweeps, chain.position) for chain in chains] for chains in (self.snapshots, snapshots))
        versions = self.numpy_versions if after == before else with_installed(self.numpy_versions)
        return replace(self, analysis=Analysis(self.model, snapshots), numpy_versions=versions, **changes)

    def compare(self, other: Any) -> Agreement:
        """The estimate's agreement with another partition.

        That is a known grouping's name, a run, a list of sets of nodes, a dict or Series from node to label, or a
        sequence of labels in node order.
        """
        given = with_warnings(self.network, given_partition(self.network, other), depth=1)
        return agreement(self.network, self.level.labels, given.labels)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.settings.title} on {self.network.name}, "
            f"{counted(len(self.communities), 'cluster')}, {len(self.snapshots)} × {self.sweeps:,} sweeps>"
        )

    def _node_sets(self, labels: Labels) -> list[set[Hashable]]:
        return [{self.network.nodes[node] for node in nodes} for nodes in members_of(labels)]

    def _node_table(self, values: Floats, square: bool) -> "DataFrame":
        import pandas as pd

        nodes = pd.Index(self.network.nodes, tupleize_cols=False, name="node")
        return pd.DataFrame(values, index=nodes, columns=nodes if square else None, copy=False)


def given_partition(network: Network, given: Any) -> GivenPartition:
    """As `read_partition`, and a run stands for its estimate."""
    if not isinstance(given, Result):
        return read_partition(network, given)
    estimate = given.level.labels
    return GivenPartition(labels_by_name(network, given.network, estimate), list(range(estimate.max() + 1)))


def members_of(labels: Labels) -> list[list[int]]:
    """The nodes of each cluster of a canonical labelling."""
    order = np.argsort(labels, kind="stable")
    return [nodes.tolist() for nodes in np.split(order, np.cumsum(np.bincount(labels))[:-1])]
