"""Positions, colours, matrix order and captions: what the page and the figures share."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import scf_explorer as scf
from sampler.partition import Partition
from sampler.state.labels import canonical
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import BOX, layout, node_radius
from scf_explorer.drawing.palette import ColourMemory, colour, colours_like
from scf_explorer.drawing.ties import drawn_edges
from scf_explorer.fitting.agreement import group_labels
from scf_explorer.fitting.trace import Tracer, comparable, levels_shown
from scf_explorer.fitting.view import View
from scf_explorer.networks.planted import Planted, planted_network
from scf_explorer.readers import read_network
from scf_explorer.wording.captions import agreement_caption, headline, percent, share_caption


@pytest.fixture(scope="module")
def run():
    return scf.fit("sampson", sweeps=1280, seed=1)


def test_blocks_tile_the_matrix_order(run):
    arranged = Arrangement(run)
    assert np.array_equal(arranged.order[arranged.rows], np.arange(18))
    assert [0] + [block.stop for block in arranged.blocks] == [block.start for block in arranged.blocks] + [18]
    for block in arranged.blocks:
        nodes = arranged.order[block.start : block.stop]
        assert {run.network.labels[node] for node in nodes} == run.communities[block.cluster]
        assert set(arranged.colours[nodes]) == {block.colour}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_matrix_is_the_adjacency_matrix_reordered(kind):
    graph = kind()
    graph.add_weighted_edges_from([(0, 3, 4), (3, 1, 1), (2, 2, 2), (4, 0, 3), (1, 2, 1)])
    arranged = Arrangement(scf.fit(graph, priors="paper", clusters=2, sweeps=50, seed=1))
    weights = nx.to_numpy_array(graph)[np.ix_(arranged.order, arranged.order)]
    ranks = [np.unique(matrix, return_inverse=True)[1] for matrix in (arranged.adjacency(), weights)]
    assert np.array_equal(*ranks) and arranged.adjacency().max() == 1


def test_a_large_matrix_is_binned_and_still_shows_its_blocks():
    arranged = Arrangement(scf.fit(planted_network(Planted(400, 4, 14, 2)), sweeps=30, chains=1, seed=1))
    inside = np.kron(np.eye(4), np.ones((5, 5))) == 1
    for image in (arranged.adjacency(20), arranged.co_clustering(20)):
        assert image.shape == (20, 20) and np.allclose(image, image.T)
        assert image[inside].min() > image[~inside].max()


def test_the_view_chooses_the_state_and_the_colours(run):
    hint = np.array([5, 2, 7], np.int32)[run.posterior.estimate]
    assert np.array_equal(Arrangement(run.viewed(View(colours=hint))).colours, hint)
    state = Arrangement(run.viewed(View("state")))
    assert np.array_equal(state.labels, canonical(run.snapshots[0].labels))
    assert state.certainty.min() == 1 > Arrangement(run).certainty.min()


def test_clusters_keep_their_colours_through_relabelling_and_across_sides():
    leader = ColourMemory(6)
    first = leader.colours(np.array([0, 0, 0, 1, 1, 1]))
    assert np.array_equal(leader.colours(np.array([4, 4, 4, 2, 2, 2])), first)
    moved = np.array([1, 0, 0, 1, 1, 1])
    assert np.array_equal(ColourMemory(6, leader).colours(moved)[1:], first[1:])
    assert np.array_equal(leader.colours(moved)[1:], first[1:])


def test_different_clusters_never_share_a_colour():
    assert len(set(colours_like(np.arange(9), np.zeros(9, np.int32)))) == 9
    assert len({colour(index) for index in range(200)}) == 200


def test_thinned_edges_are_distinct_and_leave_out_loops():
    network = read_network(nx.from_numpy_array(np.ones((8, 8))))
    assert len(drawn_edges(network, 100)) == 28
    assert len(set(drawn_edges(network, 10)) & set(np.flatnonzero(~network.is_loop))) == 10


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(1), nx.path_graph(2), nx.star_graph(30), nx.empty_graph(300)], ids=str
)
def test_layouts_stay_in_the_box_without_overlaps(graph):
    positions = layout(read_network(graph))
    assert np.all((positions >= -1e-2) & (positions <= np.array(BOX) + 1e-2))
    assert pdist(positions).min(initial=1) > 2 * node_radius(len(graph))


def test_a_large_layout_keeps_groups_together_and_reports_progress():
    network, shares = planted_network(Planted(400, 4, 14, 2)), []
    distances = pdist(layout(network, shares.append))
    apart = pdist(group_labels(network, "planted group")[:, None]) > 0
    assert 2 * distances[~apart].mean() < distances[apart].mean()
    assert len(shares) > 1 and shares == sorted(shares)


def test_the_trace_is_the_log_posterior_at_its_sweeps(run):
    tracer = Tracer(run.model)
    shorter = scf.fit("sampson", sweeps=320, chains=1, seed=1).snapshots[0]
    tracer.trace(shorter)
    trace = dict(zip(*tracer.trace(run.snapshots[0]), strict=True))
    assert trace[320] == Partition(run.model, shorter.labels, shorter.cluster_count).score().log_posterior
    assert (min(trace), max(trace)) == (0, 1280)


def test_captions_say_what_was_measured(run):
    assert headline(scf.fit("2x2", model="sbm", clusters=2, sweeps=1100, seed=1)) == "SBM finds roles"
    assert headline(scf.fit(nx.barbell_graph(6, 0), model="sbm", sweeps=1100, seed=1)) == "SBM finds communities"
    assert headline(scf.fit("2x2", sweeps=5, seed=1)) == "SCF was still searching"
    assert agreement_caption(run, run.posterior.estimate) == "Matches the known grouping by faction exactly"
    assert [percent(share) for share in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]


def test_a_caption_says_why_its_partition_seems_to_contradict_its_k():
    stars = scf.fit("2x2", model="sbm", sweeps=3000, seed=2)
    assert share_caption(stars, stars.posterior.estimate).endswith("at any K")
    assert share_caption(stars, np.zeros(20, np.int32)) == "this partition has 1"


def test_traces_of_one_posterior_share_a_scale_that_leaves_out_the_climb():
    threshold, published, other = (
        scf.fit("karate", sweeps=500, seed=1, chains=1, strategy="simple", **options)
        for options in ({}, {"algorithm": "published"}, {"alpha": 2})
    )
    assert comparable(threshold, published) and not comparable(threshold, other)
    trace = Tracer(threshold.model).trace(threshold.snapshots[0])
    low, high = levels_shown([trace])
    assert trace.log_posterior[0] < low < trace.log_posterior[-1] < high


def test_loose_components_leave_the_main_one_its_shape():
    graph = nx.disjoint_union_all([nx.les_miserables_graph(), nx.empty_graph(3), nx.path_graph(2)])
    network = read_network(graph)
    places = layout(network)
    along_ties = np.linalg.norm(places[network.sources] - places[network.targets], axis=1).mean()
    assert along_ties < 0.5 * np.linalg.norm(places[:77, np.newaxis] - places[:77], axis=2).mean()


@given(st.lists(st.integers(0, 6)) | st.lists(st.integers(-3, 10**12)) | st.lists(st.sampled_from("abc")))
def test_clusters_are_numbered_by_their_first_nodes_whatever_their_labels(labels):
    in_order = list(dict.fromkeys(labels))
    assert canonical(labels).tolist() == [in_order.index(label) for label in labels]


@pytest.mark.parametrize(
    ("hint", "expected"),
    [([5, 5, 5, 2, 2], [5, 5, 5, 2, 2]), ([5, 5, 2, 2, 2], [5, 5, 5, 2, 2]), ([5, 5, 5, 5, 5], [5, 5, 5, 0, 0])],
)
def test_each_cluster_has_one_colour_of_its_own_whatever_the_hint(hint, expected):
    assert colours_like(np.array([1, 1, 1, 0, 0]), np.array(hint)).tolist() == expected
