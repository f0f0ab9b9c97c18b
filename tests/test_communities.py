"""What is reported, and the finer clusters behind it, agree wherever they are shown."""

import csv
import json
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import entropy

import scf_explorer as scf
from sampler.model.dyads import dyads_of
from sampler.posterior.agreement import ami
from sampler.posterior.coarsening import communities_in
from sampler.state.labels import canonical
from scf_explorer.cli import main
from scf_explorer.wording import captions
from tests.sampler.helpers import edges_of

SHORT = {"seed": 1, "sweeps": 256, "attempts": 4}
NO_KNOWN = np.zeros(0, np.int64)


@pytest.fixture(scope="module")
def run():
    return scf.fit("lesmis", **SHORT)


@pytest.fixture(scope="module")
def saved(run, tmp_path_factory):
    run.save(path := tmp_path_factory.mktemp("runs") / "lesmis.scf")
    return str(path)


def coarsened(graph, labels, known=NO_KNOWN):
    edges = edges_of(len(graph), [[*edge, weight] for *edge, weight in graph.edges(data="weight", default=1)], False)
    return canonical(
        communities_in(dyads_of(edges, True, NO_KNOWN), np.array(labels, np.int32), np.array(known))
    ).tolist()


def test_a_states_clusters_join_into_its_communities():
    graph, halves = nx.ring_of_cliques(4, 6), np.arange(24) // 3
    assert coarsened(graph, halves) == (np.arange(24) // 6).tolist()
    assert coarsened(graph, halves, known=[0, 3])[:6] == [0, 0, 0, 1, 1, 1]


def test_clusters_that_are_no_communities_join_into_one():
    assert set(coarsened(nx.complete_bipartite_graph(6, 6), np.arange(12) // 6)) == {0}
    assert set(coarsened(nx.complete_graph(12), np.arange(12) // 3)) == {0}


def test_weights_alone_can_hold_communities_apart():
    graph = nx.circulant_graph(24, [1, 2, 3, 7, 9, 11])
    assert set(coarsened(graph, np.arange(24) // 12)) == {0}
    nx.set_edge_attributes(graph, {edge: 1 + 4 * (edge[0] // 12 == edge[1] // 12) for edge in graph.edges}, "weight")
    assert coarsened(graph, np.arange(24) // 12) == (np.arange(24) // 12).tolist()


def test_every_level_is_nested_and_the_communities_are_one_of_them(run):
    count = len(run.communities)
    assert 2 < count < len(run.finest) and run.communities_at(count) == run.communities
    levels = [run.communities_at(level) for level in range(1, len(run.finest) + 1)]
    assert levels[-1] == run.finest == run.communities_at("finest")
    assert [len(level) for level in levels] == list(range(1, len(run.finest) + 1))
    for coarse, fine in combinations(levels, 2):
        assert all(any(part <= whole for whole in coarse) for part in fine)


def test_tables_draws_and_captions_are_of_the_communities(run):
    count, nodes = len(run.communities), run.membership.index
    assert [set(members) for members in run.clusters.members] == run.communities
    assert run.crosstab(run.communities).shape == (count, count) and run.block_densities["to"].max() == count - 1
    assert run.membership.sum(axis=1).to_numpy() == pytest.approx(1) and sum(run.k_reported.values()) == pytest.approx(
        1
    )
    assert run.clusters.certainty.to_numpy() @ run.clusters["size"] > 0.8 * len(nodes)
    draws = run.samples.reshape(-1, len(nodes))
    assert (draws == run.level.labels).mean(axis=0) == pytest.approx(run.level.certainty, abs=0.1)
    assert run.co_clustering.to_numpy() == pytest.approx((draws[:, None] == draws[..., None]).mean(axis=0), abs=0.1)
    assert captions.k_caption(run) == f"{count} communities in {captions.percent(run.k_reported[count])} of states"
    (axes,) = (each for each in run.figure("k").axes if each.patches)
    assert axes.get_xlabel() == "Communities" and max(bar.get_height() for bar in axes.patches) == max(
        run.k_reported.values()
    )
    assert "graded into" in run.methods and f"{count} communities" in run.methods


def test_the_summary_leads_with_the_answer_and_keeps_the_statistics_for_verbose(run, saved, capsys):
    assert main(["show", saved]) == 0
    brief = capsys.readouterr().out
    assert brief.splitlines()[1].startswith(f"{len(run.communities)} communities (") and "Valjean" in brief
    assert f"made of {len(run.finest)} finer clusters" in brief and "graded weights, seed 1" in brief
    assert main(["show", saved, "--verbose"]) == 0
    verbose = capsys.readouterr().out
    assert all(words in verbose and words not in brief for words in ("Moves accepted", "evidence", "Number of"))


def test_json_has_both_levels(run, saved, capsys):
    def shown(*flags):
        assert main(["show", saved, "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    data, finest = shown(), shown("--level", "finest")
    assert list(map(set, data["estimate"]["clusters"])) == run.communities and data["reliable"] == run.reliable
    assert len(data["estimate"]["merges"]) == len(run.communities) - 1
    assert list(map(set, data["finest"]["clusters"])) == list(map(set, finest["estimate"]["clusters"])) == run.finest
    assert data["k"] == finest["k"] and finest["k_reported"] == data["k_nonempty"] != data["k_reported"]


def test_the_finest_level_can_be_exported_or_fitted_and_saved(run, saved, tmp_path):
    assert main(["export", saved, "--level", "finest", "-o", str(tmp_path / "nodes.csv")]) == 0
    with (tmp_path / "nodes.csv").open(encoding="utf-8-sig") as file:
        assert len({row["cluster"] for row in csv.DictReader(file)}) == len(run.finest)
    finest = scf.fit("lesmis", level="finest", save=tmp_path / "finest.scf", **SHORT)
    assert finest.communities == scf.load(tmp_path / "finest.scf").communities == run.finest


def test_a_saved_run_reports_the_same_and_goes_on_exactly(run, saved):
    loaded = scf.load(saved)
    assert (loaded.communities, loaded.finest, loaded.k_reported) == (run.communities, run.finest, run.k_reported)
    assert np.array_equal(loaded.resume(8).samples, run.resume(8).samples)


@pytest.mark.parametrize("options", [{"priors": "paper"}, {"clusters": 9}, {"model": "sbm"}, {"edge_prior": (1, 1)}])
def test_some_models_report_their_own_clusters(options):
    run = scf.fit("lesmis", sweeps=16, attempts=1, chains=1, seed=1, **options)
    assert run.communities == run.finest and run.k_reported == run.k_nonempty


@pytest.mark.parametrize(
    ("name", "edge_model"), [("2x2", "bernoulli"), ("sampson", "bernoulli"), ("karate", "poisson")]
)
def test_the_papers_networks_keep_its_model(name, edge_model):
    settings = scf.fit(name, sweeps=2, chains=1, attempts=1).settings
    assert (settings.priors, settings.degree_corrected, settings.edge_model) == ("paper", False, edge_model)


def test_known_labels_stay_apart_in_the_communities():
    known = {"Valjean": "a", "Javert": "b", "Marius": "a"}
    run = scf.fit("lesmis", known=known, **SHORT)
    home = {node: place for place, nodes in enumerate(run.communities) for node in nodes}
    assert home["Valjean"] == home["Marius"] != home["Javert"]


def test_a_lone_or_short_run_is_not_called_reliable_and_the_advice_undoes_the_cause():
    run = scf.fit("lesmis", sweeps=2, chains=1, attempts=1, seed=1)
    assert not run.reliable and run.advice.endswith("without sweeps=… or chains=….")


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2)), min_size=2, max_size=6))
def test_the_ami_is_that_of_every_shuffle(pairs):
    first, second = map(canonical, zip(*pairs, strict=True))

    def information(other):
        cells = np.unique_counts(first * 3 + np.array(other)).counts
        return entropy(np.bincount(first)) + entropy(np.bincount(second)) - entropy(cells)

    chance = np.mean([information(other) for other in permutations(second)])
    most = (entropy(np.bincount(first)) + entropy(np.bincount(second))) / 2
    expected = 1 if np.array_equal(first, second) else (information(second) - chance) / (most - chance)
    assert ami(first, second) == pytest.approx(expected, abs=1e-9)


def test_a_weak_node_of_a_full_matrix_follows_its_closest_partner():
    groups = np.arange(30) // 10
    weights = np.random.default_rng(1).uniform(1, 2, (30, 30)) + 5 * (groups[:, None] == groups)
    weights[0] /= 100
    run = scf.fit(np.triu(weights, 1), **SHORT)
    assert run.compare(groups).differing == []


def test_a_lone_enemy_joins_no_community():
    graph = nx.ring_of_cliques(3, 6)
    graph.add_weighted_edges_from([("x", "y", -1), ("goat", 5, -1)])
    run = scf.fit(graph, **SHORT)
    assert run.communities[-1] == {"x", "y", "goat"} and run.clusters.name.tolist()[-1] == "no ties"
    assert run.block_densities.query("`from` == to")["mean"][:3].min() > 0.85


def test_a_run_whose_edge_model_could_not_be_automatic_still_advises():
    noise = np.triu(np.random.default_rng(1).normal(size=(12, 12)), 1)
    run = scf.fit(noise, priors="paper", degree_corrected=True, edge_model="graded", sweeps=4, attempts=1, seed=1)
    assert "without sweeps" in run.advice


def test_a_chain_that_is_left_out_still_has_a_say():
    graph = nx.ring_of_cliques(20, 5)
    run = scf.fit(graph, **SHORT)
    lost = scf.fit(graph, start=[0] * 100, sweeps=1, chains=1, seed=1).snapshots[0]
    assert run.reliable and not run.with_chains([run.snapshots[0], lost]).reliable


def test_a_level_does_not_count_the_nodes_apart_as_a_community():
    graph = nx.ring_of_cliques(4, 8)
    graph.add_nodes_from("xyz")
    merged = scf.fit(graph, **SHORT).at_level(3)
    assert captions.k_caption(merged).startswith("4 communities")
    assert captions.share_caption(merged, merged.level.labels) == "these and the nodes apart merged into 3"
