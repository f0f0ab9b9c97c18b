"""The evidence, its bound and its error, against enumeration."""

import itertools
import json
import math
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
import pytest
from scipy.special import logsumexp

from sampler.chain.chain import Chain
from sampler.chain.plan import make_plan
from sampler.mass.constants import log_constant, log_normaliser
from sampler.mass.state_mass import state_mass
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.moves.register import THRESHOLD
from sampler.posterior import missed_modes
from sampler.posterior.analysis import Analysis
from tests.sampler import learned_oracle
from tests.sampler.helpers import chain_at, edges_of, planted_edges, surveyed
from tests.sampler.learned_oracle import LearnedOracle
from tests.sampler.oracle import partitions

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("exact-evidence.json").read_text())}
REFERENCE_ERROR = 0.01


def model_of(name):
    settings = CASES[name]["settings"]
    variant = Variant(
        constraint=settings["model"],
        family=settings["edges"],
        priors=settings["priors"],
        degree_corrected=settings["degree_corrected"],
        clusters=settings["clusters"],
        edge_prior=settings["edge_prior"] and tuple(settings["edge_prior"]),
    )
    return build_model(edges_of(8, CASES[name]["edge_list"], settings["directed"]), variant)


def evidence(model, sweeps, seed=1, chains=4):
    """As in a fit with a set length, only learned priors begin with a search."""
    survey = surveyed(model, seed, attempts=8) if model.prior.learned else None
    started = [Chain.start(model, "threshold", seed, index, survey=survey) for index in range(chains)]
    for chain in started:
        chain.sweep(sweeps)
    return Analysis(model, [chain.snapshot() for chain in started]).evidence


@pytest.mark.parametrize("name", CASES)
def test_the_estimate_and_the_bound_match_enumeration(name):
    case, found = CASES[name], evidence(model_of(name), 4000)
    assert found.log == pytest.approx(case["log_evidence"], abs=min(4 * found.error + REFERENCE_ERROR, 0.1))
    best_partition = case["log_evidence"] + math.log(case["top_partition"]["share"])
    assert best_partition - 0.1 < found.at_least < best_partition + REFERENCE_ERROR


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if not case["settings"]["clusters"]])
def test_the_constraints_prior_chance(name):
    prior_total = 1.0 if CASES[name]["settings"]["priors"] == "learned" else math.e - 1
    found = log_normaliser(model_of(name))
    chance = math.exp(found.log) / prior_total
    assert chance == pytest.approx(CASES[name]["prior_constraint"], abs=4 * found.error + 1e-4)


@pytest.mark.parametrize(
    ("name", "chains"), [("paper-scf", 4), ("paper-sbm", 1), ("learned-counts-three-clusters-scf", 4)]
)
def test_the_error_is_honest_over_many_seeds(name, chains, monkeypatch):
    # The search for missed modes has a seed of its own, so it is the same for all forty.
    summits = cache(partial(missed_modes.summits_of, model_of(name)))
    monkeypatch.setattr(missed_modes, "summits_of", lambda _: summits())
    found = [evidence(model_of(name), 1500, seed, chains) for seed in range(40)]
    misses = np.array([(each.log - CASES[name]["log_evidence"]) / each.error for each in found if each.log])
    assert len(misses) >= 30
    # The root mean square of 30 standard normals lies in this range with a chance above 0.999.
    assert 0.55 < math.sqrt(np.mean(misses**2)) < 1.5


def exact_log_evidence(model, most_clusters):
    rng = np.random.default_rng(0)
    masses = [
        state_mass(model, np.array(labels, np.int32), count, 2000, rng).log
        for labels in partitions(model.graph.node_count)
        for count in range(max(max(labels) + 1, model.prior.min_clusters), most_clusters + 1)
    ]
    return logsumexp(masses) + log_constant(model).log


@pytest.mark.parametrize(
    ("nodes", "directed", "heaviest", "variant"),
    [
        (3, False, 1, Variant(self_loops=True, min_clusters=2, max_clusters=3)),
        (3, True, 1, Variant(constraint="disassortative", max_clusters=2, edge_prior=(2, 0.5), alpha=3)),
        (3, False, 1, Variant(priors="learned", max_clusters=2)),
        (2, True, 12, Variant(family="poisson", max_clusters=2, edge_prior=(2, 8))),
        (2, False, 8, Variant("scf", "poisson", "paper", True, True, edge_prior=(2, 12), max_clusters=2)),
        (2, True, 4, Variant("sbm", "poisson", "paper", True, True, edge_prior=(1, 40), max_clusters=2)),
    ],
)
def test_the_evidences_of_all_possible_networks_add_up_to_one(nodes, directed, heaviest, variant):
    """So no constant is missing. Learned priors centre on the network's own density, which is held fixed here."""
    pairs = [(i, j) for i, j in np.ndindex(nodes, nodes) if (directed or i <= j) and (variant.self_loops or i != j)]
    total = 0.0
    for weights in itertools.product(range(heaviest + 1), repeat=len(pairs)):
        rows = [(*pair, weight) for pair, weight in zip(pairs, weights, strict=True) if weight]
        model = build_model(edges_of(nodes, rows, directed), variant)
        model = model._replace(prior=model.prior._replace(log_typical_mean=-0.5))
        total += math.exp(exact_log_evidence(model, variant.max_clusters))
    assert total == pytest.approx(1, abs=0.02 if variant.priors == "learned" else 1e-4)


@pytest.mark.parametrize("constraint", ["scf", "disassortative", "sbm"])
@pytest.mark.parametrize("count", [2, 3])
def test_the_numbers_are_integrated_out_even_where_the_constraint_is_strained(constraint, count, monkeypatch):
    # Strain favours large shapes, whose narrow priors the oracle's usual grids are too coarse for.
    monkeypatch.setattr(learned_oracle, "MEAN_EDGES", np.linspace(-9, 9, 361))
    monkeypatch.setattr(learned_oracle, "_THRESHOLDS", np.sinh(np.linspace(-7, 7, 401)) / 4)
    edges, labels = planted_edges([6, 6], 0.25, 0.7)
    variant = Variant(constraint=constraint, priors="learned")
    found = state_mass(build_model(edges, variant), labels, count, 40_000, np.random.default_rng(1))
    exact = LearnedOracle(edges, variant).log_mass(labels, count) + math.log(math.perm(count, 2))
    free = state_mass(
        build_model(edges, replace(variant, constraint="sbm")), labels, count, 500, np.random.default_rng(1)
    )
    assert constraint != "scf" or found.log < free.log - 3
    assert found.error < 0.05
    assert found.log == pytest.approx(exact, abs=4 * found.error + REFERENCE_ERROR)


def test_partitions_that_never_recur_give_only_the_bound():
    edges, _ = planted_edges([60, 60], 0.1, 0.1)
    found = evidence(build_model(edges, Variant("sbm", clusters=2, alpha=1000)), 600)
    assert (found.log, found.error) == (None, None) and -math.inf < found.at_least < 0


def test_chains_that_cross_between_equal_modes_count_them_all():
    found = evidence(build_model(planted_edges([10, 10, 10], 1.0, 0.0)[0], Variant(clusters=2)), 1000)
    assert found.log - found.at_least == pytest.approx(math.log(3), abs=0.01)


@pytest.mark.parametrize("modes", [(0, 1, 0, 2), (0, 0, 0, 0), (1,)])
def test_chains_that_each_sit_in_one_of_three_modes_give_only_the_bound(modes):
    edges, labels = planted_edges([10, 10, 10], 1.0, 0.0)
    model = build_model(edges, Variant(clusters=2))
    plan = make_plan(model, "threshold")._replace(other_moves=np.array([[THRESHOLD]]))
    chains = [chain_at(model, (labels == apart).astype(int), 2, plan, seed=apart, warmup=0) for apart in modes]
    for chain in chains:
        chain.sweep(300)
    assert Analysis(model, [chain.snapshot() for chain in chains]).evidence.log is None


@pytest.mark.parametrize("sweeps", [0, 1, 5])
def test_a_run_that_has_hardly_begun_has_a_true_bound(sweeps):
    found = evidence(model_of("learned-scf"), sweeps)
    assert found.log is None and found.at_least < CASES["learned-scf"]["log_evidence"]
