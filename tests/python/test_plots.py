"""`run.plot`, and how results show in a notebook."""

import base64
import io
import re
from dataclasses import replace

import holoviews as hv
import networkx as nx
import numpy as np
import pytest
from bokeh.models import HoverTool
from PIL import Image

import scf_explorer as scf
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.shading import binned
from scf_explorer.figures import VIEWS
from scf_explorer.plots import PLOTS
from scf_explorer.plots.matrices import _cell_names
from tests import studies
from tests.comparing.helpers import awkwardly_named, bounded, stopped
from tests.figures.helpers import many_clusters, page_run, short_run

QUICK = {"sweeps": 100, "chains": 1, "seed": 1}
RUNS = {
    "small": lambda: short_run("sampson", chains=2),
    "directed": lambda: short_run("directed"),
    "many": many_clusters,
    "awkward": lambda: short_run("awkward"),
    "one node": lambda: short_run("single"),
    "no sweep": lambda: page_run("2x2", 3),
    "unknown": lambda: scf.fit(studies.survey()[0], **QUICK),
    "signed": lambda: scf.fit(studies.correlations()[0], **QUICK),
    "lognormal": lambda: scf.fit(studies.trade()[0], **QUICK),
}


def test_every_view_of_a_figure_has_a_plot():
    assert PLOTS.keys() == VIEWS.keys()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", RUNS)
def test_every_view_renders_with_a_hover_whose_columns_exist(kind, caplog):
    run = RUNS[kind]()
    for view in VIEWS:
        plot = run.plot(view, against=[node % 2 for node in range(run.network.node_count)])
        tools = list(hv.render(plot).select(HoverTool))
        assert tools, view
        for tool in tools:
            named = {name for _, tip in tool.tooltips for name in re.findall(r"@\{?(\w+)", tip)}
            for renderer in tool.renderers:
                assert named <= renderer.data_source.data.keys(), view
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize("view", VIEWS)
def test_it_composes(view):
    plot = short_run("sampson").plot(view)
    figure = hv.render((plot * hv.VLine(1)).opts(width=321, height=234, title="Mine"))
    assert (figure.width, figure.height, figure.title.text) == (321, 234, "Mine")
    assert hv.render(plot.opts(width=345, clone=True)).width == 345
    assert len(hv.render(plot + hv.Curve([1, 2])).children) == 2


@pytest.mark.parametrize("view", VIEWS)
def test_the_users_own_axes_are_not_tied_to_ours(view):
    ours, theirs = (figure for figure, _, _ in hv.render(short_run("sampson").plot(view) + hv.Curve([7, 9])).children)
    assert ours.x_range is not theirs.x_range and ours.y_range is not theirs.y_range


@pytest.mark.parametrize("options", [{}, {"level": 5, "layout": "clusters"}, {"showing": "state"}])
def test_the_network_is_the_arrangements(options):
    run = many_clusters()
    nodes, shown = run.plot("network", **options).Nodes.I.dframe(), Arrangement(run.seen(**options))
    assert nodes.node.tolist() == list(run.network.labels) and np.array_equal(nodes.cluster, shown.labels)
    assert np.array_equal(nodes[["x", "y"]], shown.positions)
    assert nodes.colour.tolist() == list(map(shown.ink, shown.colours.tolist()))


def cells(plot, name):
    return plot.Cells.I.dimension_values(name, flat=False)


def test_the_matrices_hold_the_runs_numbers_in_the_arrangements_order():
    graph = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) for edge in graph.edges}, "weight")
    run = scf.fit(graph, clusters=3, **QUICK)
    order, blocks = Arrangement(run).order, Arrangement(run).cluster_order
    assert np.array_equal(cells(run.plot("matrix"), "weight"), nx.to_numpy_array(graph)[np.ix_(order, order)])
    together = run.co_clustering.to_numpy()[np.ix_(order, order)]
    assert cells(run.plot("co-clustering"), "together") == pytest.approx(together, abs=1e-6)
    for name in ("mean", "low", "high"):
        table = run.block_densities.pivot(index="from", columns="to", values=name).loc[blocks, blocks]
        assert cells(run.plot("densities"), name) == pytest.approx(table.to_numpy(), rel=1e-5)


def test_a_binned_matrix_has_every_tie():
    run = many_clusters()
    assert cells(run.plot("matrix"), "ties").sum() == 2 * len(run.network.sources)


def test_the_charts_the_discs_and_the_ribbons_hold_the_runs_numbers():
    run = short_run("sampson", chains=2, model="sbm")
    bars = run.plot("k").dframe()
    assert dict(zip(bars.k[bars.share > 0], bars.share[bars.share > 0], strict=True)) == run.k
    assert len(run.plot("trace").Chain) == 2
    discs = run.plot("clusters").Clusters.I
    assert discs.dimension_values("size", expanded=False).tolist() == run.clusters["size"].tolist()
    ribbons = run.plot("flow", against="faction").Ribbons.I.dimension_values("size", expanded=False)
    counts = run.crosstab("faction").to_numpy()
    assert sorted(ribbons) == sorted(counts[counts > 0])


def test_two_runs_and_several_views_make_a_layout_with_shared_colours():
    sbm, run = short_run("sampson", model="sbm"), short_run("sampson")
    layout = sbm.plot(["flow", "network"], other=run)
    titles = [figure.title.text for figure, _, _ in hv.render(layout).children]
    assert titles == ["SBM: Network", "SCF: Network", "Flow"]
    other = run.seen(colours=run.posterior.estimate + 5)
    left, right = (plot.Nodes.I["colour"].tolist() for plot in run.plot(other=other))
    assert left == right != run.plot().Nodes.I["colour"].tolist()


@pytest.mark.parametrize(("view", "axis"), [("densities", "x_range"), ("trace", "y_range"), ("matrix", "x_range")])
def test_unlike_runs_keep_their_own_axes(view, axis):
    runs = short_run("sampson", clusters=2), short_run("karate", clusters=5)
    together = [getattr(figure, axis) for figure, _, _ in hv.render(runs[0].plot(view) + runs[1].plot(view)).children]
    alone = [getattr(hv.render(run.plot(view)), axis) for run in runs]
    assert [(each.start, each.end) for each in together] == [(each.start, each.end) for each in alone]


def test_a_runs_blocks_and_nodes_are_on_different_axes():
    blocks, nodes = (figure for figure, _, _ in hv.render(short_run("sampson").plot("densities,matrix")).children)
    assert blocks.x_range.end < 4 < 18 < nodes.x_range.end


def test_two_histograms_laid_over_each_other_are_told_apart():
    figure = hv.render(short_run("sampson").plot("k") * short_run("sampson", model="sbm").plot("k"))
    assert [item.label.value for item in figure.legend[0].items] == ["SCF", "SBM"]
    assert len({renderer.glyph.fill_color for renderer in figure.renderers}) == 2


def test_a_binned_row_is_named_by_what_it_holds():
    firsts = [int(name.split(",")[0]) for name in _cell_names([str(row) for row in range(200)], 160, "cluster")]
    means = binned(np.tile(np.arange(200.0)[:, np.newaxis], 200), 160)[:, 0]
    assert np.floor(means).tolist() == firsts


def test_bad_arguments_are_named():
    run = short_run("sampson")
    with pytest.raises(scf.InputError, match=r"views from network, .* not 'pie'"):
        run.plot("pie")
    with pytest.raises(TypeError, match=r"width is an option of figure.*\.opts"):
        run.plot("k", width=300)
    with pytest.raises(scf.InputError, match="nothing to set the clusters against"):
        short_run("single").plot("flow")


def picture_in(html):
    return Image.open(io.BytesIO(base64.b64decode(re.search(r"base64,([^\"]+)", html)[1])))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", RUNS)
def test_a_run_shows_as_a_summary_with_a_picture(kind):
    run = RUNS[kind]()
    html = run._repr_html_()
    assert f"{run.network.node_count} node" in html and run.verdict[:12] in html and picture_in(html).width > 600


def test_a_summarys_names_stay_text():
    run = short_run("sampson")
    network = replace(run.network, name="<b>monks", groupings={"<i>side": run.network.groupings["faction"]})
    html = replace(run, network=network)._repr_html_()
    assert "&lt;b&gt;monks" in html and "&lt;i&gt;side" in html


@pytest.mark.parametrize("make", [bounded, stopped])
def test_so_does_a_comparison_and_its_names_stay_text(make):
    result = awkwardly_named(make())
    html = result._repr_html_()
    assert result.verdict[:12] in html and picture_in(html).width > 600
    assert "&lt;x&gt;" in html and "mathjax_ignore" in html
