"""Held-out scores, against dense matrices and plain draws."""

from dataclasses import replace

import numpy as np
import pytest

from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.model.prior import draw_propensities
from sampler.partition import Partition
from sampler.posterior.held_out import HeldOut, held_out_scores
from sampler.posterior.mean_densities import mean_densities
from sampler.posterior.posterior import Posterior
from sampler.state.graph import Edges, adjacency
from tests.sampler import one_move
from tests.sampler.helpers import chain_at, planted_edges, unknown_pairs
from tests.sampler.oracle import Oracle, log_values

DRAWS = 200_000


def constrained_draws(oracle, labels, count, rng):
    """By rejection: draw all the densities freely, and keep the draws that meet the constraint."""
    draws = np.zeros((DRAWS, count, count))
    for (row, column), (a, b) in oracle.blocks(labels, count).items():
        is_poisson = oracle.variant.family == "poisson"
        draws[:, row, column] = rng.gamma(a, 1 / b, DRAWS) if is_poisson else rng.beta(a, b, DRAWS)
        if not oracle.directed:
            draws[:, column, row] = draws[:, row, column]
    sign, own = {"scf": 1, "sbm": 0, "disassortative": -1}[oracle.variant.constraint], np.eye(count, dtype=bool)
    return draws[(sign * draws[:, own]).min(axis=1) >= (sign * draws[:, ~own]).max(axis=1)]


@pytest.mark.parametrize("constraint", ["scf", "disassortative"])
@pytest.mark.parametrize("family", ["bernoulli", "poisson"])
@pytest.mark.parametrize("directed", [False, True])
def test_mean_densities_heed_the_constraint(constraint, family, directed):
    (edges, labels), variant = planted_edges([4, 3, 3], 0.4, 0.4, directed), Variant(constraint, family)
    partition = Partition(build_model(edges, variant), labels)
    draws = constrained_draws(Oracle(edges, variant), labels, 3, np.random.default_rng(1))
    drawn, errors = draws.mean(axis=0), draws.std(axis=0) / np.sqrt(len(draws))
    assert np.abs((mean_densities(partition, 256) - drawn) / errors).max() < 4.5
    assert np.abs((partition.densities().mean() - drawn) / errors).max() > 10


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("family", "corrected"), [("bernoulli", False), ("poisson", False), ("poisson", True)])
def test_scores_match_a_dense_matrix_of_weights(family, corrected, directed):
    edges, labels = planted_edges([6, 5, 3], 0.6, 0.15, directed)
    variant, rng = Variant("sbm", family, degree_corrected=corrected), np.random.default_rng(1)
    model, oracle = build_model(edges, variant), Oracle(edges, variant)
    chain = chain_at(model, labels, 3)

    def propensities(degrees):
        return np.array([draw_propensities(chain.state, model, degrees, labels, rng) for _ in range(4000)])

    outward = propensities(model.graph.out_degrees)
    inward = propensities(model.graph.in_degrees) if directed else outward
    means = constrained_draws(oracle, labels, 3, rng).mean(axis=0)[np.ix_(labels, labels)]
    weights = (means / (1 - means) if family == "bernoulli" else means) * (outward.T @ inward) / len(outward)
    untied = (oracle.arcs + (0 if directed else oracle.arcs.T) + np.eye(len(labels))) == 0
    scores = held_out_scores(Posterior(model, [chain.snapshot()]), HeldOut(*np.nonzero(untied), weights=None))
    assert scores == pytest.approx(np.log(weights[untied] / weights[untied].mean()), abs=0.04 if corrected else 0.005)
    assert np.exp(scores).mean() == pytest.approx(1)
    pairs = ~np.eye(len(labels), dtype=bool)
    thinned = held_out_scores(
        Posterior(model, [chain.snapshot()]), HeldOut(*np.nonzero(pairs), weights=None), thinned=True
    )
    assert thinned == pytest.approx(np.log(weights[pairs] / weights[pairs].mean()), abs=0.04 if corrected else 0.005)


@pytest.mark.parametrize("directed", [False, True])
def test_unknown_pairs_are_no_part_of_the_average_pair(directed):
    edges, labels = planted_edges([6, 5, 3], 0.6, 0.15, directed)
    unknown = unknown_pairs([(1, 2), (3, 9)], silent=[0, 7, 13])
    kept = ~unknown.covers(edges.sources, edges.targets, directed)
    edges = Edges(14, edges.sources[kept], edges.targets[kept], edges.weights[kept], directed, unknown)
    model = build_model(edges, Variant("sbm"))
    sources, targets = np.nonzero(~np.eye(14, dtype=bool) & (adjacency(model.graph).toarray() == 0))
    known = ~unknown.covers(sources, targets, directed)
    posterior = Posterior(model, [chain_at(model, labels, 3).snapshot()])
    scores = held_out_scores(posterior, HeldOut(sources[known], targets[known], weights=None))
    assert np.exp(scores).mean() == pytest.approx(1) and scores.std() > 0.5


def test_a_held_value_scores_what_it_would_add_to_the_likelihood():
    edges, variant = one_move.MARKED["signed"]
    model, labels = build_model(edges, replace(variant, constraint="sbm")), np.array([0, 0, 0, 1, 1])
    oracle, scale = Oracle(edges, variant), model.graph.marks.scale

    def gain(values):
        return log_values(np.append(values, (0.3 - scale.centre) / scale.spread)) - log_values(values)

    held = HeldOut(np.array([0]), np.array([4]), np.array([0.3]))
    (score,) = held_out_scores(Posterior(model, [chain_at(model, labels, 2).snapshot()]), held)
    assert score == pytest.approx(gain(oracle.values_in(labels, 0, 1)) - gain(oracle.values_in([0] * 5, 0, 0)))
