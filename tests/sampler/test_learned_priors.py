"""Learned priors: their numbers' move alone, and whole samplers against posteriors found by enumeration."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from scipy.special import logsumexp

from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.state.state import NUMBER_COUNT
from tests.sampler import one_move
from tests.sampler.helpers import BOUND, edges_of, problems
from tests.sampler.learned_oracle import LearnedOracle
from tests.sampler.oracle import Oracle
from tests.sampler.whole_sampler import SAMPLERS, posteriors, worst_error

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("exact-learned.json").read_text())}


def learned_case(name):
    settings = CASES[name]["settings"]
    variant = Variant(
        constraint=settings["model"],
        family=settings["edges"],
        priors="learned",
        degree_corrected=settings["degree_corrected"],
        clusters=settings["clusters"],
    )
    return edges_of(8, CASES[name]["edge_list"], settings["directed"]), variant


@given(problems(priors=["learned"]))
def test_scores_match_the_oracle_at_any_numbers(problem):
    edges, variant, labels, count = problem
    # Within these the oracle's fixed grid is wide and fine enough.
    numbers = np.random.default_rng(labels.tolist()).uniform(-0.7, 1.5, NUMBER_COUNT)
    found, oracle = (
        Partition(build_model(edges, variant), labels, count, numbers=numbers),
        Oracle(edges, variant, numbers),
    )
    assert found.log_prior + found.log_likelihood == pytest.approx(oracle.log_sbm(labels, count), abs=1e-9)
    assert found.log_constraint() == pytest.approx(oracle.log_constraint(labels, count), abs=1e-6)


@pytest.mark.parametrize("name", ["learned-sbm", "learned-corrected-scf", "learned-counts-three-clusters-scf"])
def test_the_oracle_has_the_exact_odds_of_the_two_likeliest_partitions(name):
    edges, variant = learned_case(name)
    oracle, tops = LearnedOracle(edges, variant), CASES[name]["top_partitions"][:2]

    def log_mass(labels):
        counts = [variant.clusters] if variant.clusters else range(max(labels) + 1, 12)
        return logsumexp([oracle.log_mass(labels, k) + math.log(math.perm(k, max(labels) + 1)) for k in counts])

    odds = math.exp(log_mass(tops[0]["z"]) - log_mass(tops[1]["z"]))
    assert odds == pytest.approx(tops[0]["share"] / tops[1]["share"], rel=0.01)


@pytest.mark.parametrize(("rule", "network"), one_move.SETTINGS)
def test_the_priors_move_alone_samples_the_numbers(rule, network):
    assert one_move.check("priors", rule, network) < BOUND


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("name", CASES)
@pytest.mark.long
def test_sampled_shares_match(name, sampler):
    assert worst_error(posteriors(build_model(*learned_case(name)), sampler), CASES[name]) < BOUND


@pytest.mark.parametrize("constraint", ["scf", "disassortative"])
@pytest.mark.long
def test_so_do_those_of_a_directed_network_with_loops_under_a_constraint(constraint):
    edges, variant = one_move.NETWORKS["elaborate"]
    variant = replace(variant, constraint=constraint, priors="learned", max_clusters=3)
    exact = LearnedOracle(edges, variant).posterior(one_move.states_up_to(3))
    for sampler in SAMPLERS:
        assert one_move.worst_error(posteriors(build_model(edges, variant), sampler), exact) < BOUND
