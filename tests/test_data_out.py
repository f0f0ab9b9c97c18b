import csv
import io
from dataclasses import replace
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from scf_explorer import InputError
from scf_explorer.cli import main
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.palette import colour
from scf_explorer.export import data_out, graph_files
from scf_explorer.readers import read_bytes
from tests.figures.helpers import page_run, short_run, with_view

GRAPH_FORMATS = [(graph_files.graphml, nx.read_graphml), (graph_files.gexf, nx.read_gexf)]


def table(data):
    table, texts = (pd.read_csv(io.BytesIO(data), dtype=kinds) for kinds in ({"node": str}, str))
    # Before version 3, pandas' own parser can miss a float's last digit.
    return table.assign(**{name: texts[name].map(float) for name in table.select_dtypes(float)})


def test_the_node_table_has_the_estimate():
    run = short_run("karate", model="sbm")
    nodes = table(data_out.nodes_csv(run))
    assert [set(rows.node) for _, rows in nodes.groupby("cluster")] == run.communities
    shares, count = nodes.filter(regex="^p_").to_numpy(), len(run.communities)
    assert np.array_equal(shares[:, :count], run.membership.to_numpy()[:, :count])
    assert shares.sum(axis=1) == pytest.approx(1)
    assert np.array_equal(nodes.probability, shares[nodes.index, nodes.cluster])
    assert tuple(nodes.faction) == run.network.groupings["faction"]


def showing_state(labels):
    """Of the karate club, whose estimate is its two factions."""
    run = short_run("karate", clusters=2)
    state = replace(run.snapshots[0], labels=np.int32(labels(run.posterior.estimate)), cluster_count=2)
    return run, with_view(run.with_chains([state]), showing="state")


def test_the_state_is_written_if_it_is_shown():
    # Node 0 has strayed, so the state numbers the factions the other way round.
    run, shown = showing_state(lambda estimate: [1, *estimate[1:]])
    expected = [0, *(1 - run.posterior.estimate[1:])]
    nodes = table(data_out.nodes_csv(shown))
    assert nodes.cluster.tolist() == expected
    assert np.array_equal(nodes[["p_1", "p_0"]], run.membership)
    assert np.array_equal(nodes.probability, nodes[["p_0", "p_1"]].to_numpy()[nodes.index, nodes.cluster])
    for write, read in GRAPH_FORMATS:
        assert [cluster for _, cluster in read(io.BytesIO(write(shown))).nodes(data="cluster")] == expected
    inside, network = np.flatnonzero(nodes.cluster == 0), run.network
    weight = network.weights[np.isin(network.sources, inside) & np.isin(network.targets, inside)].sum()
    pairs = len(inside) * (len(inside) - 1) / 2
    assert table(data_out.densities_csv(shown)).observed[0] == pytest.approx(weight / pairs)


@pytest.mark.parametrize("moves", [0, 7, 100, 1000])
def test_the_state_can_be_written_at_any_move(moves):
    run = with_view(page_run("sampson", moves, model="sbm", min_clusters=5), showing="state")
    nodes = table(data_out.nodes_csv(run))
    assert nodes.cluster.tolist() == pd.factorize(run.snapshots[0].labels)[0].tolist()
    assert nodes.filter(regex="^p_").sum(axis=1).to_numpy() == pytest.approx(1)


@pytest.mark.parametrize("asked", [{}, {"showing": "estimate"}, {"showing": "state"}])
def test_commands_and_python_write_the_estimate_unless_asked(asked, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    estimate = short_run("sampson", model="sbm", clusters=6)
    state = with_view(estimate, showing="state")
    assert data_out.nodes_csv(state) != data_out.nodes_csv(estimate)
    for run in (estimate, state):
        run.save("run.scf")
        run.export("python.csv", **asked)
        assert main(["export", "run.scf", "-o", "shell.csv", *(f"--showing={value}" for value in asked.values())]) == 0
        expected = data_out.nodes_csv(state if "state" in asked.values() else estimate)
        assert (tmp_path / "python.csv").read_bytes() == (tmp_path / "shell.csv").read_bytes() == expected


def test_the_tables_of_k_and_densities_hold_the_runs_numbers():
    run = short_run("sampson", model="sbm")
    shares = table(data_out.k_csv(run)).set_index("k")
    assert shares.share[shares.share > 0].to_dict() == run.k
    assert shares.share_nonempty[shares.share_nonempty > 0].to_dict() == run.k_nonempty
    assert table(data_out.densities_csv(run)).to_dict("records") == run.density_rows()


def test_a_spreadsheet_finds_no_formula():
    data = data_out.nodes_csv(short_run("awkward"))
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert {"'=1+1", "'@SUM(A1)", "'-2+3", "-4", "$a$", 'say "é", ok'} <= {row["node"] for row in rows}
    assert {row["known cluster"] for row in rows} == {"$x$", "'=2"}
    assert data.startswith("\ufeff".encode())


@pytest.mark.parametrize(("write", "read"), GRAPH_FORMATS)
@pytest.mark.parametrize("name", ["karate", "directed"])
def test_a_graph_file_holds_the_network_and_its_clusters(write, read, name):
    run = short_run(name)
    graph, network = read(io.BytesIO(write(run))), run.network
    assert (tuple(graph), graph.is_directed()) == (network.labels, network.directed)
    assert graph.number_of_edges() == len(network.weights)
    assert np.array_equal(nx.to_numpy_array(graph)[network.sources, network.targets], network.weights)
    assert [cluster for _, cluster in graph.nodes(data="cluster")] == run.posterior.estimate.tolist()


@pytest.mark.parametrize(("write", "read"), GRAPH_FORMATS)
def test_a_graph_file_has_the_look_on_screen_and_survives_any_name(write, read):
    run = with_view(short_run("awkward"), positions=np.arange(18.0).reshape(9, 2), colours=np.full(9, 3, np.int32))
    graph = read(io.BytesIO(write(run)))
    graph = nx.relabel_nodes(graph, dict(graph.nodes(data="label")))
    node = graph.nodes["<b>&"]
    look = node["viz"]["position"] | node["viz"]["color"] if "viz" in node else node
    assert (look["x"], look["y"]) == (4000, 5000)
    assert "#" + bytes(look[part] for part in "rgb").hex() == colour(Arrangement(run).colours[2])
    assert node["known cluster"] == "$x$"
    assert "bell\\x07" in graph


def test_export_refuses_what_a_file_cannot_hold(tmp_path):
    run = short_run("2x2")
    with pytest.raises(InputError, match="table goes with"):
        run.export(tmp_path / "network.gexf", table="k")
    with pytest.raises(InputError, match="cannot go with showing the state"):
        run.export(tmp_path / "nodes.csv", showing="state", level=1)
    with pytest.raises(InputError, match="one run, not two"):
        run.export(tmp_path / "nodes.csv", other=run)


PEOPLE = b"id,label,age,height,code,size,member\n1,Ann,31,1.7,007,9,true\n2,Bo,45,,12,8,\n3,Cy,52,2,x,7,false"


@pytest.mark.parametrize(("write", "read"), GRAPH_FORMATS)
def test_a_graph_file_keeps_what_was_read_even_after_a_save(write, read, tmp_path):
    network = read_bytes(b"1,2\n2,3", "ties", nodes=(PEOPLE, "people"))
    scf.fit(network, sweeps=20, seed=1, save=tmp_path / "run.scf")
    people = read(io.BytesIO(write(scf.load(tmp_path / "run.scf")))).nodes
    kept = {"age": 31, "height": 1.7, "code": "007", "member": True, "original id": 1}
    assert repr({name: people["Ann"][name] for name in kept}) == repr(kept) and "height" not in people["Bo"]
    assert people["Ann"]["original size" if write is graph_files.graphml else "size"] == 9


def test_names_that_are_equal_as_numbers_stay_apart():
    network = read_bytes(b"a,b", "ties", nodes=(b"id,verse\na,1.1\nb,1.10", "people"))
    graph = nx.read_graphml(io.BytesIO(graph_files.graphml(scf.fit(network, sweeps=20, seed=1))))
    assert dict(graph.nodes(data="verse")) == {"a": "1.1", "b": "1.10"}


def test_igraph_opens_our_graphml(tmp_path):
    run = scf.fit(read_bytes(b"1,2\n2,3", "ties", nodes=(PEOPLE, "people")), sweeps=20, seed=1)
    run.export(tmp_path / "people.graphml")
    graph = igraph.Graph.Read_GraphML(str(tmp_path / "people.graphml"))
    assert (graph.vs["label"], graph.vs["age"], graph.ecount()) == (["Ann", "Bo", "Cy"], [31, 45, 52], 2)


def test_a_gexf_graph_has_only_the_attributes_that_the_schema_allows():
    graph = ElementTree.fromstring(graph_files.gexf(short_run("karate"))).find("{*}graph")
    assert graph.attrib == {"defaultedgetype": "undirected", "mode": "static"}
