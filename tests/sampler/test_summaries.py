"""The estimate, block densities, predictive draws and comparisons, each against a slow and plain version."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats

from sampler.chain.chain import Chain
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.posterior.agreement import adjusted_rand, differing_nodes, nmi
from sampler.posterior.block_densities import block_densities
from sampler.posterior.density_draws import draw_densities
from sampler.posterior.estimate import least_expected_vi
from sampler.posterior.network_draws import draw_network
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import clustering_coefficient, degree_spread
from tests.sampler.helpers import edges_of, exact_case
from tests.sampler.oracle import Oracle, partitions


def sampled(name, chains=2):
    model = build_model(*exact_case(name))
    started = [Chain.start(model, "threshold", 1, index, warmup=100) for index in range(chains)]
    for chain in started:
        chain.sweep(1100)
    return Posterior(model, [chain.snapshot() for chain in started])


def expected_vi(candidates, samples, shares):
    """VI is the mean over nodes of log(|A| |B| / |A ∩ B|²), where A and B are the node's two clusters."""
    ours = candidates[:, :, None] == candidates[:, None, :]
    total = 0.0
    for sample, share in zip(samples, shares, strict=True):
        theirs = sample[:, None] == sample
        total += share * np.log(ours.sum(-1) * theirs.sum(-1) / (ours & theirs).sum(-1) ** 2).mean(-1)
    return total


@pytest.mark.parametrize(
    "name",
    ["undirected-three-clusters-scf", "counts-loops-sbm", "degree-corrected-sbm", "degree-corrected-scf"],
)
def test_the_estimate_has_the_least_expected_vi_of_all_partitions(name):
    posterior = sampled(name)
    losses = expected_vi(np.array([posterior.estimate, *partitions(8)]), *posterior.samples(posterior.states))
    assert losses[0] == pytest.approx(losses.min())


def test_binned_co_clustering_is_the_mean_of_the_full_matrix():
    posterior = sampled("counts-loops-sbm")
    full = posterior.co_clustering(np.arange(8))
    assert posterior.co_clustering(np.arange(8) // 2) == pytest.approx(full.reshape(4, 2, 4, 2).mean((1, 3)))


def test_memberships_line_up_across_chains():
    posterior = sampled("directed-scf", chains=6)
    assert posterior.estimate.max() == 1
    assert np.array_equal(posterior.membership.toarray().argmax(axis=1), posterior.estimate)
    assert posterior.certainty(posterior.estimate).min() > 0.9


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("undirected-sbm", [0, 0, 0, 1, 1, 1, 1, 0]),
        ("undirected-scf", [0, 0, 0, 1, 1, 1, 2, 2]),
        ("undirected-disassortative", [0, 0, 0, 1, 0, 1, 1, 1]),
        ("counts-scf", [0, 0, 1, 1, 1, 0, 1, 0]),
        ("counts-directed-disassortative", [0, 0, 0, 0, 1, 1, 1, 1]),
    ],
)
def test_block_densities_match_rejection_sampling(name, labels):
    (edges, variant), count, rng = exact_case(name), max(labels) + 1, np.random.default_rng(1)
    blocks = Oracle(edges, variant).blocks(labels, count)
    a, b = np.array(list(blocks.values())).T
    free = rng.gamma(a, 1 / b, (200_000, len(a))) if variant.family == "poisson" else rng.beta(a, b, (200_000, len(a)))
    rows, columns = np.array(list(blocks)).T
    high = (rows == columns) == (variant.constraint == "scf")
    kept = free[(free[:, high].min(axis=1) > free[:, ~high].max(axis=1)) | (variant.constraint == "sbm")]
    assert len(kept) > 1000
    partition = Partition(build_model(edges, variant), np.array(labels))
    drawn = draw_densities(partition, 5000, rng)[:, rows, columns]
    assert stats.ks_2samp(drawn, kept[:20_000]).pvalue.min() > 1e-4
    found = block_densities(partition.model, np.array(labels))
    for ends, share in ((found.intervals.low, 0.025), (found.intervals.high, 0.975)):
        assert (kept < ends[found.row_of[rows, columns]]).mean(axis=0) == pytest.approx(share, abs=0.015)


def test_densities_meet_the_constraint_where_rejection_sampling_never_would():
    rows = [(i, j, 1) for i in range(30) for j in range(30, 60)]
    partition = Partition(build_model(edges_of(60, rows), Variant()), np.arange(60) // 30)
    assert partition.log_constraint() < -1000
    drawn = draw_densities(partition, 500, np.random.default_rng(1))
    assert np.all(np.minimum(drawn[:, 0, 0], drawn[:, 1, 1]) >= drawn[:, 0, 1])
    # All three are squeezed to about the density of the whole network.
    assert drawn.mean(axis=0) == pytest.approx(np.full((2, 2), 900 / 1770), abs=0.01)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("poisson", [False, True])
def test_drawn_networks_have_the_densities_asked_for(poisson, directed):
    edges, variant = edges_of(300, [], directed), Variant(family="poisson" if poisson else "bernoulli")
    labels, densities = (np.arange(300) % 3 == 0).astype(np.int32), np.array([[0.1, 0.02], [0.02, 0.6]])
    oracle, partition = Oracle(edges, variant), Partition(build_model(edges, variant), labels)
    oracle.arcs = draw_network(partition, densities, np.random.default_rng(1)).toarray()
    _, weights, pairs = oracle.counts(labels, 2)
    assert np.all(np.abs(weights - pairs * densities) < 4.5 * np.sqrt(pairs * densities))
    assert not oracle.arcs.diagonal().any()


def test_predictive_statistics_match_networkx():
    graph = nx.karate_club_graph()
    arcs = sparse.triu(nx.to_scipy_sparse_array(graph), format="csr")
    assert clustering_coefficient(arcs) == pytest.approx(nx.transitivity(graph))
    assert degree_spread(arcs) == pytest.approx(np.std([degree for _, degree in graph.degree(weight="weight")]))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([0, 0, 1, 1], [1, 1, 0, 0], (1, 1, 0)),
        ([0, 0, 1, 1], [0, 1, 0, 1], (0, -0.5, 2)),
        ([0, 0, 1, 1], [0, 0, 1, 2], (0.8, 4 / 7, 1)),
        ([0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 2, 2], (4 / 3 * np.log(2) / np.log(6), 8 / 33, 2)),
        ([0, 0, 0, 0], [0, 1, 2, 3], (0, 0, 3)),
        ([0, 0, 0], [0, 0, 0], (1, 1, 0)),
        ([0, 1, 2], [2, 0, 1], (1, 1, 0)),
        ([0], [0], (1, 1, 0)),
    ],
)
def test_nmi_adjusted_rand_and_differing_nodes(first, second, expected):
    for pair in (np.array([first, second]), np.array([second, first])):
        assert (nmi(*pair), adjusted_rand(*pair), len(differing_nodes(*pair))) == pytest.approx(expected)


def test_an_undecided_node_gets_no_cluster_that_the_posterior_does_not_support():
    graph = nx.disjoint_union_all([nx.random_regular_graph(6, 80, seed=1)] * 3)
    graph.add_edges_from((first, 240) for first in (0, 80, 160))
    model = build_model(edges_of(241, [(*sorted(ends), 1) for ends in graph.edges]), Variant())
    chain = Chain.start(model, "threshold", 1)
    chain.sweep(600)
    posterior = Posterior(model, [chain.snapshot()])
    assert posterior.k_nonempty[3] > 0.99 and len(set(posterior.estimate)) == 3
    assert len(set(least_expected_vi(*posterior.samples(1000), [posterior.estimate], most_clusters=4))) == 4
