"""Figures that stay readable with many nodes, clusters or groups, and with long names."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import PathCollection, PolyCollection

import scf_explorer as scf
from sampler.chain.chain import first_snapshot
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.figures.scene import scenes_of
from tests.figures.helpers import assert_legible, drawn, many_clusters, panels, short_run, solid_nodes


def texts_of(ax):
    return [text.get_text() for text in ax.texts]


@pytest.mark.parametrize(
    "options",
    [
        {"show": "network,matrix,clusters,levels,flow,differences", "width": "one-column"},
        {"show": "network,densities,clusters,flow", "layout": "clusters", "greyscale": True, "width": "60mm"},
        {"show": "clusters,levels,flow,differences", "level": 5, "other": True},
    ],
    ids=["one", "grey", "two"],
)
def test_no_text_overlaps(options):
    assert_legible(many_clusters().figure(**options | {"other": many_clusters("sbm") if "other" in options else None}))


def test_every_view_calls_a_cluster_by_its_number_and_name():
    run = many_clusters()
    figure = run.figure("clusters,levels,flow")
    for view in ("clusters", "levels", "flow"):
        assert {*map(str, run.clusters.index), *run.clusters["name"]} <= set(texts_of(panels(figure, view)[0]))


def test_two_runs_have_one_flow_unless_a_grouping_is_asked_for():
    run, other = short_run("karate", model="sbm"), short_run("karate")
    (flow,) = panels(run.figure("flow", other=other), "flow")
    assert {"SBM", "SCF"} <= set(texts_of(flow))
    assert ["Known club" in texts_of(ax) for ax in panels(run.figure("flow", other=other, against="club"), "flow")] == [
        True
    ] * 2


def test_differences_colours_only_the_nodes_that_differ():
    run = short_run("karate", model="sbm", clusters=2)
    fills = [fill for _, _, fill, _ in solid_nodes(panels(run.figure("differences"), "differences")[0])]
    assert len(fills) == 34 and 0 < 34 - fills.count("#d9d9d9") == len(run.compare("faction").differing)


def test_flow_says_how_many_nodes_it_leaves_out():
    graph = nx.barbell_graph(5, 0)
    nx.set_node_attributes(graph, dict.fromkeys(range(5), "a"), "group")
    caption = " ".join(texts_of(scf.fit(graph, clusters=2, sweeps=100, seed=1).figure("flow").axes[0]))
    assert "the same, leaving out 5 nodes" in caption


def test_two_runs_share_a_scale_of_densities():
    scenes = scenes_of([short_run("karate", model=model, clusters=2) for model in ("sbm", "scf")], greyscale=False)
    own = [scene.shown.densities()[1] for scene in scenes]
    assert own[0] != own[1] and [scene.shown.densities(scene.peers)[1] for scene in scenes] == [max(own)] * 2


def in_state(run, labels, count=None, **changes):
    start = first_snapshot(np.asarray(labels, np.int32), count or max(labels) + 1, np.random.default_rng(0), None)
    return run.with_chains([start], view=replace(run.view, showing="state"), **changes)


@pytest.mark.parametrize("width", ["50mm", "two-column"])
def test_the_k_axis_has_room_for_large_numbers(width):
    run = short_run("large", sweeps=20)
    few, many = in_state(run, np.arange(600) % 3), in_state(run, np.arange(600) % 598)
    assert_legible(many.figure("matrix,k,co-clustering", width=width))
    assert_legible(many.figure("k", other=few, width="one-column"))


def test_the_legend_has_the_largest_cluster_even_if_it_is_the_last():
    legend = texts_of(in_state(short_run("large", sweeps=20), np.minimum(np.arange(600), 40)).figure("matrix").axes[0])
    assert "40" in legend and "and 17 smaller" in legend


def test_long_names_stay_apart_and_leave_the_legend_whole():
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), "a participant in the second wave, number {}".format)
    groups = {
        node: f"The Faculty of Arts, Humanities and Social Sciences, year {place % 3}"
        for place, node in enumerate(graph)
    }
    nx.set_node_attributes(graph, groups, "the group that each had joined by the end of the study " * 3)
    figure = scf.fit(graph, sweeps=50, chains=1, seed=1).figure("network,matrix", width="one-column")
    assert_legible(figure)
    assert len(set(texts_of(panels(figure, "matrix")[0]))) == 10
    assert sorted(text[-1] for text in texts_of(figure.axes[0]) if text.startswith("The Fac")) == ["0", "1", "2"]


@pytest.mark.parametrize("network", ["lesmis", "sampson"])
def test_a_wider_figure_never_has_fewer_names(network):
    run, widths = short_run(network), ("85mm", "110mm", "130mm", "175mm", "250mm")
    named = [len(panels(run.figure(width=width), "network")[0].texts) for width in widths]
    assert named == sorted(named) and named[-1] == run.network.node_count


def test_every_known_group_is_in_the_legend():
    run = many_clusters()
    assert set(run.network.groupings["planted group"]) <= set(texts_of(run.figure("network").axes[0]))


def test_in_greyscale_no_two_clusters_have_the_same_mark_or_the_same_strip():
    (scene,) = scenes_of([many_clusters()], greyscale=True)
    colours = scene.shown.cluster_colours.tolist()
    assert len({(scene.shape(index), scene.paint(index).fill) for index in colours}) == 24
    assert len({scene.paint(index) for index in colours}) == 24
    marks = drawn(
        panels(many_clusters().figure("network", greyscale=True, grouping="none"), "network")[0], PathCollection
    )
    assert len({mark.get_paths()[0].vertices.tobytes() for mark in marks}) == 7


def test_rasterised_edges_keep_their_arrows():
    graph = nx.planted_partition_graph(4, 60, 0.2, 0.01, seed=1, directed=True)
    (ax,) = panels(scf.fit(graph, sweeps=5, chains=1, attempts=1, seed=1).figure("network"), "network")
    (heads,) = drawn(ax, PolyCollection)
    assert heads.get_rasterized() and len(heads.get_paths()) == graph.number_of_edges() > 2000


def test_a_partition_set_by_hand_is_called_that():
    run = in_state(short_run("sampson"), np.arange(18) % 2, steered=True)
    heading = " ".join(texts_of(run.figure("k").axes[0]))
    assert "set by hand" in heading and "search" not in heading and "converged" not in heading


def test_a_cluster_has_one_colour_in_two_runs_that_were_saved_in_other_colours():
    run = short_run("sampson")
    own = Arrangement(run).colours
    left, right = scenes_of([run.seen(colours=own), run.seen(colours=(own + 1) % 3)], greyscale=False)
    assert np.array_equal(left.shown.colours, right.shown.colours)
