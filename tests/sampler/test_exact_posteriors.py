"""Whole samplers against posteriors that were found by enumeration."""

from dataclasses import replace

import numpy as np
import pytest

from sampler.chain.chain import Chain
from sampler.chain.plan import ALGORITHMS
from sampler.model.build import build_model
from sampler.partition import Partition
from sampler.posterior.posterior import Posterior
from tests.sampler import one_move
from tests.sampler.helpers import BOUND, CHAINS, EXACT_CASES, exact_case, standard_errors_off
from tests.sampler.oracle import Oracle

WARMUP, STATES = 150, 1200
PAIRS = np.triu_indices(8, 1)


def posteriors(model, algorithm):
    for index in range(CHAINS):
        chain = Chain.start(model, algorithm, seed=1, index=index, warmup=WARMUP)
        chain.sweep(WARMUP + STATES)
        yield Posterior(model, [chain.snapshot()])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", EXACT_CASES)
@pytest.mark.long
def test_sampled_shares_match(name, algorithm):
    case = EXACT_CASES[name]
    exact = [
        *(case[key].get(str(k), 0) for key in ("k", "k_nonempty") for k in range(1, 9)),
        *(top["share"] for top in case["top_partitions"]),
        *np.array(case["co_clustering"])[PAIRS],
    ]
    shares = [
        [
            *(found.get(k, 0) for found in (posterior.k, posterior.k_nonempty) for k in range(1, 9)),
            *(posterior.share_of(top["z"]) for top in case["top_partitions"]),
            *posterior.co_clustering(np.arange(8))[PAIRS],
        ]
        for posterior in posteriors(build_model(*exact_case(name)), algorithm)
    ]
    assert standard_errors_off(shares, exact, STATES).max() < BOUND


@pytest.mark.parametrize("name", EXACT_CASES)
def test_scores_match_in_the_sampler_and_in_the_oracle(name):
    edges, variant = exact_case(name)
    model, oracle = build_model(edges, variant), Oracle(edges, variant)
    for top in EXACT_CASES[name]["top_partitions"]:
        exact = pytest.approx((top["log_sbm"], top["log_constraint"]), abs=1e-6)
        found = Partition(model, np.array(top["z"]))
        state = top["z"], found.cluster_count
        assert (found.log_prior + found.log_likelihood, found.log_constraint()) == exact
        assert (oracle.log_sbm(*state), oracle.log_constraint(*state)) == exact


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("constraint", "cap"), [("sbm", 3), ("scf", 2)])
def test_a_cap_on_k_cuts_the_posterior_off(constraint, cap, algorithm):
    edges, variant = one_move.NETWORKS["simple"]
    variant = replace(variant, constraint=constraint, max_clusters=cap)
    exact = Oracle(edges, variant).posterior(one_move.states_up_to(cap))
    found = list(posteriors(build_model(edges, variant), algorithm))
    assert max(max(posterior.k) for posterior in found) == cap
    assert one_move.worst_error(found, exact) < BOUND
