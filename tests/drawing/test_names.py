"""Long names are cut where they agree, and known groups never run out of marks."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.shapes import shapes_of
from scf_explorer.readers import read_network

PREFIX = "Department of Applied "


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["Ann", "Bartholomew Cubbins"], ["Ann", "Bartholomew…"]),
        ([f"{PREFIX}Art", f"{PREFIX}Law"], ["Departme…Art", "Departme…Law"]),
        (["participant_0118", "participant_0119"], ["partici…0118", "partici…0119"]),
        (["bell\x07", "a" * 5000], ["bell", "aaaaaaaaaaa…"]),
    ],
)
def test_a_name_keeps_what_sets_it_apart(names, short):
    assert within_letters(names, 12) == short


@given(st.sets(st.text("ab1", max_size=30).map(PREFIX.__add__), max_size=8).map(sorted), st.integers(8, 20))
def test_different_names_fit_and_stay_different(names, most):
    short = within_letters(names, most)
    assert len(set(short)) == len(names) and all(len(name) <= most for name in short)


@pytest.mark.parametrize("count", [3, 9, 42, 100])
def test_every_known_group_has_a_mark_of_its_own(count):
    graph = nx.path_graph(2 * count + 1)
    nx.set_node_attributes(graph, {node: f"team {node // 2}" for node in range(2 * count)}, "group")
    network = read_network(graph)
    shapes = shapes_of(network, None)
    assert list(shapes.legend) == [*(f"team {team}" for team in range(count)), "unknown"]
    assert len(set(shapes.marks)) == count + 1
    assert [list(shapes.legend)[group] for group in shapes.groups] == [
        name or "unknown" for name in network.groupings["group"]
    ]
    assert shapes_of(network, "").legend == {}
