"""Convergence diagnostics and the warm-up rule, on traces whose answer is known."""

import math

import numpy as np
import pytest
from scipy import signal

from sampler.chain.chain import Chain
from sampler.chain.plan import Plan
from sampler.chain.tally import CLUSTERS
from sampler.chain.warmup import Warmup
from sampler.enforcement.judge import UNCONSTRAINED
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.moves.register import MOVE_NAMES
from sampler.posterior.diagnostics import MAX_RHAT, diagnose, rhat_and_ess, share_error
from sampler.posterior.posterior import Posterior
from tests.sampler.helpers import CHAINS, chain_at, edges_of, exact_case

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_constant_traces_agree_only_if_they_are_equal():
    assert rhat_and_ess(np.full((4, 100), 3.0)) == (1.0, 400.0)
    assert rhat_and_ess(np.repeat([[3.0], [3.0], [3.0], [4.0]], 100, axis=1)) == (math.inf, 0.0)


def test_a_stuck_chain_beside_a_moving_one_disagrees():
    draws = np.stack([np.zeros(500), np.random.default_rng(0).integers(2, size=500)])
    assert rhat_and_ess(draws)[0] > MAX_RHAT


def test_effective_size_of_an_autoregression():
    draws = signal.lfilter([1], [1, -0.8], np.random.default_rng(0).normal(size=(4, 4000)))
    rhat, ess = rhat_and_ess(draws)
    assert rhat < MAX_RHAT
    assert ess == pytest.approx(draws.size * (1 - 0.8) / (1 + 0.8), rel=0.2)


def frozen_chains(*partitions):
    """Chains on three heavy triangles that make no move at all."""
    rows = [(i, j, 9) for i in range(9) for j in range(i + 1, 9) if i // 3 == j // 3]
    model, idle = build_model(edges_of(9, rows), Variant("sbm", "poisson")), np.full((1, 1), MOVE_NAMES.index("eject"))
    model = model._replace(prior=model.prior._replace(min_clusters=3, max_clusters=3))
    chains = [chain_at(model, labels, 3, Plan(UNCONSTRAINED, 0, idle), warmup=0) for labels in partitions]
    for chain in chains:
        chain.sweep(300)
    return diagnose(model, [chain.snapshot() for chain in chains])


def test_chains_that_sit_in_the_best_partition_agree_whatever_their_labels():
    best = np.repeat([0, 1, 2], 3)
    assert frozen_chains(best, 2 - best).converged is True


def test_chains_stuck_in_different_partitions_of_equal_mass_disagree():
    found = frozen_chains([0] * 6 + [1] * 3, [0] * 3 + [1] * 6)
    assert max(found.rhat.values()) == 1
    assert found.disagreement > 0.3 and found.converged is False


def test_chains_stuck_together_far_below_the_mode_have_not_converged():
    assert frozen_chains([0, 1, 2] * 3, [0, 1, 2] * 3).converged is False


def test_reported_errors_match_the_spread_of_independent_chains():
    model, shares, errors = build_model(*exact_case("undirected-scf")), [], []
    for index in range(CHAINS):
        chain = Chain.start(model, "threshold", 1, index, warmup=100)
        chain.sweep(2100)
        posterior = Posterior(model, [chain.snapshot()])
        shares.append(posterior.k[1])
        errors.append(share_error(posterior.summaries, CLUSTERS, 1))
    # A standard deviation of 32 values is itself uncertain by 13%.
    assert np.mean(errors) == pytest.approx(np.std(shares, ddof=1), rel=0.4)


def warmup_after(trace, node_count=2000):
    warmup = Warmup.begin(node_count, None)
    while warmup.next_check <= len(trace):
        warmup = warmup.after_check(trace[warmup.window_start : warmup.next_check])
    return warmup


@pytest.mark.parametrize("climb", [5, 100, 900])
def test_warmup_leaves_out_the_climb_and_little_more(climb):
    trace = np.minimum(np.arange(1 << 14) - climb, 0) * 3 + np.random.default_rng(0).normal(size=1 << 14)
    warmup = warmup_after(trace)
    assert warmup.ended and climb <= warmup.window_start <= 8 * climb


def test_warmup_never_ends_while_the_chain_climbs():
    assert not warmup_after(np.arange(4096.0)).ended


def test_warmup_begins_again_when_a_far_better_mode_is_found_late():
    trace = 100 * (np.arange(1 << 14) > 1500) + np.random.default_rng(0).normal(size=1 << 14)
    assert warmup_after(trace[:1024]).ended
    assert warmup_after(trace).ended and warmup_after(trace).window_start > 1500


@pytest.mark.parametrize("warmup", [0, 1, 8, 37])
def test_a_requested_warmup_is_left_out_exactly(warmup):
    chain = Chain.start(build_model(*exact_case("undirected-scf")), "threshold", 1, warmup=warmup)
    chain.sweep(100)
    found = chain.snapshot()
    assert (found.warmup.window_start, found.summary.states, found.warming_up) == (
        warmup,
        100 - warmup,
        False,
    )


def test_a_run_that_ends_within_its_warmup_summarises_its_latest_states():
    chain = Chain.start(build_model(*exact_case("undirected-scf")), "threshold", 1, warmup=1000)
    chain.sweep(64)
    assert chain.snapshot().warming_up and chain.snapshot().summary.states == 32
