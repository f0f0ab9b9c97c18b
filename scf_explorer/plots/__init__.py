"""The views of `figures.VIEWS` as HoloViews objects. They hold their data, and need no server."""

from collections.abc import Callable, Sequence
from typing import Any

import holoviews as hv

from scf_explorer.drawing.pairing import is_between_runs
from scf_explorer.figures import VIEWS
from scf_explorer.figures.scene import Scene, scenes_of
from scf_explorer.figures.style import house_style
from scf_explorer.fitting.result import Result
from scf_explorer.plots import charts, cluster_graph, flow, levels, matrices, network
from scf_explorer.plots.holoviews_internals import load_extension
from scf_explorer.wording.sides import run_names

PLOTS: dict[str, Callable[[Scene], Any]] = {
    "network": network.network,
    "matrix": matrices.adjacency,
    "k": charts.k_histogram,
    "co-clustering": matrices.co_clustering,
    "densities": matrices.densities,
    "trace": charts.trace,
    "clusters": cluster_graph.cluster_graph,
    "levels": levels.levels,
    "flow": flow.flow,
    "differences": network.differences,
}


def plot(runs: Sequence[Result], views: Sequence[str]) -> Any:
    """One view of one run, or else a layout with a column for each run."""
    load_extension()
    scenes, plots = scenes_of(runs, False, "clusters" in views), []
    # Names are placed by the figures' measures of text.
    with house_style():
        for view in sorted(views, key=lambda view: VIEWS[view].joint and is_between_runs(runs)):
            is_joint = VIEWS[view].joint and is_between_runs(runs)
            # A title reads braces and dollar signs, so it holds no text of the user's.
            for scene, name in zip(scenes[: 1 if is_joint else None], run_names(runs), strict=False):
                title = VIEWS[view].title if is_joint else f"{name}: {VIEWS[view].title}"
                plots.append(PLOTS[view](scene).opts(title=title, fontsize={"title": "10pt"}, backend="bokeh"))
    return plots[0] if len(plots) == 1 else hv.Layout(plots).cols(2)
