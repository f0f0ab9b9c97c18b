"""The summaries' shortcuts for many clusters, each against a slow and plain version."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse, stats
from scipy.special import xlogy

from sampler.chain.tally import CLUSTERS, FINGERPRINT, NONEMPTY
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.posterior.block_densities import block_densities
from sampler.posterior.density_draws import draw_densities
from sampler.posterior.estimate import least_expected_vi
from sampler.posterior.network_draws import draw_network
from sampler.posterior.partitions import likeliest, shares_in
from sampler.posterior.posterior import Posterior
from sampler.posterior.predictive import predictive_checks
from sampler.state.labels import canonical
from tests.sampler.helpers import chain_at, edges_of, planted_edges
from tests.sampler.oracle import Oracle


def loss(labels, samples):
    """N × E[VI], less a constant."""
    cells = [np.unique_counts(sample * len(labels) + labels).counts for sample in samples]
    return xlogy(*[np.bincount(labels)] * 2).sum() - 2 * np.mean([xlogy(counts, counts).sum() for counts in cells])


def test_no_single_move_improves_an_estimate_of_many_clusters():
    rng, truth = np.random.default_rng(1), np.arange(120) // 4
    noisy = np.where(rng.random((6, 120)) < 0.35, rng.integers(30, size=(6, 120)), truth)
    samples = np.array([canonical(row) for row in noisy])
    found = least_expected_vi(samples, np.full(6, 1 / 6), samples, most_clusters=30)
    least = loss(found, samples)
    assert least < min(loss(sample, samples) for sample in samples) - 1
    for node, cluster in np.ndindex(120, 30):
        assert loss(np.where(np.arange(120) == node, cluster, found), samples) > least - 1e-8


def test_sparse_shares_are_read_as_dense_ones_would_be():
    rng = np.random.default_rng(1)
    dense = rng.integers(3, size=(50, 6)) + np.eye(6)[rng.integers(6, size=50)]
    columns = rng.integers(8, size=50)
    assert np.array_equal(likeliest(sparse.csr_array(dense)), dense.argmax(axis=1))
    assert np.array_equal(shares_in(sparse.csr_array(dense), columns), np.pad(dense, (0, 2))[np.arange(50), columns])


@pytest.mark.parametrize("directed", [False, True])
def test_equal_blocks_share_a_row_and_each_has_its_own_posterior(directed):
    edges, labels = planted_edges(np.arange(110) % 3 + 2, 0.8, 0.02, directed)
    _, weights, pairs = Oracle(edges, Variant()).counts(labels, 110)
    found = block_densities(build_model(edges, Variant(constraint="sbm")), labels)
    assert len(found.observed) < 200
    assert found.observed[found.row_of] == pytest.approx(weights / pairs)
    firsts = np.unique(found.row_of, return_index=True)[1]
    posteriors = stats.beta(weights.ravel()[firsts] + 1, (pairs - weights).ravel()[firsts] + 1)
    # Each end is the 51st of 2,000 draws from its side, so the mass beyond it has this distribution.
    for beyond in (posteriors.cdf(found.intervals.low), posteriors.sf(found.intervals.high)):
        assert stats.kstest(beyond, stats.beta(51, 1950).cdf).pvalue > 1e-3


@pytest.mark.parametrize("constraint", ["scf", "disassortative"])
def test_distinct_blocks_under_a_constraint_match_draws_of_every_block(constraint):
    edges, labels = planted_edges(np.arange(101) % 2 + 3, *((0.9, 0.02) if constraint == "scf" else (0.0, 0.9)))
    model = build_model(edges, Variant(constraint=constraint))
    found, draws = (
        block_densities(model, labels),
        draw_densities(Partition(model, labels), 80, np.random.default_rng(1)),
    )
    inside, between = draws[:, np.eye(101, dtype=bool)], draws[:, ~np.eye(101, dtype=bool)]
    high, low = (inside, between) if constraint == "scf" else (between, inside)
    assert np.all(high.min(axis=1) >= low.max(axis=1))
    errors = draws.std(axis=0) * np.sqrt(1 / 80 + 1 / 2000)
    assert np.abs((found.intervals.mean[found.row_of] - draws.mean(axis=0)) / errors).mean() < 1.2


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("family", ["bernoulli", "poisson"])
def test_light_and_heavy_blocks_are_drawn_with_the_densities_asked_for(family, directed):
    rng = np.random.default_rng(1)
    labels = rng.permutation(np.repeat(np.arange(20, dtype=np.int32), [40] + [5] * 19))
    edges, variant = edges_of(135, [], directed), Variant(family=family)
    densities = rng.uniform(0.05, 0.9, (20, 20))
    densities = np.where(np.eye(20), 0.9, densities if directed else np.minimum(densities, densities.T))
    partition, oracle = Partition(build_model(edges, variant), labels), Oracle(edges, variant)
    drawn = [draw_network(partition, densities, rng).toarray() for _ in range(100)]
    assert (np.max(drawn) == 1) == (family == "bernoulli")
    assert directed or not any((arcs * arcs.T).any() for arcs in drawn)
    oracle.arcs = sum(drawn)
    _, weights, pairs = oracle.counts(labels, 20)
    assert np.all(np.abs(weights - 100 * pairs * densities) < 4.5 * np.sqrt(100 * pairs * densities))


def test_scattered_ties_follow_the_propensities():
    # Twenty stars, each of a hub with 90 of weight and three leaves with 30.
    edges = edges_of(80, [(node // 4 * 4, node, 30) for node in range(80) if node % 4])
    model = build_model(edges, Variant(family="poisson", degree_corrected=True))
    partition = Partition(model, np.arange(80, dtype=np.int32) // 4)
    arcs = draw_network(partition, 2 * (1 - np.eye(20)), np.random.default_rng(1))
    degrees = arcs.sum(axis=0) + arcs.sum(axis=1)
    assert degrees[::4].sum() / degrees.sum() == pytest.approx(91 / 184, abs=0.04)


def test_intervals_allow_for_doubt_in_the_learned_numbers():
    edges, labels = planted_edges([20, 20], 0.5, 0.1)
    _, weights, pairs = Oracle(edges, Variant()).counts(labels, 2)
    found = block_densities(build_model(edges, Variant(priors="learned")), labels)
    # The prior of a lone block is learned from that block, so its ties alone set the width.
    alone = stats.beta.ppf([0.025, 0.975], weights[0, 1] + 0.5, pairs[0, 1] - weights[0, 1] + 0.5)
    width = (found.intervals.high - found.intervals.low)[found.row_of[0, 1]]
    assert width == pytest.approx(np.ptp(alone), rel=0.25)


def test_a_whole_state_has_its_own_count_and_numbers_however_the_tables_are_thinned():
    edges, labels = planted_edges([300, 300], 0.03, 0.002)
    model = build_model(edges, Variant(priors="learned", alpha=0.02))
    chain = chain_at(model, labels, 2, seed=1, warmup=0)
    chain.sweep(1100)
    summary = chain.snapshot().summary
    assert len(summary.series) == 2 * len(summary.samples)
    rows = {row[FINGERPRINT + 1 :].tobytes(): row for row in summary.series[::2]}
    states = list(Posterior(model, [chain.snapshot()]).whole_states(40))
    assert sum(share for _, share in states) == pytest.approx(1)
    for partition, _ in states:
        row = rows[partition.state.numbers.tobytes()]
        assert (partition.cluster_count, partition.state.labels.max() + 1) == (row[CLUSTERS], row[NONEMPTY])
    assert any(0 in partition.state.sizes for partition, _ in states)


def test_empty_clusters_take_part_in_the_predictive_check():
    edges, labels = planted_edges([30], 0.1, 0.0)
    model = build_model(edges, Variant())
    start = chain_at(model, labels, 1).snapshot()
    bare, padded = (predictive_checks(Posterior(model, [replace(start, cluster_count=k)])) for k in (1, 12))
    # The one cluster must be denser than 66 blocks that follow the prior, which draws it from 0.1 to about 0.25.
    assert padded["clustering"].low > bare["clustering"].low + 0.08
