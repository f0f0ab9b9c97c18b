"""Whole samplers against posteriors that were found by enumeration."""

from dataclasses import replace

import numpy as np
import pytest

from sampler.model.build import build_model
from sampler.partition import Partition
from tests.sampler import one_move
from tests.sampler.helpers import BOUND, EXACT_CASES, exact_case
from tests.sampler.oracle import Oracle
from tests.sampler.whole_sampler import SAMPLERS, posteriors, worst_error


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("name", EXACT_CASES)
@pytest.mark.long
def test_sampled_shares_match(name, sampler):
    assert worst_error(posteriors(build_model(*exact_case(name)), sampler), EXACT_CASES[name]) < BOUND


@pytest.mark.parametrize("name", ["undirected-sbm", "undirected-jeffreys-scf"])
def test_they_match_when_k_keeps_passing_from_few_clusters_to_many(name):
    found = posteriors(build_model(*exact_case(name)), "threshold", few_clusters=2)
    assert worst_error(found, EXACT_CASES[name]) < BOUND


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


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize(("constraint", "cap"), [("sbm", 3), ("scf", 2)])
def test_a_cap_on_k_cuts_the_posterior_off(constraint, cap, sampler):
    edges, variant = one_move.NETWORKS["simple"]
    variant = replace(variant, constraint=constraint, max_clusters=cap)
    exact = Oracle(edges, variant).posterior(one_move.states_up_to(cap))
    found = list(posteriors(build_model(edges, variant), sampler))
    assert max(max(posterior.k) for posterior in found) == cap
    assert one_move.worst_error(found, exact) < BOUND


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize(("constraint", "floor"), [("sbm", 3), ("scf", 2)])
def test_so_does_a_floor(constraint, floor, sampler):
    edges, variant = one_move.NETWORKS["simple"]
    variant = replace(variant, constraint=constraint, min_clusters=floor, max_clusters=5)
    exact = Oracle(edges, variant).posterior([state for state in one_move.states_up_to(5) if state[1] >= floor])
    assert one_move.worst_error(posteriors(build_model(edges, variant), sampler), exact) < BOUND
