"""A run: the network, the settings and the chains. The page, the command line and Python all hold this."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.block_densities import Intervals, credible_intervals
from sampler.diagnostics import Diagnostics, diagnose
from sampler.lazy import lazy
from sampler.model import Model
from sampler.partition import Partition
from sampler.posterior import Posterior
from sampler.predictive import Check, predictive_checks
from sampler.snapshot import Snapshot
from scf_explorer.comparison import UNKNOWN, Agreement, agreement, group_labels
from scf_explorer.network import Network
from scf_explorer.sampling import Progress, sample
from scf_explorer.settings import Settings
from scf_explorer.verdict import convergence_verdict
from scf_explorer.view import View

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of `fit`. It never changes; `resume` returns a longer one.

    Examples
    --------
    >>> import scf_explorer as scf
    >>> run = scf.fit("sampson", seed=1)
    >>> sorted(run.communities[1])
    ['Amand', 'Basil', 'Elias', 'Simplicius']
    >>> run.converged
    True
    """

    network: Network
    settings: Settings
    model: Model
    snapshots: tuple[Snapshot, ...]
    sampling_seconds: float = 0.0
    interrupted: bool = False
    steered: bool = False
    """Changed by hand on the page, so that its seed no longer replays it."""
    view: View = field(default_factory=View)

    @lazy
    def posterior(self) -> Posterior:
        return Posterior(self.model, self.snapshots)

    @lazy
    def diagnostics(self) -> Diagnostics:
        return diagnose(self.model, self.snapshots)

    @lazy
    def density_intervals(self) -> Intervals:
        return credible_intervals(Partition(self.model, self.posterior.estimate))

    @lazy
    def predictive_checks(self) -> dict[str, Check]:
        """The degree spread and clustering coefficient, beside those of networks drawn from the fit."""
        return predictive_checks(self.posterior)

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
    def communities(self) -> list[set[Hashable]]:
        """The estimate, as sets of the graph's own nodes."""
        return [{self.network.nodes[node] for node in nodes} for nodes in members_of(self.posterior.estimate)]

    @property
    def converged(self) -> bool | None:
        """None for a single chain that shows no fault."""
        return self.diagnostics.converged

    @property
    def verdict(self) -> str:
        """Whether the chains converged, in a sentence, and what to do if not."""
        return convergence_verdict(self.diagnostics, self.settings)

    @property
    def membership(self) -> "DataFrame":
        """Nodes by clusters: column i is `communities[i]`; any further ones occur only in other states."""
        return self._node_table(self.posterior.membership, square=False)

    @property
    def co_clustering(self) -> "DataFrame":
        """Nodes by nodes: the probability of sharing a cluster. This takes 8 N² bytes."""
        each_alone = np.arange(self.network.node_count, dtype=np.int32)
        together = self.posterior.co_clustering(each_alone)
        np.fill_diagonal(together, 1.0)
        return self._node_table(together, square=True)

    @property
    def block_densities(self) -> "DataFrame":
        """A row for each block of the estimate: its clusters, mean density and 95% credible interval."""
        import pandas as pd

        return pd.DataFrame(self.density_rows())

    def density_rows(self) -> list[dict[str, Any]]:
        count, intervals = len(members_of(self.posterior.estimate)), self.density_intervals._asdict()
        blocks = [(k, m) for k in range(count) for m in range(0 if self.network.directed else k, count)]
        return [{"from": k, "to": m} | {name: float(x[k, m]) for name, x in intervals.items()} for k, m in blocks]

    def viewed(self, view: View) -> "Run":
        """The same run seen another way, keeping whatever has been computed from it."""
        seen = replace(self, view=view)
        vars(seen).update(vars(self) | {"view": view, "posterior": self.posterior})
        return seen

    def compare(self, other: "Run | str | Iterable[Iterable[Hashable]]") -> Agreement:
        """The estimate's agreement with another run's, a known grouping given by name, or sets of nodes."""
        if isinstance(other, str):
            return agreement(self.network, self.posterior.estimate, group_labels(self.network, other))
        theirs: dict[Hashable, int]
        if isinstance(other, Run):
            keys: Sequence[Hashable] = self.network.labels
            theirs = dict(zip(other.network.labels, other.posterior.estimate.tolist(), strict=True))
        else:
            keys, theirs = self.network.nodes, {node: label for label, nodes in enumerate(other) for node in nodes}
        labels = np.array([theirs.get(key, UNKNOWN) for key in keys], np.int32)
        return agreement(self.network, self.posterior.estimate, labels)

    def resume(
        self, sweeps: int | None = None, *, seconds: float | None = None, executor: Executor | None = None
    ) -> "Run":
        """Sample `sweeps` more, or for `seconds`, or until converged, exactly as if it had never stopped."""
        return warn_if_interrupted(resumed(self, replace(self.settings, sweeps=sweeps, seconds=seconds), executor))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole run to one file, which `load` opens. A failed write leaves any old file whole."""
        from scf_explorer.saving import save

        save(self, path)

    def figure(
        self,
        show: str | Sequence[str] | None = None,
        *,
        ax: "Axes | None" = None,
        other: "Run | None" = None,
        **options: Any,
    ) -> "Figure":
        """A matplotlib figure, at its printed size.

        Parameters
        ----------
        show
            Views, in a list or with commas between: network, matrix, k, co-clustering, densities, trace. By default the
            first three, or the network alone in `ax`.
        ax
            Your own axes, to draw one view into.
        other
            A second run, to set beside this one.
        **options
            The options of ``scf-explorer figure``: `width`, `greyscale`, `untitled`, `dpi`, `showing` and
            `grouping`.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> figure = scf.fit("2x2", sweeps=500, seed=1).figure("network,k", width="5in")
        >>> float(figure.get_figwidth())
        5.0
        """
        from scf_explorer.figures.compose import compose, draw_into
        from scf_explorer.figures.pairing import from_keywords

        if show is not None or ax is not None:
            options["show"] = "network" if show is None else show if isinstance(show, str) else ",".join(show)
        chosen = from_keywords(self, other, options)
        return compose(*chosen) if ax is None else draw_into(ax, *chosen)

    def export(
        self,
        path: str | PathLike[str],
        *,
        table: str | None = None,
        other: "Run | None" = None,
        **options: Any,
    ) -> None:
        """Write what the suffix asks for: .svg, .pdf, .png, .gif, .csv, .graphml or .gexf.

        `table` is "nodes", "k" or "densities", for a CSV file. `other` and the options are those of `figure`.
        """
        from scf_explorer.downloads import key_for, write
        from scf_explorer.figures.pairing import from_keywords

        runs, chosen = from_keywords(self, other, options)
        write(runs, key_for(path, table), chosen, path)

    @property
    def methods(self) -> str:
        """A paragraph for a paper, with the settings, diagnostics and citation."""
        from scf_explorer.methods import methods_paragraph

        return methods_paragraph([self])

    def __repr__(self) -> str:
        return (
            f"<Run: {self.settings.title} on {self.network.name}, {len(self.communities)} clusters, "
            f"{len(self.snapshots)} × {self.sweeps:,} sweeps>"
        )

    def _node_table(self, values: Floats, square: bool) -> "DataFrame":
        import pandas as pd

        nodes = pd.Index(self.network.nodes, tupleize_cols=False, name="node")
        return pd.DataFrame(values, index=nodes, columns=nodes if square else None)


def resumed(run: Run, asked: Settings, executor: Executor | None = None, progress: Progress | None = None) -> Run:
    """`asked.sweeps` and `asked.seconds` count from where the run is."""
    # Ctrl-C may have come before every chain had begun.
    chains = asked.chains if run.interrupted else len(run.snapshots)
    longest = max(snapshot.sweeps for snapshot in run.snapshots)
    settings = replace(asked, chains=chains, sweeps=asked.sweeps and longest + asked.sweeps)
    sampled = sample(run.model, settings, run.snapshots, executor, progress)
    seconds = run.sampling_seconds + sampled.seconds
    return replace(
        run, settings=settings, snapshots=sampled.snapshots, sampling_seconds=seconds, interrupted=sampled.interrupted
    )


def warn_if_interrupted(run: Run) -> Run:
    """A script that goes on after Ctrl-C must not take a short run for a whole one."""
    if run.interrupted:
        warnings.warn(f"Interrupted after {run.sweeps:,} sweeps; the run holds what was sampled.", stacklevel=3)
    return run


def members_of(labels: Labels) -> list[list[int]]:
    """The nodes of each cluster of a canonical labelling."""
    order = np.argsort(labels, kind="stable")
    return [nodes.tolist() for nodes in np.split(order, np.cumsum(np.bincount(labels))[:-1])]
