"""Unknown pairs, real values and known labels, against enumeration."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from scipy import stats
from scipy.special import gammaln, logsumexp, softmax

from sampler.chain.chain import Chain
from sampler.model.build import build_model
from sampler.model.family import log_tail
from sampler.model.model import Variant
from sampler.model.real_values import FEWEST_FOR_ROUGH_TAIL, mean_posterior, rough_log_tail, value_score
from sampler.numerics.chance import draw_poisson
from sampler.partition import Partition
from sampler.posterior.analysis import Analysis
from sampler.state.blocks import Block
from tests.sampler import one_move
from tests.sampler.helpers import BOUND, EXTENSIONS, edges_of, extended_model, problems
from tests.sampler.oracle import Oracle, partitions
from tests.sampler.whole_sampler import SAMPLERS, posteriors, worst_error

REFERENCE_ERROR = 0.01


def analysis_of(model, sweeps=4000):
    chains = [Chain.start(model, "threshold", 1, index) for index in range(4)]
    for chain in chains:
        chain.sweep(sweeps)
    return Analysis(model, [chain.snapshot() for chain in chains])


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("name", EXTENSIONS)
def test_sampled_shares_match(name, sampler):
    assert worst_error(posteriors(extended_model(name), sampler), EXTENSIONS[name]) < BOUND


@pytest.mark.parametrize("name", [name for name, case in EXTENSIONS.items() if case["log_evidence"]])
def test_the_evidence_matches(name):
    case, found = EXTENSIONS[name], analysis_of(extended_model(name)).evidence
    assert found.log == pytest.approx(case["log_evidence"], abs=min(4 * found.error + REFERENCE_ERROR, 0.1))
    assert found.at_least < case["log_evidence"] + math.log(case["top_partitions"][0]["share"]) + REFERENCE_ERROR


@pytest.mark.parametrize("constraint", ["sbm", "scf"])
def test_with_known_labels_the_evidence_is_that_of_the_ties_given_them(constraint):
    (edges, variant), known = one_move.MARKED["labelled"], one_move.KNOWN["labelled"]
    variant = replace(variant, constraint=constraint, max_clusters=5)
    oracle, joint, prior = Oracle(edges, variant), [], []
    for labels, count in one_move.states_up_to(5):
        if one_move.agrees_with(known, labels):
            ways = math.log(math.perm(count, max(labels) + 1))
            joint.append(oracle.log_mass(labels, count) + ways)
            orders = math.comb(count * (count + 1) // 2, count) if constraint == "scf" else 1
            prior.append(oracle.log_prior(labels, count) + ways - math.log(orders))
    found = analysis_of(build_model(edges, variant, known)).evidence
    assert found.log == pytest.approx(logsumexp(joint) - logsumexp(prior), abs=4 * found.error)


@pytest.mark.parametrize("rule", ["unconstrained", "threshold"])
@pytest.mark.parametrize("move", ["gibbs", "neighbour", "m3", "split", "resplit", "eject", "jump"])
@pytest.mark.parametrize("network", one_move.MARKED)
def test_each_move_alone_keeps_the_posterior(network, move, rule):
    assert one_move.check(move, rule, network) < BOUND


@pytest.mark.parametrize(("rule", "network"), [*one_move.SETTINGS])
def test_so_does_that_of_the_unknown_counts(rule, network):
    assert one_move.check("unknown", rule, network) < BOUND


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("directed", [False, True])
def test_degree_correction_sums_over_an_unknown_count_beside_silent_nodes(directed, sampler):
    ties = [(0, 1, 2), (0, 2, 1), (1, 2, 3), (2, 4, 1), (0, 3, 1)] + [(4, 3, 3)] * directed
    edges = edges_of(5, ties, directed, missing=[(2, 0)] * directed, silent=[3] if directed else [3, 4])
    variant, states = Variant(family="poisson", degree_corrected=True, max_clusters=3), one_move.states_up_to(3)
    oracles = [Oracle(edges, variant, filled=[count]) for count in range(40)]
    logs = [
        logsumexp([oracle.log_mass(z, k) for oracle in oracles]) + math.log(math.perm(k, max(z) + 1)) for z, k in states
    ]
    exact = dict(zip(states, softmax(logs), strict=True))
    assert one_move.worst_error(posteriors(build_model(edges, variant), sampler), exact) < BOUND


@given(problems(marked=True))
def test_scores_match_the_oracle(problem):
    edges, variant, labels, count = problem
    found = Partition(build_model(edges, variant), labels, count)
    oracle = Oracle(edges, variant, found.state.numbers)
    assert found.log_prior + found.log_likelihood == pytest.approx(oracle.log_sbm(labels, count), abs=1e-8)
    assert found.log_constraint() == pytest.approx(oracle.log_constraint(labels, count), abs=1e-6)


@pytest.mark.parametrize("count", [0, 1, 7, 4095, 4096, 10**5, 10**9])
def test_the_score_of_values_is_the_formula_at_any_count(count):
    total, squares = 0.3 * count, 1.1 * count
    a, b = 1 + count / 2, 1 + (squares - total**2 / (1 + count)) / 2
    expected = gammaln(a) - a * math.log(b) - math.log1p(count) / 2 - count / 2 * math.log(math.tau)
    assert value_score(Block(0.0, count, False, count, total, squares)) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("above", [False, True])
@pytest.mark.parametrize("count", [0, 1, 12, 5000, 10**7])
def test_the_tails_of_a_mean_are_students(count, above):
    model = build_model(*one_move.MARKED["signed"])
    state, block = Partition(model, np.zeros(5)).state, Block(0.0, count, False, count, 0.3 * count, 0.5 * count)
    freedom, centre, variance = mean_posterior(block)
    for t in (-30, -4, -1.7, -0.1, 0, 0.6, 1.8, 9, 30):
        mean = centre + t * math.sqrt(variance)
        tail = stats.t.logsf(t if above else -t, freedom)
        height = stats.t.logpdf(t, freedom) + math.log((1 + mean**2) / variance) / 2
        assert log_tail(state, model, block, math.asinh(mean), above) == pytest.approx((tail, height), abs=1e-7)


@pytest.mark.parametrize("mean", [0.02, 3.0, 150.0, 1e6])
def test_poisson_draws(mean):
    rng = np.random.default_rng(1)
    draws = np.array([draw_poisson(mean, rng) for _ in range(4000)])
    spread_out = stats.poisson.cdf(draws - 1, mean) + rng.random(len(draws)) * stats.poisson.pmf(draws, mean)
    assert stats.kstest(spread_out, "uniform").pvalue > 0.001


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("family", ["bernoulli", "normal"])
def test_silent_nodes_score_as_their_pairs_would_if_listed(family, directed):
    edges = edges_of(5, [(0, 1, 2.0), (0, 2, -1.0), (1, 3, 0.5), (1, 4, 1.0)], directed, silent=[2, 3, 4])
    listed = edges._replace(unknown=edges.unknown.listed(5, directed))
    assert len(listed.unknown.sources) == edges.unknown.pair_count(5, directed) == (12 if directed else 3)
    models = [build_model(each, Variant(family=family)) for each in (edges, listed)]
    for labels in partitions(5):
        one, two = (Partition(model, np.array(labels)).score().log_posterior for model in models)
        assert one == pytest.approx(two)


def test_a_free_nodes_chance_of_each_label_is_its_share_of_states_with_that_labels_nodes():
    analysis, case = analysis_of(extended_model("known-sbm")), EXTENSIONS["known-sbm"]
    posterior, nodes = analysis.posterior, [node for node, _ in case["known"]]
    chances = posterior.membership.toarray()[:, posterior.estimate[nodes]]
    assert chances == pytest.approx(np.array(case["co_clustering"])[:, nodes], abs=0.03)
    assert np.array_equal(chances[nodes], np.eye(3))


@pytest.mark.parametrize("count", [FEWEST_FOR_ROUGH_TAIL, 50, 10**7])
def test_the_rough_tail_of_a_mean_is_near_enough_to_steer_a_search(count):
    block, steps = Block(0.0, count, False, count, 0.0, count), np.arange(-30, 30, 0.5)
    freedom, _, variance = mean_posterior(block)
    found = [rough_log_tail(block, t * math.sqrt(variance), above=True) for t in steps]
    assert found == pytest.approx(stats.t.logsf(steps, freedom), rel=0.1, abs=0.05)
