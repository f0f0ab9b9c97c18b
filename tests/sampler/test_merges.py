"""The merge tree, against merging by brute force."""

from itertools import combinations

import numpy as np
import pytest

from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.posterior.agreement import nmi
from sampler.posterior.merges import groups_after, merge_tree
from sampler.state.labels import canonical
from tests.sampler.helpers import edges_of, planted_edges


def greedy(labels, merit):
    merges = []
    while len(names := np.unique(labels).tolist()) > 1:
        one, two = max(combinations(names, 2), key=lambda pair, labels=labels: merit(labels, *pair))
        merges.append((one, two))
        labels = np.where(labels == two, one, labels)
    return merges


def weighted(directed):
    edges, labels = planted_edges(np.arange(14) % 4 + 2, 0.8, 0.15, directed)
    return edges._replace(weights=np.random.default_rng(1).integers(1, 30, len(edges.weights)) * 1.0), labels


@pytest.mark.parametrize("directed", [False, True])
def test_communities_join_by_their_ties_over_their_degrees(directed):
    edges, labels = weighted(directed)

    def ratio(labels, one, two):
        ends = labels[edges.sources], labels[edges.targets]
        first, second = (sum(edges.weights[side == cluster].sum() for side in ends) for cluster in (one, two))
        return edges.weights[(np.minimum(*ends) == one) & (np.maximum(*ends) == two)].sum() / (first * second)

    assert merge_tree(build_model(edges, Variant(family="poisson")), labels) == greedy(labels, ratio)


@pytest.mark.parametrize("constraint", ["sbm", "disassortative"])
@pytest.mark.parametrize("directed", [False, True])
def test_other_clusters_join_so_as_to_keep_the_most_mass(constraint, directed):
    edges, labels = weighted(directed)
    free, fixed = (build_model(edges, Variant(constraint, "poisson", clusters=count)) for count in (None, 14))

    def mass(labels, one, two):
        merged = Partition(free, canonical(np.where(labels == two, one, labels)))
        return merged.log_prior + merged.log_likelihood

    assert merge_tree(free, labels) == merge_tree(fixed, labels) == greedy(labels, mass)


@pytest.mark.parametrize("priors", ["paper", "learned"])
@pytest.mark.parametrize(("constraint", "inside", "between"), [("scf", 0.3, 0.02), ("sbm", 0.02, 0.3)])
def test_many_pieces_join_into_the_planted_groups(constraint, inside, between, priors):
    edges, groups = planted_edges([200] * 3, inside, between)
    pieces = np.arange(600, dtype=np.int32) // 4
    merges = merge_tree(build_model(edges, Variant(constraint, priors=priors)), pieces)
    assert sorted(two for _, two in merges) == list(range(1, 150))
    assert nmi(groups_after(merges[:-2], 150)[pieces], groups) == pytest.approx(1)


def test_nodes_with_no_ties_take_up_no_level_and_small_components_go_before_large():
    cliques = [(i, j, 1) for nodes in (range(5), range(5, 9), range(9, 11)) for i, j in combinations(nodes, 2)]
    labels = np.repeat(np.arange(4, dtype=np.int32), [5, 4, 2, 3])
    assert merge_tree(build_model(edges_of(14, cliques), Variant()), labels) == [(2, 3), (1, 2), (0, 1)]
    assert merge_tree(build_model(edges_of(14, []), Variant()), labels) == [(0, 1), (0, 2), (0, 3)]
    assert merge_tree(build_model(edges_of(14, cliques), Variant()), np.zeros(14, np.int32)) == []


def test_a_detached_pair_outlasts_the_fine_levels_but_not_the_main_division():
    edges, groups = planted_edges([30, 30, 2], [0.5, 0.5, 1], np.pad([[0, 0.05], [0.05, 0]], (0, 1)))
    pieces = np.arange(62, dtype=np.int32) // 2
    merges = merge_tree(
        build_model(edges._replace(weights=np.where(edges.sources == 60, 2.0, 1)), Variant(family="poisson")), pieces
    )
    assert 30 not in merges[0]
    assert nmi(groups_after(merges[:-1], 31)[pieces][:60], groups[:60]) == pytest.approx(1)
