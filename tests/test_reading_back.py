"""Whatever we write, we read back as the same."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import scf_explorer as scf
from scf_explorer.export.data_out import nodes_csv
from scf_explorer.readers import ReadOptions, read_bytes, read_network
from scf_explorer.readers.tables.own_tables import guarded, unguarded
from tests import studies

QUICK = {"sweeps": 5, "chains": 1, "seed": 1}
NAMES = ["@user", "'@user", "''@user", "=1+1", "-2+3", "-4", "'-4", "+44 20", "#tag", "% off", "a -> b", "Total", "NA"]
NAMES += ["node", "a, b", 'say "é"', "7", "7.0", "John Bosco", "John_Bosco", " padded", "two\nlines", "<b>&", "名前"]


@pytest.fixture(scope="module")
def run():
    graph = nx.cycle_graph(NAMES)
    nx.set_node_attributes(graph, {name: ("=a", "'=a", "-b")[at % 3] for at, name in enumerate(graph)}, "@team")
    return scf.fit(graph, known={"@user": "@left", "Total": "right"}, **QUICK)


@given(st.text("'=+-@1. a").map(str.strip))
@example("'-1")
def test_the_guard_comes_off_again(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).startswith(tuple("=+@")) and not re.match(r"-.*[^\d.]", guarded(text))


@pytest.mark.parametrize("way", ["file", "frame", "reordered", "semicolons"])
def test_the_table_of_nodes_joins_its_network_with_no_phantom(run, way, tmp_path):
    run.export(table := tmp_path / "nodes.csv")
    if way != "file":
        table = pd.read_csv(table, dtype=str, keep_default_na=False)
        table = table.iloc[::-1, ::-1] if way == "reordered" else table
    if way == "semicolons":
        (tmp_path / "again.csv").write_text("My clusters\n" + table.to_csv(sep=";", index=False), encoding="utf-8")
        table = tmp_path / "again.csv"
    read = read_network(nx.cycle_graph(NAMES), nodes=table)
    assert list(read.labels) == NAMES and not [note for note in read.notes if "node table" in note]
    assert read.groupings["@team"] == run.network.groupings["@team"]
    assert list(map(int, read.groupings["cluster"])) == run.level.labels.tolist()


def test_names_alone_are_matched_through_their_guard_and_a_files_own_apostrophes_stay():
    ties = b"source,target\n@a,'@b\n'@b,@b\n@b,@c\n"
    read = read_bytes(ties, "ties.csv", nodes=(b"id,team\n'@a,x\n'@b,y\n@b,x\n'@c,y\n", "nodes.csv"))
    assert (read.labels, read.groupings["team"]) == (("@a", "'@b", "@b", "@c"), ("x", "y", "x", "y"))


@pytest.mark.parametrize("header", ["node,name,cluster,probability", "name,node,cluster,probability"])
def test_other_peoples_tables_with_our_words_are_read_as_any_other(header):
    ties = b"source,target,mean\nA,B,1\n#x,y,3\nB,C,2\n"
    rows = "".join(f"{node},{name},1,0.5\n" for node, name in zip("ABC", ("Ann", "Bo", "Cy"), strict=True))
    read = read_bytes(ties, "ties.csv", nodes=(f"{header}\n{rows}".encode(), "nodes.csv"))
    assert read.labels == (("Ann", "Bo", "Cy") if header.startswith("node") else ("A", "B", "C"))


def test_a_row_of_totals_below_our_table_is_no_node():
    table = b"node,cluster,probability\nA,0,1.0\nB,0,0.9\nC,1,1.0\nD,1,1.0\nTotal,2,3.9\n"
    assert read_bytes(b"A,B\nB,C\nC,D", "ties.csv", nodes=(table, "nodes.csv")).labels == ("A", "B", "C", "D")


def test_nodes_that_a_table_had_named_are_found_by_their_ids(tmp_path):
    (tmp_path / "ties.csv").write_text("source,target\n0,1\n1,2\n2,0\n2,3\n")
    (tmp_path / "people.csv").write_text("id,name\n0,@ann\n1,Bo\n2,Bo\n3,2\n")
    fitted = scf.fit(tmp_path / "ties.csv", nodes=tmp_path / "people.csv", **QUICK)
    read = read_bytes((tmp_path / "ties.csv").read_bytes(), "ties.csv", nodes=(nodes_csv(fitted), "nodes.csv"))
    assert read.labels == fitted.network.labels == ("@ann", "Bo", "Bo (2)", "2")


def test_a_table_of_pairs_names_the_same_nodes(run, tmp_path):
    run.export(tmp_path / "pairs.csv", table="predictions")
    assert set(read_network(tmp_path / "pairs.csv").labels) == set(map(str.strip, NAMES))


def test_graphmls_ids_are_name_tokens_and_its_names_come_back(run, tmp_path):
    run.export(tmp_path / "out.graphml")
    ids = [node.get("id") for node in ElementTree.parse(tmp_path / "out.graphml").findall(".//{*}node")]
    assert all(re.fullmatch(r"[A-Za-z0-9._:é名前-]+", name) for name in ids) and len(set(ids)) == len(NAMES)
    assert {"Total", "John_Bosco", "名前", "-4"} < set(ids) and ids[NAMES.index("John_Bosco")] == "John_Bosco"
    read = read_network(tmp_path / "out.graphml")
    assert read.same_ties(replace(run.network, labels=tuple(map(str.strip, NAMES))))


def with_gaps(kind):
    if kind == "signed":
        table = studies.correlations(size=3)[0]
    else:
        table = studies.survey(size=4)[0]
        table = table.combine(table.T, np.fmax).fillna(0) if kind == "undirected" else table
    table.iloc[1, 2] = table.iloc[2, 1] = table.iloc[3, 9] = table.iloc[9, 3] = np.nan
    table.index = table.columns = [f'{name} "é"' for name in table.columns]
    nodes = pd.DataFrame({"id": table.index, "answered": ["no", "yes", "yes", "yes"] * 3})
    return scf.fit(table, nodes=nodes, unknown_rows="answered=no", **QUICK)


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
@pytest.mark.parametrize("kind", ["directed", "undirected", "signed"])
def test_unknown_pairs_survive_a_graph_file_and_are_no_ties_to_others(kind, suffix, tmp_path):
    fitted, file = with_gaps(kind), tmp_path / f"out.{suffix}"
    network = fitted.network
    assert len(network.unknown.rows) and len(network.unknown.sources) and network.directed == (kind == "directed")
    fitted.export(file)
    read, theirs = read_network(file), getattr(nx, f"read_{suffix}")(file)
    assert read.same_ties(network) and not any("unknown" in name for name in (*read.groupings, *read.attributes))
    assert theirs.number_of_edges() == len(network.sources)
    assert read_network(theirs).unknown.equals(network.unknown)
    assert read_network(file, ReadOptions(missing=0)).unknown_pairs == 0
