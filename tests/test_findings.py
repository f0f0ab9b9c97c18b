"""A run says only what is so: its kind of structure, and the densities that the constraint has set."""

import json

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.posterior.block_densities import block_densities
from sampler.posterior.structure import finding_of
from scf_explorer.cli import main
from scf_explorer.wording.report import report
from tests.sampler.helpers import edges_of, planted_edges

SBM, CORRECTED = Variant("sbm"), Variant("sbm", "poisson", degree_corrected=True)
TWO_SIDES_AND_TWO_COMMUNITIES = np.full((4, 4), 0.01) + np.pad([[0, 0.4], [0.4, 0]], (0, 2))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("variant", "sizes", "inside", "between", "expected"),
    [
        (SBM, [60], 0.2, 0, "none"),
        (SBM, [30, 30, 30], 0.3, 0.1, "communities"),
        (CORRECTED, [30, 30, 30], 0.3, 0.1, "communities"),
        (SBM, [30, 30, 1], 0.3, [[0, 0.02, 0.5], [0.02, 0, 0.5], [0.5, 0.5, 0]], "communities"),
        (SBM, [30, 30, 40], [0.3, 0.3, 0], [[0, 0.02, 0], [0.02, 0, 0], [0, 0, 0]], "communities"),
        (SBM, [30, 30, 30], 0.01, 0.2, "roles"),
        (CORRECTED, [30, 30, 30], 0.01, 0.2, "roles"),
        (SBM, [10, 50], [0.9, 0.02], 0.3, "roles"),
        (SBM, [30] * 4, [0.01, 0.01, 0.4, 0.4], TWO_SIDES_AND_TWO_COMMUNITIES, "both"),
        (Variant("scf"), [30, 30], 0.3, 0.1, "communities"),
        (Variant("scf"), [60, 1], 0.2, 0.1, "none"),
        (Variant("disassortative"), [30, 30], 0.0, 0.2, "opposite sides"),
    ],
)
def test_the_finding_goes_by_most_of_the_network(variant, sizes, inside, between, expected, directed):
    edges, labels = planted_edges(sizes, inside, between, directed)
    assert finding_of(build_model(edges, variant), labels) == expected


@pytest.mark.parametrize(
    ("constraint", "inside", "between", "expected"),
    [
        ("scf", 0.5, 0.05, "communities"),
        ("scf", 0.05, 0.5, "roles"),
        ("disassortative", 0.05, 0.5, "opposite sides"),
        ("disassortative", 0.5, 0.05, "communities"),
    ],
)
def test_a_constraint_does_not_name_a_kind_that_the_ties_contradict(constraint, inside, between, expected):
    ties = nx.planted_partition_graph(2, 20, inside, between, seed=1).edges
    model = build_model(edges_of(40, [(*tie, 1) for tie in ties]), Variant(constraint=constraint))
    assert finding_of(model, np.arange(40, dtype=np.int32) // 20) == expected


@pytest.mark.parametrize(
    ("variant", "inside", "between", "expected"),
    [
        (Variant("scf"), [0.9, 0.02], 0.3, [[False, True], [True, True]]),
        (Variant("scf", priors="learned"), [0.9, 0.02], 0.3, [[False, True], [True, True]]),
        (Variant("sbm"), [0.9, 0.02], 0.3, [[False, False], [False, False]]),
        (Variant("scf"), [0.9, 0.3], 0.02, [[False, False], [False, False]]),
        (Variant("scf"), [0.9, 0.2], 0.2, [[False, False], [False, False]]),
        (Variant("disassortative"), [0.9, 0.02], 0.3, [[True, True], [True, False]]),
    ],
)
def test_a_density_is_imposed_only_where_the_ties_resist(variant, inside, between, expected):
    edges, labels = planted_edges([20, 40], inside, between)
    found = block_densities(build_model(edges, variant), labels)
    assert found.imposed[found.row_of].tolist() == expected


def test_the_observed_density_is_weight_over_pairs():
    graph = nx.karate_club_graph()
    run = scf.fit(graph, priors="paper", sweeps=300, seed=1)
    clusters = run.communities
    for row in run.block_densities.to_dict("records"):
        one, two = clusters[row["from"]], clusters[row["to"]]
        weights = [graph.get_edge_data(i, j, {"weight": 0})["weight"] for i in one for j in two if i != j]
        assert row["observed"] == pytest.approx(np.mean(weights) if weights else np.nan, nan_ok=True)


def test_a_block_with_no_pairs_has_no_observed_density():
    data = report(scf.fit(nx.star_graph(12), model="sbm", clusters=2, sweeps=200, seed=1))
    assert [row["observed"] for row in data["estimate"]["densities"]] == [None, 1.0, 0.0]
    assert (data["finding"], data["warnings"]) == ("roles", [])


def test_the_command_warns_when_the_ties_resist(capsys):
    words = ["fit", "karate", "--sweeps", "600", "--seed", "1"]
    assert main([*words, "--json"]) == 0
    out, error = capsys.readouterr()
    data = json.loads(out)
    (warning,), rows = data["warnings"], [row for row in data["estimate"]["densities"] if row["imposed"]]
    assert any(
        f"{row['observed']:.3g} as observed, but the constraint makes it {row['mean']:.3g}" in warning for row in rows
    )
    assert f"Warning: {warning}" in error
    assert main(words) == 0
    assert f"Warning: {warning}" in " ".join(capsys.readouterr().out.split())
    assert main([*words, "--clusters", "2", "--verbose"]) == 0
    out = capsys.readouterr().out
    assert "Warning" not in out and "observed\n   0 – 0" in out
