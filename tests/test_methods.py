"""The methods paragraph tells what was really done."""

import networkx as nx
import pytest

import scf_explorer as scf
from sampler.chain.chain import Chain
from scf_explorer.fitting.view import View
from scf_explorer.wording.methods import methods_paragraph

SHORT = {"sweeps": 20, "seed": 1}


@pytest.mark.parametrize(
    ("text", "options", "told"),
    [
        ("a,b,0.2\nb,c,1.5", {"scale": 10}, "Weights were multiplied by 10 and rounded."),
        ("a,b,0.2\nb,c,1.5\nc,c,2", {"cutoff": 1}, "Kept 1 of 2 ties: those above 1, each with weight 1."),
        ("a,b,1\nb,a,2\nb,c,1", {"directed": False}, "a pair takes the larger of its two weights"),
        ("a,b,NA\nb,c,2\nc,d,1", {}, "Read 1 missing value as no tie."),
        ("a,b,1\na,b,2\nb,c,1", {}, "their weights were added"),
        ("a,x\nb,x\nc,y", {"two_mode": "rows"}, "the rows are joined"),
    ],
)
def test_changes_to_the_ties_are_told(tmp_path, text, options, told):
    (tmp_path / "ties.csv").write_text(text)
    assert told in scf.fit(tmp_path / "ties.csv", **options, **SHORT).methods


def test_a_second_network_that_differs_only_in_weight_is_named():
    light, heavy = (nx.Graph([(0, 1, {"weight": weight}), (1, 2, {"weight": weight})]) for weight in (2, 5))
    text = methods_paragraph([scf.fit(graph, **SHORT) for graph in (light, heavy)])
    assert "total weight 4" in text and "total weight 10" in text


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"priors": "learned"}, "whose shapes and means were sampled too"),
        ({"priors": "learned", "min_clusters": 2}, "geometric(1/2) prior restricted to at least 2."),
        ({"min_clusters": 2, "max_clusters": 4}, "Poisson(1) prior restricted to at least 2 and at most 4."),
        ({"max_clusters": 4}, "Poisson(1) prior truncated at 4."),
    ],
)
def test_the_priors_are_told(options, told):
    assert told in scf.fit("sampson", chains=1, **options, **SHORT).methods


def test_only_an_estimate_is_called_one():
    run = scf.fit("sampson", **SHORT)
    by_hand = run.with_chains([Chain.start(run.model, "threshold", 1).snapshot()], steered=True)
    state = run.viewed(View(showing="state"))
    assert "was set by hand" in by_hand.methods and "last state" in state.methods
    assert ["variation of information" in each.methods for each in (run, by_hand, state)] == [True, False, False]
