"""The register of what a side shows besides its network: its captions, and the choices for its two lower places."""

from collections.abc import Callable
from typing import NamedTuple

from scf_explorer.page.protocol.picture import Picture
from scf_explorer.page.views import captions, chart_plot, label_strips, matrix_plot
from scf_explorer.page.views.side import Side


class PageView(NamedTuple):
    title: str
    draw: Callable[[Side], Picture]
    in_figures: str = ""
    """The view of `figures.VIEWS` that Export offers in its place."""
    of_partition: bool = False
    """It depends on nothing but the partition shown, so it is not drawn again until that changes."""
    legend: str = ""
    """Markup of our own, to show under a chart."""


_HISTOGRAM_LEGEND = '<i class="key all"></i>K <i class="key nonempty"></i>non-empty <b>▲</b> now'
CAPTIONS = (
    PageView("Finding", captions.draw_finding),
    PageView("Agreement", captions.draw_agreement, of_partition=True),
)
MATRIX_VIEWS = {
    "adjacency": PageView("Adjacency", matrix_plot.draw_adjacency, "matrix", of_partition=True),
    "co-clustering": PageView("Co-clustering", matrix_plot.draw_co_clustering, "co-clustering"),
    "densities": PageView("Densities", matrix_plot.draw_densities, "densities", of_partition=True),
}
CHART_VIEWS = {
    "k": PageView("Clusters", chart_plot.draw_histogram, "k", legend=_HISTOGRAM_LEGEND),
    "trace": PageView("Trace", chart_plot.draw_trace, "trace", legend="log posterior, by sweep"),
    "labels": PageView("Labels", label_strips.draw, "k"),
}
