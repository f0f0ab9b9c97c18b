"""The boundaries carry what they promise, beyond what today's models ask of them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from sampler.chain.move_record import inspect_move
from sampler.enforcement.threshold import log_g
from sampler.model.build import build_model
from sampler.model.density_priors import set_density_priors
from sampler.model.family import family_of
from sampler.model.score import log_sbm, merge_gain
from sampler.partition import Partition
from tests.sampler.helpers import chain_at, problems
from tests.sampler.oracle import Oracle

INSIDE = (3.0, 2.0)


def with_own_prior_inside(problem, seed=0):
    """A chain that has filled its caches under one prior and is then given another, and the oracle for that."""
    edges, variant, labels, count = problem
    chain = chain_at(build_model(edges, variant), labels, count, seed=seed)
    state, model = chain.state, chain.model
    inside = family_of(model).block_prior(*INSIDE)
    set_density_priors(state, model, inside, model.prior.between)
    afresh = Partition(model._replace(prior=model.prior._replace(inside=inside)), labels, count)
    if variant.constraint != "sbm":
        state.now.log_g = log_g(state, model, state.now.threshold)
        assert state.now.log_g == pytest.approx(afresh.log_g([state.now.threshold])[0])
    return chain, afresh, Oracle(edges, variant, inside_prior=INSIDE)


@given(problems())
def test_scores_allow_blocks_inside_clusters_a_prior_of_their_own(problem):
    (chain, found, oracle), (labels, count) = with_own_prior_inside(problem), problem[2:]
    assert log_sbm(chain.state, chain.model) == pytest.approx(oracle.log_sbm(labels, count), abs=1e-9)
    assert found.log_constraint() == pytest.approx(oracle.log_constraint(labels, count), abs=1e-6)
    for block, (a, b) in oracle.blocks(labels, count).items():
        assert found.densities(block).mean() == pytest.approx(
            a / b if oracle.variant.family == "poisson" else a / (a + b)
        )
    if count > 1:
        merged = oracle.log_sbm(np.where(labels == count - 1, 0, labels), count - 1)
        assert merge_gain(chain.state, chain.model, 0, count - 1) == pytest.approx(
            merged - oracle.log_sbm(labels, count)
        )


@given(problems(), st.integers(0, 2**32))
def test_so_does_the_gibbs_conditional(problem, seed):
    (chain, _, oracle), (labels, count) = with_own_prior_inside(problem, seed), problem[2:]
    for node in range(len(labels)):
        labels = chain.state.labels.copy()
        masses = [oracle.log_sbm(np.where(np.arange(len(labels)) == node, k, labels), count) for k in range(count)]
        assert inspect_move(chain, "gibbs", node).chances == pytest.approx(softmax(masses), abs=1e-10)
