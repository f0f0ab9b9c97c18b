"""The register of views: those that are always on screen, and the choices for each place."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.screen.protocol.picture import Picture
from scf_explorer.screen.views import (
    captions,
    chart_plot,
    cluster_views,
    contrast_views,
    label_strips,
    matrix_plot,
    network_plot,
)
from scf_explorer.screen.views.side import Side


class PageView(NamedTuple):
    title: str
    draw: Callable[[Side], Picture]
    in_figures: str = ""
    """The view of `figures.VIEWS` that Export offers in its place."""
    lasts: Literal["frame", "run", "estimate", "partition", "partitions"] = "frame"
    """It is not drawn again until the partition changes or, for "estimate", its certainties are renewed.

    With "partitions", a change on either side counts. With "run" it is drawn once.
    """
    legend: str = ""
    """Markup of our own, to show under a chart."""


class Panel(NamedTuple):
    """A choice for the main place, or for the place below it."""

    title: str
    in_figures: str = ""
    of_side: PageView | None = None
    of_both: Callable[[Sequence[Arrangement]], Picture] | None = None
    has_nodes: bool = False
    suits_state: bool = False
    is_tall: bool = False
    """It takes the place below as well."""


ALWAYS = (
    PageView("Clusters", network_plot.draw_clusters, lasts="partition"),
    PageView("Certainty", network_plot.draw_certainty, lasts="estimate"),
    PageView("Finding", captions.draw_finding),
    PageView("Agreement", captions.draw_agreement, lasts="partition"),
    PageView("Weights", captions.draw_weights, lasts="run"),
)
MATRIX_VIEWS = {
    "adjacency": PageView("Adjacency", matrix_plot.draw_adjacency, "matrix", lasts="partition"),
    "co-clustering": PageView("Co-clustering", matrix_plot.draw_co_clustering, "co-clustering"),
    "densities": PageView("Densities", matrix_plot.draw_densities, "densities", lasts="partitions"),
}
CHART_VIEWS = {
    "k": PageView("K", chart_plot.draw_histogram, "k"),
    "trace": PageView("Trace", chart_plot.draw_trace, "trace", legend="log posterior, by sweep"),
    "labels": PageView("Labels", label_strips.draw, "k"),
}
MAIN_VIEWS = {
    "network": Panel("Network", "network", has_nodes=True, suits_state=True),
    "graph": Panel("Cluster graph", "clusters", PageView("Graph", cluster_views.draw_cluster_graph, lasts="partition")),
    "matrix": Panel("Matrix", suits_state=True, is_tall=True),
    "levels": Panel("Levels", "levels", PageView("Levels", cluster_views.draw_levels, lasts="estimate"), is_tall=True),
    "flow": Panel("Flow", "flow", of_both=contrast_views.draw_flow, is_tall=True),
    "differences": Panel("Differences", "differences", of_both=contrast_views.draw_differences, has_nodes=True),
}
LOWER_VIEWS = {
    "plots": Panel("Matrix and K", suits_state=True),
    "clusters": Panel("Cluster table"),
    "counts": Panel("Counts", of_both=contrast_views.draw_counts),
    "none": Panel("Hide", suits_state=True),
}
TABLE = PageView("Table", cluster_views.draw_table, lasts="estimate")
NO_MATRIX = PageView("No matrix", matrix_plot.draw_nothing)


def menus(main: Mapping[str, Panel], lower: Mapping[str, Panel]) -> dict[str, dict[str, str]]:
    """What assets/templates/views.html needs, to offer these panels."""
    choices: dict[str, Mapping[str, Panel | PageView]] = {
        "main_views": main,
        "lower_views": lower,
        "matrix_views": MATRIX_VIEWS,
        "chart_views": CHART_VIEWS,
    }
    titles = {menu: {name: view.title for name, view in views.items()} for menu, views in choices.items()}
    return titles | {"chart_legends": {name: view.legend for name, view in CHART_VIEWS.items()}}
