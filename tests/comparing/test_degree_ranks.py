"""Clusters that only rank the nodes by degree are not roles."""

from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.choosing.degree_ranks import has_saturated_hubs, is_ranking, only_ranks_by_degree
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import ReadOptions, read_network
from tests.benchmarks.drawn import with_structure

SIZES = [5, 20, 60]
LABELS = np.repeat(np.arange(3, dtype=np.int32), SIZES)
RANKS = [[1, 0.9, 0.6], [0.9, 0.3, 0.1], [0.6, 0.1, 0.02]]


def graph_of(graph):
    return model_for(read_network(graph, ReadOptions()), Settings(priors="paper")).graph


def drawn(densities, directed=False):
    graph = nx.stochastic_block_model(SIZES, densities, directed=directed, seed=1)
    graph.graph.clear()
    return graph_of(graph)


def fitted(graph, labels):
    run = SimpleNamespace(model=SimpleNamespace(graph=graph), posterior=SimpleNamespace(estimate=labels))
    return SimpleNamespace(run=run, cluster_count=labels.max() + 1)


@pytest.mark.parametrize(
    ("densities", "directed", "expected"),
    [
        (RANKS, False, True),
        (RANKS, True, True),
        ([[1, 0.9, 0.6], [0.9, 0.1, 0.1], [0.6, 0.1, 0.1]], False, True),
        ([[1, 0.9, 0.6], [0.9, 0.02, 0.3], [0.6, 0.3, 0.02]], False, False),
        ([[1, 0.9, 0.6], [0.9, 0.6, 0.02], [0.6, 0.02, 0.15]], False, False),
        ([[1, 0.9, 0.6], [0.1, 0.3, 0.1], [0, 0.1, 0.02]], True, False),
    ],
    ids=["ranks", "directed ranks", "equal ranks", "two sides", "two communities", "hubs that only send"],
)
def test_a_ranking_is_told_from_other_patterns(densities, directed, expected):
    graph = drawn(densities, directed)
    assert is_ranking(graph, LABELS) == is_ranking(graph, 2 - LABELS) == expected


def test_only_large_hubs_with_unweighted_ties_saturate():
    star = nx.star_graph(9)
    assert has_saturated_hubs(graph_of(star))
    assert not has_saturated_hubs(graph_of(nx.cycle_graph(9))) and not has_saturated_hubs(graph_of(nx.empty_graph(3)))
    nx.set_edge_attributes(star, 2, "weight")
    assert not has_saturated_hubs(graph_of(star))


def test_a_core_and_a_periphery_are_still_roles():
    three, two = (fitted(drawn(RANKS), labels) for labels in (LABELS, LABELS // 2))
    assert only_ranks_by_degree(three, [three, two]) and not only_ranks_by_degree(two, [three, two])


def test_roles_that_the_other_form_sees_are_not_dismissed():
    graph = drawn([[1, 0.9, 0.9], [0.9, 0.02, 0.3], [0.9, 0.3, 0.02]])
    hubs_only = fitted(graph, np.minimum(np.arange(len(LABELS), dtype=np.int32) // 3, 1) + (LABELS > 0))
    assert only_ranks_by_degree(hubs_only, [hubs_only])
    assert not only_ranks_by_degree(hubs_only, [hubs_only, fitted(graph, LABELS)])


@pytest.mark.long
def test_hubs_tied_to_nearly_everyone_are_no_structure():
    result = scf.compare(with_structure("nothing, with heavy-tailed degrees", 60, seed=0), seed=0)
    assert (result.finding, result.best_row.title) == ("none", "SBM")
    assert "only rank the nodes by degree" in result.verdict and "did not count the SBM's lead" in result.methods
