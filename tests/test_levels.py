"""Coarser levels of the estimate, in Python, the JSON, figures and tables."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.export.recipe import recipe
from scf_explorer.figures import FigureOptions
from scf_explorer.wording.report import report


@pytest.fixture(scope="module")
def run():
    return scf.fit("karate", sweeps=1500, seed=1)


@pytest.fixture(scope="module")
def saved(run, tmp_path_factory):
    run.save(path := tmp_path_factory.mktemp("levels") / "run.scf")
    return str(path)


def test_karate_at_two_clusters_is_the_factions_but_for_two_members(run):
    factions = np.array(run.network.groupings["faction"])
    sides = [set(np.array(run.network.nodes)[factions == name]) for name in set(factions)]
    assert len(run.communities) > 4
    assert min(len(run.communities_at(2)[0] ^ side) for side in sides) <= 2


def test_the_merges_in_the_json_give_every_level(run):
    estimate = report(run)["estimate"]
    joined, count = nx.empty_graph(len(estimate["clusters"])), len(estimate["clusters"])
    assert run.communities_at(count) == run.communities and len(estimate["merges"]) == count - 1
    for made, merge in enumerate(estimate["merges"], 1):
        joined.add_edge(*merge)
        groups = sorted(nx.connected_components(joined), key=min)
        expected = [{name for cluster in group for name in estimate["clusters"][cluster]} for group in groups]
        assert run.communities_at(count - made) == expected


def test_the_level_of_a_fixed_count_has_no_empty_clusters_to_bend_its_densities():
    whole = scf.fit("sampson", clusters=6, sweeps=100, seed=1).at_level(1).density_rows()
    assert [row["mean"] for row in whole] == pytest.approx([61 / 155], abs=0.003)


@pytest.mark.parametrize("level", [0, -1, 99, 2.5, "2", True, None])
def test_a_bad_level_is_refused_with_the_good_ones(run, level):
    with pytest.raises(scf.InputError, match=f"from 1 to {len(run.communities)}"):
        run.communities_at(level)


def test_tables_and_graphs_are_of_the_level(run, saved, tmp_path):
    assert main(["export", saved, "-o", str(tmp_path / "nodes.csv"), "--level", "2"]) == 0
    nodes = pd.read_csv(tmp_path / "nodes.csv", dtype={"node": str})
    assert [set(rows.node) for _, rows in nodes.groupby("cluster")] == run.communities_at(2)
    inside = [number for number, members in enumerate(run.communities) if members <= run.communities_at(2)[0]]
    assert nodes.p_0.to_numpy() == pytest.approx(run.membership[inside].sum(axis=1).to_numpy())
    assert (nodes.p_0 + nodes.p_1 + nodes.p_other).to_numpy() == pytest.approx(1)
    assert np.array_equal(nodes.probability, np.where(nodes.cluster, nodes.p_1, nodes.p_0))
    run.export(tmp_path / "densities.csv", table="densities", level=2)
    assert len(pd.read_csv(tmp_path / "densities.csv")) == 3
    run.export(tmp_path / "network.graphml", level=2)
    assert [k for _, k in nx.read_graphml(tmp_path / "network.graphml").nodes(data="cluster")] == list(nodes.cluster)


def test_a_figure_draws_the_level_and_says_so(run, saved, tmp_path):
    texts = [text.get_text() for text in run.figure("matrix", level=2).axes[0].texts]
    assert texts[texts.index("Cluster") :][:3] == ["Cluster", "0", "1"] and "2" not in texts
    assert f"the estimate's {len(run.communities)} merged into 2" in " ".join(texts)
    assert main(["figure", saved, "-o", str(tmp_path / "one.svg"), "--show", "densities", "--level", "2"]) == 0
    run.export(tmp_path / "two.svg", show="densities", level=2)
    assert (tmp_path / "one.svg").read_bytes() == (tmp_path / "two.svg").read_bytes()


@pytest.mark.parametrize("key", ["svg", "nodes", "gexf"])
def test_a_recipe_names_the_level(run, key):
    lines = recipe([run.at_level(2)], key, FigureOptions(), None)
    assert lines.shell.endswith("--level 2") and lines.python.endswith("level=2)")


def test_a_summary_gives_the_level_beside_the_estimate(run, saved, capsys):
    assert main(["show", saved, "--level", "2", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert list(map(set, data["estimate"]["clusters"])) == run.communities
    assert list(map(set, data["level"]["clusters"])) == run.communities_at(2)
    assert data["level"]["known_groups"]["faction"]["differing"] <= 2 and len(data["level"]["densities"]) == 3
    assert main(["show", saved, "--level", "2"]) == 0
    assert "the level of 2 clusters" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("show RUN --level 0", "--level"),
        ("show RUN --level two", "whole number"),
        ("show RUN --level 30", "finest estimate has"),
        ("show RUN --level 2 --methods", "cannot go together"),
        ("export RUN -o out.csv --level 30", "finest estimate has"),
        ("export RUN -o out.csv --table k --level 2", "table of K"),
        ("figure RUN -o out.gif --level 2", "animation"),
        ("figure RUN -o out.svg --level 2 --showing state", "the state"),
        ("fit karate --level 0", "--level"),
    ],
)
def test_a_bad_level_gets_one_line_and_status_2(command, cause, saved, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([saved if word == "RUN" else word for word in command.split()]) == 2
    out, error = capsys.readouterr()
    assert out == "" and error.count("\n") == 1 and cause in error and not list(tmp_path.iterdir())


def test_a_level_that_the_estimate_lacks_does_not_cost_the_fit(capsys, tmp_path):
    assert main(["fit", "2x2", "--sweeps", "50", "--seed", "1", "--level", "19", "--save", f"{tmp_path}/run.scf"]) == 2
    out, error = capsys.readouterr()
    assert "members" in out and "finest estimate has" in error and scf.load(tmp_path / "run.scf").sweeps == 50
