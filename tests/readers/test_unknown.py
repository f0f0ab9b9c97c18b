"""Which missing values become unknown pairs."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from scf_explorer.errors import InputError
from scf_explorer.readers import read_network
from scf_explorer.readers.core.read_options import ReadOptions
from tests.readers.helpers import read, sketch

PEOPLE = "id,answered\na,yes\nb,yes\nc,no\nd,no\n"
ROWS = {"unknown_rows": "answered=no", "nodes": PEOPLE}


def unknown(network):
    sources, targets, _ = network.unknown.listed(network.node_count, network.directed)
    order = tuple if network.directed else sorted
    pairs = ["".join(order((network.labels[a], network.labels[b]))) for a, b in zip(sources, targets, strict=True)]
    assert len(pairs) == network.info()["unknown_pairs"]
    return " ".join(sorted(pairs))


@pytest.mark.parametrize(
    ("text", "options", "ties", "pairs"),
    [
        (",a,b,c\na,0,1,0\nb,0,0,NA\nc,1,1,0", {}, "a>b c>a c>b", "bc"),
        (",a,b,c\na,0,1,0\nb,0,0,NA\nc,1,1,0", {"missing": 0}, "a>b c>a c>b", ""),
        (",a,b,c\na,0,1,0\nb,0,0,NA\nc,1,1,0", {"missing": 2}, "a>b b>c:2 c>a c>b", ""),
        (",a,b,c\na,0,3,0\nb,0,0,NA\nc,1,1,0", {"weight_column": "none"}, "a>b c>a c>b", "bc"),
        (",a,b,c\na,0,3,0\nb,0,0,NA\nc,1,1,0", {"cutoff": 2}, "a>b c", "bc"),
        # Zeros on the diagonal alone say nothing of how an absent tie is written.
        (",a,b,c\na,0,1,\nb,1,0,1\nc,,1,0", {}, "a-b b-c", ""),
        (",a,b,c\na,0,1,\nb,1,0,1\nc,,1,0", {"missing": "unknown"}, "a-b b-c", "ac"),
        (",a,b,c\na,NA,1,0\nb,1,NA,1\nc,0,1,NA", {}, "a-b b-c", ""),
        (",a,b,c\na,1,.5,NA\nb,.5,1,-.2\nc,NA,-.2,1", {}, "a-a a-b:0.5 b-b b-c:-0.2 c-c", "ac"),
        # One report of an undirected pair is enough.
        (",a,b,c\na,0,1,NA\nb,1,0,NA\nc,0,1,0", {}, "a-b b-c", ""),
        (",a,b,c,d\na,0,1,1,0\nb,1,0,0,1\nc,NA,NA,NA,NA\nd,NA,NA,NA,NA", {}, "a-b a-c b-d", "cd"),
        (",a,b,c,d\na,0,1,1,0\nb,0,0,0,1\nc,NA,NA,NA,NA\nd,0,1,0,0", {}, "a>b a>c b>d d>b", "ca cb cd"),
        (",a,b,c\na,0,1,NA\nb,1,0,NA\nc,NA,NA,NA", {"missing": "unknown"}, "a-b c", "ac bc"),
        (",a,b,c,d\na,0,,,\nb,1,0,,\nc,NA,0,0,\nd,1,1,0,0", {}, "a-b a-d b-d c", "ac"),
        (",a,b,c,d\na,0,1,NA,1\nb,0,0,1,0\nc,0,0,0,1\nd,0,0,0,0", {}, "a-b a-d b-c c-d", "ac"),
        ("source,target,weight\na,b,1\nb,c,NA\nc,d,2", {}, "a-b c-d:2", ""),
        ("source,target,weight\na,b,1\nb,c,NA\nc,d,2", {"missing": "unknown"}, "a-b c-d:2", "bc"),
        ("source,target,weight\na,b,1\nc,b,NA\nc,d,0", {}, "a-b c d", "bc"),
        ("source,target,weight\na,b,1\na,b,NA\nc,d,0\nd,c,NA", {}, "a-b c d", ""),
        ("source,target,weight\na,b,1\na,c,NA\nc,d,0", {"directed": True}, "a>b c d", "ac"),
        ("source,target\na,b\na,c\nb,d", {**ROWS, "directed": True}, "a>b a>c b>d", "ca cb cd da db dc"),
        ("source,target\na,b\nb,a\na,c\nb,d", ROWS, "a-b a-c b-d", "cd"),
        ("source,target\na,b\nc,a\nc,d", ROWS, "a-b a-c d", "cd"),
        ("source,target\na,b\nb,c\nc,a", {**ROWS, "directed": True}, "a>b b>c d", "ca cb cd da db dc"),
        (",x,y\na,1,NA\nb,0,1", {"two_mode": "bipartite"}, "a-x b-y", "ay"),
        (",a,b,c,d\na,0,,,\nb,1,0,,\nc,0,1,0,\nd,NA,NA,NA,0", {}, "a-b b-c d", "ad bd cd"),
        ("id,x,y\na,1,0\nb,0,1\nc,0,0\nd,1,0", {**ROWS, "two_mode": "bipartite"}, "a-x b-y c d", "cx cy dx dy"),
        (
            "name,friend1,friend2\na,b,c\nb,c,NA\nc,NA,NA",
            {"missing": "unknown", "directed": True},
            "a>b a>c b>c",
            "ca cb",
        ),
        ("name,friend1,friend2\na,b,c\nb,c,NA\nc,NA,NA", {"directed": True}, "a>b a>c b>c", ""),
        (",x,y\na,1,NA\nb,1,0", {"two_mode": "rows"}, "a-b", ""),
    ],
)
def test_what_is_unknown(text, options, ties, pairs):
    network = read(text, **options)
    assert (sketch(network), unknown(network)) == (ties, pairs)
    assert ("unknown" in " ".join(network.notes)) or not pairs


def test_the_notes_say_what_was_left_out_and_what_was_dropped():
    notes = " ".join(read("source,target\na,b\nb,c\nc,a", directed=True, **ROWS).notes)
    assert "dropped 1 listed tie" in notes and "Left 6 pairs out as unknown. 2 nodes gave no answers." in notes


@pytest.mark.parametrize("wrap", [np.array, pd.DataFrame, sparse.coo_array, np.ma.masked_invalid])
def test_nan_in_an_array_is_unknown_and_a_whole_row_is_kept_as_one(wrap):
    values = np.array([[0, 1, 0, np.nan], [0, 0, 1, 1], [np.nan] * 4, [1, 0, 0, 0]])
    network = read_network(wrap(values))
    assert unknown(network) == "03 20 21 23" and network.unknown.rows.tolist() == [2]
    assert np.isnan(values).sum() == 5
    assert read_network(network, ReadOptions(cutoff=0.5)).unknown.equals(network.unknown)
    assert not read_network(network, ReadOptions(missing=0)).unknown_pairs


@pytest.mark.parametrize("lost", [None, 0, 5, 11])
@pytest.mark.parametrize("triangle", [None, np.triu, np.tril])
def test_an_array_a_frame_a_file_and_a_second_reading_agree(triangle, lost):
    values = np.triu(np.random.default_rng(1).integers(2, size=(12, 12)), 1)
    values = (values + values.T).astype(float)
    if lost is not None:
        values[lost] = values[:, lost] = np.nan
    if triangle:
        values[triangle(np.ones((12, 12))) == 0] = np.nan
    frame = pd.DataFrame(values, *[list("abcdefghijkl")] * 2)
    first, *others = read_network(values), read_network(frame), read(frame.to_csv(na_rep="NA"))
    assert first.unknown_pairs == (0 if lost is None else 11) and not first.directed
    for network in (*others, read_network(first, ReadOptions(cutoff=0.5))):
        assert network.unknown.equals(first.unknown) and np.array_equal(network.targets, first.targets)


def test_undirected_rows_can_be_made_directed_or_filled():
    network = read("source,target\na,b\na,c\nb,d", **ROWS)
    directed, filled = (
        read_network(network, ReadOptions(**options)) for options in ({"directed": True}, {"missing": 2})
    )
    assert (sketch(directed), unknown(directed)) == ("a>b a>c b>a b>d c>a d>b", "cd dc")
    assert (sketch(filled), unknown(filled)) == ("a-b a-c b-d c-d:2", "")


def test_a_graph_marks_them_by_weight_or_by_attribute():
    graph = nx.DiGraph([(0, 1, {"weight": np.nan}), (1, 2, {"weight": 1}), (0, 3, {"weight": 1})])
    nx.set_node_attributes(graph, {0: True, 1: True, 2: True, 3: False}, "answered")
    assert unknown(read_network(graph, ReadOptions(missing="unknown", unknown_rows="answered=no"))) == "01 30 31 32"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"unknown_rows": "answered"}, "needs GROUPING=VALUE"),
        ({"unknown_rows": "answered=no"}, "no column called 'answered'; a node table"),
        ({**ROWS, "unknown_rows": "replied=no"}, "no column called 'replied'; they have 'answered'"),
        ({**ROWS, "unknown_rows": "answered=maybe"}, "no node has 'maybe' under 'answered', which has 'yes', 'no'"),
        ({**ROWS, "nodes": PEOPLE.replace("yes", "no")}, "every node's ties are unknown"),
        ({"missing": "NA"}, "missing must be a number or unknown"),
    ],
)
def test_a_mistake_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        read("source,target\na,b\nb,c\nc,d", **options)
