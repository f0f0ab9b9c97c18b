"""Write a random network in each dialect, with networkx or SciPy where they can, and read it back."""

import csv
import gzip
import io
import json
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import mmwrite

from scf_explorer.readers import ChoiceNeeded
from tests.readers.helpers import read, ties, workbook

NAMES = [
    "007",
    "7",
    "NA",
    "Ann Lee",
    "Lee, Ann",
    "O'Neil",
    "a;b",
    "José",
    "李",
    "<b>x</b>",
    "$$a$$",
    "R&D",
    "1.0",
    "Bo",
    "x#1",
]


@st.composite
def graphs(draw, names=NAMES):
    """Weighted, and with one pair unequal if directed, so that every dialect can show the direction."""
    nodes = draw(st.lists(st.sampled_from(names), min_size=5, max_size=9, unique=True))
    graph = nx.DiGraph() if draw(st.booleans()) else nx.Graph()
    graph.add_nodes_from(nodes)
    node = st.sampled_from(nodes)
    graph.add_weighted_edges_from(
        draw(st.lists(st.tuples(node, node, st.sampled_from([1, 2, 30, 0.25, -1.5])), max_size=20))
    )
    graph.add_weighted_edges_from([(nodes[0], nodes[1], 2), (nodes[1], nodes[0], 3)])
    return graph


def assert_same(network, graph):
    order = tuple if graph.is_directed() else sorted
    assert (network.directed, set(network.labels)) == (graph.is_directed(), set(graph))
    assert ties(network) == {tuple(order((a, b))): weight for a, b, weight in graph.edges(data="weight", default=1)}


def weight(graph, a, b):
    return graph[a][b]["weight"] if graph.has_edge(a, b) else 0


def edge_rows(graph):
    return [
        ["Weight", "from", "TO"],
        *([w, a, b] for a, b, w in graph.edges(data="weight")),
        *(["", a, ""] for a in nx.isolates(graph)),
    ]


def dyad_rows(graph):
    return [["ego", "alter", "tie"], *([a, b, weight(graph, a, b)] for a in graph for b in graph)]


def matrix_rows(graph):
    return [["", *sorted(graph)], *([a, *(weight(graph, a, b) for b in sorted(graph))] for a in graph)]


def triangle_rows(graph):
    nodes = list(graph)
    stops = [None if graph.is_directed() else place + 1 for place in range(len(nodes))]
    return [
        ["", *nodes],
        *([a, *(weight(graph, a, b) for b in nodes[:stop])] for a, stop in zip(nodes, stops, strict=True)),
    ]


@pytest.mark.parametrize("rows_of", [edge_rows, dyad_rows, matrix_rows, triangle_rows])
@given(
    graph=graphs(),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    title=st.sampled_from([[], [["# made by a test"]], [["Survey of the third class"], []]]),
    decimal=st.sampled_from(".,"),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_tables(rows_of, graph, separator, quoting, ending, encoding, title, decimal, pack):
    rows = [
        [str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows_of(graph)
    ]
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(title + rows)
    assert_same(read(pack(text.getvalue().encode(encoding))), graph)


@given(graph=graphs(), rows_of=st.sampled_from([edge_rows, matrix_rows]))
def test_workbooks(graph, rows_of):
    assert_same(read(workbook(sheet=rows_of(graph))), graph)


def dl_lines(graph):
    yield f"DL N={len(graph)}\nLABELS:\n" + ",".join(f'"{node}"' for node in graph) + "\nDATA:"
    yield from (" ".join(str(weight(graph, a, b)) for b in graph) for a in graph)


def json_lines(graph):
    return [json.dumps(nx.node_link_data(graph))]


@pytest.mark.parametrize(
    "lines_of",
    [nx.generate_graphml, nx.generate_gexf, nx.generate_gml, nx.generate_pajek, dl_lines, json_lines],
)
@given(graph=graphs())
def test_graph_formats(lines_of, graph):
    assert_same(read("\n".join(lines_of(graph))), graph)


@given(graph=graphs(), is_dense=st.booleans())
def test_matrix_market(graph, is_dense):
    graph = nx.relabel_nodes(graph, {node: str(place) for place, node in enumerate(graph, 1)})
    stream, matrix = io.BytesIO(), nx.to_scipy_sparse_array(graph, dtype=float)
    mmwrite(stream, matrix.toarray() if is_dense else matrix)
    assert_same(read(stream.getvalue()), graph)


@given(graph=graphs(["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy"]), has_header=st.booleans())
def test_nominations(graph, has_header):
    graph = nx.DiGraph(graph.edges)
    first, second, *_ = graph
    graph.add_edges_from([(first, second), (second, first), (first, "Zed")])
    header = ["pupil," + ",".join(f"choice {number}" for number in range(1, 11))] * has_header
    assert_same(read("\n".join(header + list(nx.generate_adjlist(graph, ",")))), graph)


@given(graph=graphs([str(number) for number in range(0, 40, 3)]), data=st.sampled_from([True, ["weight"]]))
def test_edge_lists_of_networkx(graph, data):
    graph.remove_nodes_from(list(nx.isolates(graph)))
    nx.add_path(graph, [*list(graph)[:1], "100", "101", "102", "103"], weight=7)
    assert_same(read("\n".join(nx.generate_edgelist(graph, data=data))), graph)


def test_small_lists_with_no_header_are_read_right_or_ask():
    """The fewer the rows, the more likely a list is to resemble some other shape by chance."""
    rng, asked = random.Random(1), 0
    for seed in range(1500):
        edges = list(nx.gnm_random_graph(rng.randint(4, 14), rng.randint(5, 20), seed=seed).edges)
        rng.shuffle(edges)
        prefix, width, separator = rng.choice(["", "", "n"]), rng.choice([2, 3]), rng.choice(", \t;")
        rows = [(f"{prefix}{a}", f"{prefix}{b}", rng.randint(1, 5) if width == 3 else 1) for a, b in edges]
        text = "\n".join(separator.join(map(str, row[:width])) for row in rows)
        try:
            assert ties(read(text)) == {tuple(sorted(row[:2])): row[2] for row in rows}, text
        except ChoiceNeeded:
            asked += 1
    assert asked < 15
