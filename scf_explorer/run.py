"""`Run`: a result as Python users hold it, with the methods that draw, export and resume it."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, fields, replace
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from sampler.arrays import Floats
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.errors import InputError
from scf_explorer.export.cluster_tables import clusters_frame, crosstab_frame
from scf_explorer.export.downloads import PICTURES, key_for, write
from scf_explorer.export.notebook_summary import run_html
from scf_explorer.export.to_arviz import inference_data
from scf_explorer.figures import VIEWS, FigureOptions, ViewOptions
from scf_explorer.figures.viewing import viewed
from scf_explorer.fitting.given_labels import with_grouping
from scf_explorer.fitting.node_pairs import numbered_pairs
from scf_explorer.fitting.partitions import with_warnings
from scf_explorer.fitting.prediction_table import prediction_columns, tie_chances, unknown_columns
from scf_explorer.fitting.result import Result, given_partition
from scf_explorer.fitting.running import resume_warnings, resumed
from scf_explorer.options import options_of, refuse_unknown
from scf_explorer.storage import saving
from scf_explorer.wording.advice import advice_on, as_flags
from scf_explorer.wording.methods import methods_paragraph
from scf_explorer.wording.option_names import in_python
from scf_explorer.wording.verdict import verdict_on
from scf_explorer.wording.weights import notes_on

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
    """The result of `fit`: a network, its settings and its chains. It never changes; `resume` returns a longer one.

    Read `verdict` first, which says whether to believe it. `communities` is the one partition to report, and
    `k_reported`, `membership`, `co_clustering` and `block_densities` say how sure that is. `figure`, `export`,
    `methods` and `save` make what a paper needs.

    Examples
    --------
    >>> import scf_explorer as scf
    >>> run = scf.fit("sampson", seed=1)
    >>> sorted(run.communities[1])
    ['Amand', 'Basil', 'Elias', 'Simplicius']
    >>> run.converged
    True
    """

    @property
    def verdict(self) -> str:
        """Whether to trust what is reported, in a sentence or two."""
        return verdict_on(self)

    @property
    def notes(self) -> list[str]:
        """What was assumed of the network and its weights, a sentence each. The serious ones start with "Warning:"."""
        return list(map(in_python, notes_on(self.network, self.settings)))

    @property
    def advice(self) -> str | None:
        """What to try next, if there are roles but no communities, or if the settings held the run back."""
        advice = advice_on(self, as_flags)
        return advice and in_python(advice)

    @property
    def clusters(self) -> "DataFrame":
        """A row for each cluster of the estimate: its name, colour, size, density, certainty, group, hubs and members.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> scf.fit("sampson", sweeps=1000, seed=1).clusters.loc[1, ["name", "size", "group_share"]].tolist()
        ['Outcasts', np.int64(4), np.float64(1.0)]
        """
        return clusters_frame(self.seen(showing="estimate"))

    def crosstab(self, other: Any) -> "DataFrame":
        """How many nodes each cluster of the estimate shares with each part of another partition, as for `compare`.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> scf.fit("sampson", sweeps=1000, seed=1).crosstab("faction")["Outcasts"].tolist()
        [0, 4, 0]
        """
        return crosstab_frame(self, with_warnings(self.network, given_partition(self.network, other), depth=1))

    def predict(self, pairs: "Iterable[Iterable[Hashable]] | DataFrame") -> Floats:
        """The chance of a tie for each pair, were the network drawn again from the posterior.

        Parameters
        ----------
        pairs
            Pairs of the graph's own nodes, source first: any iterable of them, or an array or DataFrame with two
            columns. A wider DataFrame needs the columns `source` and `target`.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> run = scf.fit("sampson", sweeps=1000, seed=1)
        >>> within, between = run.predict([("Basil", "Elias"), ("Basil", "Peter")])
        >>> bool(within > 0.5 > between)
        True
        """
        sources, targets = numbered_pairs(self.network, pairs, self.settings.self_loops)
        return tie_chances(self).of(sources, targets)

    def predictions(self, n: int = 20) -> "DataFrame":
        """The `n` likeliest absent ties, likeliest first: `source`, `target` and the `probability` of `predict`.

        There are fewer rows if fewer ties are absent. Self-loops and unknown pairs are left out.
        """
        import pandas as pd

        return pd.DataFrame(prediction_columns(self, self.network.nodes, n))

    @property
    def unknown(self) -> "DataFrame":
        """A row for each unknown pair: `source`, `target` and the `probability` of a tie, or under `normal` the `mean`.

        Examples
        --------
        >>> import numpy as np
        >>> import scf_explorer as scf
        >>> ties = np.kron(np.eye(2), np.ones((5, 5)))
        >>> ties[0, 1] = ties[1, 0] = np.nan
        >>> scf.fit(ties, priors="paper", sweeps=1000, seed=1).unknown.round(1).values.tolist()
        [[0.0, 1.0, 0.9]]
        """
        import pandas as pd

        return pd.DataFrame(unknown_columns(self, self.network.nodes))

    def to_arviz(self) -> Any:
        """The traces that ignore labels, as ArviZ's summaries and plots take them. It needs the extra `arviz`.

        The posterior group has `log_mass`, `k` and `k_nonempty` for the chains of `samples`. Under learned priors it
        has their numbers too.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> scf.fit("sampson", sweeps=1000, warmup=200, seed=1).to_arviz().posterior["k"].shape
        (4, 800)
        """
        return inference_data(self)

    def resume(
        self, sweeps: int | None = None, *, seconds: float | None = None, executor: Executor | None = None
    ) -> "Run":
        """Sample `sweeps` more, or for `seconds`, or until converged, exactly as if it had never stopped."""
        asked = replace(self.settings, sweeps=sweeps, seconds=seconds)
        for warning in resume_warnings(self, asked):
            warnings.warn(warning, stacklevel=2)
        return warn_if_interrupted(as_run(resumed(self, asked, executor)))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole run to one file, which `load` opens. A failed write leaves any old file whole."""
        saving.save(self, path)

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
            Views, in a list or with commas between: network, matrix, k, co-clustering, densities, trace, clusters,
            levels, flow, differences. By default the first three, or the network alone in `ax`.
        ax
            Your own axes, to draw one view into.
        other
            A second run, to set beside this one.
        **options
            The options of ``scf-explorer figure``: `width`, `greyscale`, `untitled`, `dpi`, `showing`,
            `grouping`, `level`, `layout`, `against`, `positions` and `palette`. `positions` is a dict from node to
            (x, y), an N × 2 array or a node table. `palette` is a list of colours by cluster, a dict from cluster to
            colour or a node table.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> figure = scf.fit("2x2", sweeps=500, seed=1).figure("network,k", width="5in")
        >>> float(figure.get_figwidth())
        5.0
        """
        from scf_explorer.figures.compose import compose, draw_into

        if show is not None or ax is not None:
            options["show"] = "network" if show is None else _listed(show)
        chosen = _from_keywords(self, other, options)
        return compose(*chosen) if ax is None else draw_into(ax, *chosen)

    def plot(self, view: str | Sequence[str] = "network", *, other: "Run | None" = None, **options: Any) -> Any:
        """A HoloViews object, with hover. It composes with `+`, `*` and `.opts`, and shows with no server.

        Parameters
        ----------
        view
            Any of the views of `figure`. Several give a layout.
        other
            A second run, to set beside this one.
        **options
            Those of `figure` that choose what is shown: `showing`, `grouping`, `level`, `layout`, `against`,
            `positions` and `palette`. Set the size and the rest with `.opts`.

        Examples
        --------
        >>> import scf_explorer as scf
        >>> run = scf.fit("sampson", sweeps=1000, seed=1)
        >>> both = run.plot("network").opts(title="The monks") + run.plot("k")
        >>> len(run.plot("network").Nodes.I)
        18
        """
        from scf_explorer.plots import plot

        if printed := sorted(options.keys() & options_of(FigureOptions).keys()):
            raise TypeError(
                f"{printed[0]} is an option of figure; a plot takes its view first, and its look from .opts"
            )
        if unknown := [name for name in _listed(view).lower().replace(",", " ").split() or [""] if name not in VIEWS]:
            raise InputError(f"plot takes views from {', '.join(VIEWS)}, not {unknown[0][:60]!r}")
        runs, chosen = _from_keywords(self, other, options | {"show": _listed(view)})
        return plot(runs, chosen.views)

    def export(
        self,
        path: str | PathLike[str],
        *,
        table: str | None = None,
        other: "Run | None" = None,
        **options: Any,
    ) -> None:
        """Write what the suffix asks for: .svg, .pdf, .png, .gif, .html, .csv, .graphml or .gexf.

        An .html file is a recording that needs no Python, server or network, with `other` on its right.

        `table` is "nodes", "k", "densities", "predictions", "unknown", "clusters" or "crosstab", for a CSV file.
        `other` and the options are those of `figure`; `level` and `showing` apply to tables and graph files too, which
        hold the estimate unless asked.
        """
        key = key_for(path, table)
        if key not in PICTURES and options.get("showing") is None:
            options["showing"] = "estimate"
        runs, chosen = _from_keywords(self, other, options)
        write(runs, key, chosen, path)

    @property
    def methods(self) -> str:
        """A paragraph for a paper, with the settings, diagnostics and citation."""
        return methods_paragraph([self])

    def _repr_html_(self) -> str:
        return run_html(self)


def as_run(result: Result) -> Run:
    return Run(**{field.name: getattr(result, field.name) for field in fields(result)})


def warn_if_interrupted(run: Run, depth: int = 3) -> Run:
    """A script that goes on after Ctrl-C must not take a short run for a whole one."""
    if run.interrupted:
        warnings.warn(f"Interrupted after {run.sweeps:,} sweeps; the run holds what was sampled.", stacklevel=depth)
    return run


def _listed(views: str | Sequence[str]) -> str:
    return ",".join(map(str, views)) if np.iterable(views) and not isinstance(views, str) else str(views)


def _with_partition(runs: list[Result], option: str, given: Any) -> tuple[list[Result], str]:
    """Views know a partition by its name among the network's groupings, so it is made one."""
    given = list(given) if isinstance(given, Iterator) else given
    with_warnings(runs[0].network, given_partition(runs[0].network, given), depth=3)
    added = [with_grouping(run.network, option, given_partition(run.network, given)) for run in runs]
    # Clusters are named after the grouping that is shown, which would otherwise become this one.
    runs = [run.seen(grouping=shown_grouping(run.network, run.view.grouping)) for run in runs]
    return [replace(run, network=network) for run, (network, _) in zip(runs, added, strict=True)], added[0][1]


def _from_keywords(run: Run, other: Run | None, keywords: dict[str, Any]) -> tuple[list[Result], FigureOptions]:
    """The runs and options that a call in Python asks for."""
    if other is not None and not isinstance(other, Run):
        raise TypeError(f"other must be a Run, not {type(other).__name__}")
    own_look = [keywords.pop(name, None) for name in ("positions", "palette")]
    refuse_unknown(keywords, FigureOptions, ViewOptions)
    runs: list[Result] = [each for each in (run, other) if each is not None]
    for name in ("grouping", "against"):
        if not isinstance(keywords.get(name), str | None):
            runs, keywords[name] = _with_partition(runs, name, keywords[name])
    view = ViewOptions(**{name: keywords.pop(name) for name in options_of(ViewOptions) if name in keywords})
    return viewed(runs, view, *own_look), FigureOptions(**keywords)
