import copy
import doctest
import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from scf_explorer import readers
from scf_explorer.errors import InputError
from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_network
from tests.readers.helpers import sketch, ties

ARCS = np.array([[0, 2, 0], [1, 0, 0], [0, 0, 0]])


def test_a_graph_keeps_its_own_nodes_and_is_left_alone():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([1, "1", (0, 1), frozenset()], label="ignored", pos=(0, 0))
    graph.add_weighted_edges_from([(1, "1", 2), (1, "1", np.float32(3)), ("1", (0, 1), 1)])
    graph.nodes[1]["pos"] = np.array([3, 4])
    before = copy.deepcopy(graph)
    network = read_network(graph)
    assert network.nodes == (1, "1", (0, 1), frozenset())
    assert sketch(network) == "1>1 (2):5 1 (2)>(0, 1) frozenset()"
    assert network.positions[0].tolist() == [3, 4]
    assert str(graph.nodes(data=True)) == str(before.nodes(data=True))
    assert list(graph.edges(data=True)) == list(before.edges(data=True))


def test_options_apply_to_graphs_and_bundled_networks():
    assert sketch(read_network(nx.MultiGraph([(1, 2), (2, 1)]), ReadOptions(count_repeats=True))) == "1-2:2"
    assert sketch(read_network(nx.Graph([(1, 2, {"km": 4})]), ReadOptions(weight_column="km"))) == "1-2:4"
    strong = sum(weight > 4 for *_, weight in nx.karate_club_graph().edges(data="weight"))
    network = read_network("karate", ReadOptions(cutoff=4))
    assert (network.pair_count, network.weighted, list(network.groupings)) == (
        strong,
        False,
        ["faction", "club"],
    )
    assert (network.positions == read_network("karate").positions).all()


@pytest.mark.parametrize("source", [nx.davis_southern_women_graph(), "southern-women"])
def test_a_projection_matches_networkx(source):
    graph = nx.davis_southern_women_graph()
    expected = nx.bipartite.weighted_projected_graph(graph, graph.graph["top"])
    info = read_network(source, ReadOptions(two_mode="rows")).info()
    assert (info["labels"], info["total_weight"]) == (graph.graph["top"], expected.size("weight"))


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array, pd.DataFrame])
def test_matrices(kind):
    network = read_network(kind(ARCS))
    assert (sketch(network), network.nodes) == ("0>1:2 1>0 2", (0, 1, 2))


def test_an_array_that_is_not_square_asks():
    with pytest.raises(ChoiceNeeded, match="--two-mode"):
        read_network(np.ones((2, 5)))
    pairs = np.array([[5, 6], [6, 7], [7, 8]])
    with pytest.raises(ChoiceNeeded, match="--shape"):
        read_network(pairs)
    assert read_network(pairs, ReadOptions(shape="edges")).nodes == (5, 6, 7, 8)


@pytest.mark.parametrize(
    ("frame", "expected", "nodes"),
    [
        (pd.DataFrame({"weight": [2.0, None], "to": [7, 8], "from": [6, 7]}), "6-7:2 8", (6, 7, 8)),
        (pd.DataFrame([("NA", (1, 2)), ((1, 2), "b")]), "(1, 2)-NA (1, 2)-b", ("NA", (1, 2), "b")),
        (pd.DataFrame({"u": [1, 2], "v": [2, 3]}, index=[8, 9]), "1-2 2-3", (1, 2, 3)),
        (pd.DataFrame({"source": [1, 2], "target": [2, 3]}, index=["e", "f"]), "1-2 2-3", (1, 2, 3)),
        (pd.DataFrame(ARCS, list("abc"), list("abc"))[list("cab")], "a>b:2 b>a c", ("a", "b", "c")),
        (pd.DataFrame([(1, 2, 5), (2, 3, 1), (3, 1, 2)]), "1-2:5 1-3:2 2-3", (1, 2, 3)),
    ],
)
def test_data_frames(frame, expected, nodes):
    network = read_network(frame)
    assert (sketch(network), repr(network.nodes)) == (expected, repr(nodes))


@pytest.mark.parametrize("ids", [(30, 10, 20), (0, 1, 2)])
def test_whole_row_labels_match_the_same_labels_as_text(ids):
    a, b, c = ids
    text = f",{c},{a},{b}\n{a},0,0,2\n{b},0,1,0\n{c},0,0,0"
    network = read_network(pd.read_csv(io.StringIO(text), index_col=0))
    assert (network.nodes, ties(network)) == (ids, {(str(a), str(b)): 2, (str(b), str(a)): 1})


def test_whole_row_labels_name_the_rows_of_a_two_mode_frame():
    frame = pd.DataFrame([[1, 0, 1], [0, 1, 1], [1, 0, 0], [0, 1, 0]], index=[101, 102, 105, 107], columns=list("pqr"))
    assert read_network(frame, ReadOptions(two_mode="rows")).nodes == (101, 102, 105, 107)


def test_labels_that_can_be_matched_only_by_position_warn():
    assert "matched by position" in " ".join(read_network(pd.DataFrame(ARCS, [7, 8, 9], list("abc"))).notes)


@pytest.mark.parametrize(
    ("edges", "expected", "nodes"),
    [
        ([(1, 2), (2, 3)], "1-2 2-3", (1, 2, 3)),
        ([("a", "b", 2), ("b", "a", 1), ["b", (0, 1)]], "a>b:2 b>(0, 1) b>a", ("a", "b", (0, 1))),
        ({("b", "c"), ("a", "b")}, "a-b b-c", ("a", "b", "c")),
        (zip("ab", "bc", strict=True), "a-b b-c", ("a", "b", "c")),
        (nx.Graph([(1, 2, {"weight": 3})]).edges, "1-2:3", (1, 2)),
        (nx.MultiGraph([(1, 2, {"weight": 3})] * 2).edges(keys=True, data=True), "1-2:6", (1, 2)),
        (nx.MultiGraph([(1, 2, {"weight": 3})] * 2).edges, "1-2:6", (1, 2)),
        (list(nx.MultiGraph([(1, 2), (1, 2), (2, 3)]).edges), "1-2:2 2-3", (1, 2, 3)),
        ([(1600000000 + step, step + 1, step + 2) for step in range(3)], "1-2 2-3 3-4", (1, 2, 3, 4)),
        ([{"to": "b", "from": "a", "weight": 2}], "a-b:2", ("a", "b")),
        (pd.DataFrame({"n": [2]}, pd.MultiIndex.from_tuples([("a", "b")], names=["from", "to"])), "a-b:2", ("a", "b")),
        (np.eye(4, k=1).tolist(), "0-1 1-2 2-3", (0, 1, 2, 3)),
    ],
)
def test_lists_of_edges(edges, expected, nodes):
    network = read_network(edges)
    assert (sketch(network), network.nodes) == (expected, nodes)


def test_a_small_square_of_lists_asks():
    with pytest.raises(ChoiceNeeded, match="--shape"):
        read_network(ARCS.tolist())
    assert sketch(read_network(ARCS.tolist(), ReadOptions(shape="matrix"))) == "0>1:2 1>0 2"


def test_igraph_graphs():
    graph = igraph.Graph([(0, 1), (0, 1), (2, 1)], directed=True, edge_attrs={"weight": [2, 3, None]})
    graph.add_vertex(group="x")
    network = read_network(graph)
    assert (sketch(network), network.nodes) == ("0>1:5 2>1 3", (0, 1, 2, 3))
    graph.vs["name"] = list("abcd")
    network = read_network(graph)
    assert (network.nodes, network.groupings) == (tuple("abcd"), {"group": ("", "", "", "x")})


@pytest.mark.parametrize(
    "source",
    [
        None,
        [],
        [1, 2],
        [(1, None)],
        [([1], 2)],
        [(1, 2, "x")],
        {1: [2]},
        [np.array(1), np.array(2)],
        [[10**400] * 4] * 4,
        nx.Graph(),
        np.zeros(3),
        np.full((2, 2), np.inf),
        np.eye(2) * 1j,
        pd.DataFrame(),
        nx.Graph([(1, 2, {"weight": "x"})]),
    ],
)
def test_what_is_no_network(source):
    with pytest.raises(InputError):
        read_network(source)


def test_the_examples_in_the_docstrings():
    assert tuple(doctest.testmod(readers)) == (0, 2)
