"""The columns of exported tables, and the attributes of exported graphs."""

import networkx as nx
import pandas as pd
import pytest

from tests.released.observe import output


@pytest.fixture(params=["command", "python"])
def export(request, run, saved, tmp_path):
    def exported(name, table=None):
        if request.param == "python":
            run.export(tmp_path / name, table=table)
        else:
            output("export", saved, "-o", tmp_path / name, *(["--table", table] if table else []))
        return tmp_path / name

    return exported


@pytest.mark.parametrize("table", [None, "nodes"])
def test_the_node_table(export, run, table):
    nodes = pd.read_csv(export("nodes.csv", table), index_col="node")
    assert [set(rows.index) for _, rows in nodes.groupby("cluster")] == run.communities
    shares = nodes[["p_0", "p_1", "p_2"]].to_numpy()
    assert shares == pytest.approx(run.membership.to_numpy()[:, :3])
    assert nodes["probability"].to_numpy() == pytest.approx(shares.max(axis=1))
    assert nodes["p_other"].to_numpy() == pytest.approx(1 - shares.sum(axis=1))
    assert nodes["faction"]["Mark"] == "Young Turks"


def test_the_table_of_k(export, run):
    shares = pd.read_csv(export("k.csv", "k"), index_col="k")
    assert shares["share"].to_dict() == pytest.approx(run.k)
    assert shares["share_nonempty"].to_dict() == pytest.approx(run.k_nonempty)


def test_the_table_of_densities(export, run):
    columns = ["from", "to", "mean", "low", "high"]
    densities = pd.read_csv(export("densities.csv", "densities"))
    assert densities[columns].to_numpy() == pytest.approx(run.block_densities[columns].to_numpy())


def basil_in(graph, run):
    """One node's attributes, after checking those that both formats have."""
    assert (len(graph), graph.is_directed()) == (18, False)
    assert [weight for *_, weight in graph.edges(data="weight")] == [1] * 60
    basil = graph.nodes["Basil"]
    assert (basil["label"], basil["cluster"], basil["faction"]) == ("Basil", 1, "Outcasts")
    assert basil["probability"] == pytest.approx(run.membership[1]["Basil"])
    return basil


def test_graphml(export, run):
    basil = basil_in(nx.read_graphml(export("network.graphml")), run)
    assert [type(basil[name]) for name in ("x", "y", "size", "r", "g", "b")] == [float] * 3 + [int] * 3


def test_gexf(export, run):
    look = basil_in(nx.read_gexf(export("network.gexf")), run)["viz"]
    assert set("xyz") <= set(look["position"]) and set("rgb") <= set(look["color"]) and look["size"] > 0
