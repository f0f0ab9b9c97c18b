"""The table of clusters and the table of counts, in Python and from the command line."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from tests.figures.helpers import short_run


@pytest.mark.parametrize(
    ("network", "settings"),
    [("karate", {}), ("karate", {"edge_model": "bernoulli"}), ("directed", {"self_loops": True}), ("single", {})],
)
def test_a_row_agrees_with_the_rest_of_the_run(network, settings):
    run = short_run(network, **settings)
    table, inside = run.clusters, run.block_densities.query("`from` == to")
    assert list(map(set, table["members"])) == run.communities
    assert table["size"].tolist() == list(map(len, run.communities))
    assert table["density"].tolist() == pytest.approx(inside["observed"].astype(float).tolist(), nan_ok=True)
    sure = [run.membership[cluster][list(nodes)].mean() for cluster, nodes in enumerate(run.communities)]
    assert table["certainty"].tolist() == pytest.approx(sure)


def test_clusters_are_named_by_their_main_group_or_else_by_their_hub():
    graph = nx.disjoint_union_all([nx.complete_graph(6)] * 4)
    graph.add_edges_from([(3, 8), (8, 13), (13, 20)])
    teams = ["red"] * 5 + ["7"] + ["red"] * 6 + ["7"] * 6 + ["red", "7", "blue", "", "", ""]
    nx.set_node_attributes(graph, dict(enumerate(teams)), "team")
    table = scf.fit(graph, clusters=4, sweeps=300, seed=1).clusters
    assert table["name"].tolist() == ["red, hub 3", "red, hub 8", "team 7", "hub 20"]
    assert table["group_share"].tolist() == pytest.approx([5 / 6, 1, 1, 1 / 6])
    assert table["hubs"][1] == [8, 6, 7]


def test_a_name_never_puts_a_hub_in_a_group_that_is_not_its_own():
    graph = nx.disjoint_union_all([nx.wheel_graph(8)] * 2)
    nx.set_node_attributes(graph, {node: "blue" if node == 0 else "red" for node in graph}, "team")
    assert scf.fit(graph, clusters=2, sweeps=300, seed=1).clusters["name"].tolist() == ["red, hub 1", "red, hub 8"]


def test_a_partition_may_come_in_any_form():
    run = short_run("sampson", model="sbm", clusters=2)
    factions = dict(zip(run.network.labels, run.network.groupings["faction"], strict=True))
    expected = pd.crosstab(run.posterior.estimate, np.array(list(factions.values())))
    for form in ("faction", factions, pd.Series(factions)[::-1], list(factions.values())):
        found = run.crosstab(form)
        assert found[expected.columns].to_numpy().tolist() == expected.to_numpy().tolist()
        assert run.compare(form) == run.compare("faction")
    assert run.compare(pd.Series(list(factions), factions.values()).groupby(level=0).apply(set)) == run.compare(
        "faction"
    )
    grid = scf.fit(nx.grid_2d_graph(2, 3), clusters=2, sweeps=20, chains=1, seed=1)
    assert grid.crosstab({node: node[0] for node in grid.network.nodes}).sum().tolist() == [3, 3]
    other = short_run("sampson")
    assert run.crosstab(other).equals(run.crosstab(other.communities))
    with pytest.warns(UserWarning, match="Nobody"):
        assert run.crosstab({"Basil": "x", "Nobody": "y", "Mark": None}).sum().to_dict() == {"x": 1}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([0, 1], "one for each of the 18 nodes"),
        (7, "a partition is"),
        ({"Nobody": 1}, "no node in common"),
        ("age", "it has faction"),
    ],
)
def test_a_bad_partition_is_refused_with_its_cause(given, cause):
    with pytest.raises(scf.InputError, match=cause):
        short_run("sampson").crosstab(given)


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, run in {
        "sbm": short_run("karate", model="sbm"),
        "scf": short_run("karate"),
        "odd": short_run("awkward"),
        "bare": short_run("lesmis"),
    }.items():
        run.save(name)
    return lambda words: (
        main(["export", *words.split(), "-o", "out.csv"]) or pd.read_csv("out.csv", index_col="cluster")
    )


def test_the_command_writes_both_tables(export):
    sbm, run = short_run("karate", model="sbm"), short_run("karate")
    table = export("scf --table clusters")
    assert [names.split("; ") for names in table["members"]] == run.clusters["members"].tolist()
    assert table["colour"].tolist() == run.clusters["colour"].tolist()
    assert export("scf --table clusters --level 2")["size"].tolist() == list(map(len, run.communities_at(2)))
    assert np.array_equal(export("sbm scf --table crosstab"), sbm.crosstab(run))
    assert export("scf --table crosstab").equals(run.crosstab("faction"))
    assert export("scf --table crosstab --against club").equals(run.crosstab("club"))


def test_names_stay_text_in_both_tables(export):
    assert "'=2" in export("odd --table crosstab").columns
    table = export("odd --table clusters")
    assert not any(
        str(cell).startswith(("=", "@", "-2")) for cell in table[["name", "group", "hubs", "members"]].to_numpy().flat
    )
    assert '"say ""é"", ok"' in "".join(table["members"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("bare --table crosstab", "no known grouping; add a second run"),
        ("sbm scf --table clusters", "holds one run"),
        ("sbm scf --table crosstab --against club", "holds one run"),
        ("scf bare --table crosstab", "no node in common"),
        ("scf --table crosstab --against age", "it has faction"),
    ],
)
def test_a_table_that_cannot_be_made_says_why(export, capsys, words, cause):
    assert export(words) == 2 and cause in capsys.readouterr().err
