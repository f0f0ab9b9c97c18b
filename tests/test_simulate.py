import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf

CORE = ([10, 30], [[0.9, 0.4], [0.4, 0.05]])


def ties_by_block(graph):
    groups = dict(graph.nodes(data="group"))
    counts = np.zeros((max(groups.values()) + 1,) * 2)
    for ends in graph.edges:
        counts[tuple(sorted(map(groups.get, ends)))] += 1
    return counts


def test_the_graph_has_its_groups_and_a_fit_knows_them():
    graph = scf.simulate(*CORE, seed=1)
    assert type(graph) is nx.Graph and nx.number_of_selfloops(graph) == 0
    assert list(graph.nodes(data="group")) == list(enumerate([0] * 10 + [1] * 30))
    assert scf.fit(graph, model="sbm", seed=1, sweeps=500, chains=1).compare("group").nmi == 1


@pytest.mark.parametrize(("fade", "chances"), [(0, [0.9, 0.4, 0.05]), (1, [182.25 / 780] * 3)])
def test_each_block_has_a_binomial_number_of_ties(fade, chances):
    draws, pairs, chances = 400, np.array([45, 300, 435]), np.array(chances)
    counts = np.array(
        [ties_by_block(scf.simulate(*CORE, seed, fade=fade))[np.triu_indices(2)] for seed in range(draws)]
    )
    variances = pairs * chances * (1 - chances)
    assert np.all(np.abs(counts.mean(axis=0) - pairs * chances) < 4 * np.sqrt(variances / draws))
    assert counts.var(axis=0) == pytest.approx(variances, rel=4 * np.sqrt(2 / draws))


def test_the_ends_of_the_range_are_exact_and_lone_nodes_stay():
    graph = scf.simulate([3, 2, 1], [[1, 0, 0], [0, 0, 0], [0, 0, 1]], seed=1)
    assert (len(graph), sorted(graph.edges)) == (6, [(0, 1), (0, 2), (1, 2)])


def test_a_seed_repeats_a_draw_from_any_form_of_table():
    edges = list(scf.simulate(*CORE, seed=5).edges)
    for table in (np.array(CORE[1]), pd.DataFrame(CORE[1], columns=["core", "rim"])):
        assert list(scf.simulate(np.array(CORE[0]), table, seed=np.int64(5)).edges) == edges
    assert list(scf.simulate(*CORE, seed=6).edges) != edges
    assert list(scf.simulate(*CORE).edges) != list(scf.simulate(*CORE).edges)


def test_fading_only_takes_ties_from_dense_blocks_and_adds_them_to_sparse_ones():
    clear, faded = (set(scf.simulate([20, 20], [[0.6, 0.1], [0.1, 0.6]], 1, fade=fade).edges) for fade in (0, 0.5))
    assert {(one < 20) == (two < 20) for one, two in clear - faded} == {True}
    assert {(one < 20) == (two < 20) for one, two in faded - clear} == {False}


@pytest.mark.parametrize(
    ("sizes", "densities", "cause"),
    [
        ([10**12], [[0.1]], "size must be a whole number from 1 to 10,000"),
        ([6000, 6000], np.zeros((2, 2)), "10,000 nodes, not 12,000"),
        ([5000], [[0.9]], "the limit is 2,000,000"),
        ([0, 5], np.zeros((2, 2)), "size must be"),
        ([2.5], [[0.1]], "not 2.5"),
        ([], [], "between 2 and"),
        (5, [[0.1]], "sizes must be a list"),
        ("10,30", [[0.1]], "sizes must be a list"),
        ([5], [[1.01]], "density must be a number from 0 to 1, not 1.01"),
        ([5], [[-0.1]], "from 0 to 1"),
        ([5], [[np.nan]], "not nan"),
        ([5], [["0.5"]], "from 0 to 1"),
        ([5, 5], [[0.1]], "2 × 2"),
        ([5, 5], [0.1, 0.2], "2 × 2"),
        ([5, 5], [[0.5, 0.1], [0.2, 0.5]], "symmetric, but 0.1 faces 0.2"),
    ],
)
def test_what_cannot_be_drawn_is_refused_by_name(sizes, densities, cause):
    with pytest.raises(scf.InputError, match=cause):
        scf.simulate(sizes, densities, seed=1)
