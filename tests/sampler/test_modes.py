"""Chains that sit in different modes: which count, and what they agree on."""

from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import scf_explorer as scf
from sampler.chain.plan import Plan
from sampler.enforcement.judge import UNCONSTRAINED
from sampler.posterior.analysis import Analysis
from sampler.state.jumps import NO_JUMPS
from sampler.state.labels import canonical
from scf_explorer.fitting.stopping import Stopping
from scf_explorer.wording.report import report
from tests.benchmarks.drawn import ring_of_cliques, roles
from tests.sampler.helpers import chain_at


def held_at(run, labels, seed=0, sweeps=40):
    """A chain that moves only nodes, so that it stays in its mode."""
    plan = Plan(UNCONSTRAINED, len(labels), np.zeros((1, 0), np.int64))
    chain = chain_at(run.model, labels, int(labels.max()) + 1, plan, seed, warmup=8, jumps=NO_JUMPS)
    chain.sweep(sweeps)
    return chain.snapshot()


def fitted(network, **options):
    run = scf.fit(network, model="sbm", seed=1, sweeps=1, attempts=1, **options)
    return run, canonical(next(iter(network.groupings.values())))


@cache
def three_roles():
    return fitted(roles(3, 100, 0.005, 0.06, seed=1))


@cache
def ring():
    return fitted(ring_of_cliques(20, 8, seed=1), priors="learned")


def test_one_chain_in_the_best_mode_is_not_outvoted():
    run, groups = three_roles()
    chains = [held_at(run, groups * (index == 2), index) for index in range(4)]
    mixed = run.with_chains(chains)
    assert len(mixed.communities) == 3 and mixed.k == {3: 1.0} and mixed.converged is False
    assert "only one chain reached the best mode" in mixed.verdict and "3 of 4 chains were left out" in mixed.verdict
    assert [entry["chain"] for entry in report(mixed)["diagnostics"]["set_aside"]] == [0, 1, 3]
    assert "We left out 3 chains" in mixed.methods
    # Chains that began with no search are all pooled.
    assert run.with_chains([replace(chain, jumps=None) for chain in chains]).k == {1: 0.75, 3: 0.25}


def test_chains_in_one_mode_all_count():
    run, groups = three_roles()
    assert not Analysis(run.model, [held_at(run, groups, seed) for seed in range(4)]).set_aside


def test_chains_that_move_whole_cliques_all_count():
    """One that has wandered further has far more entropy in its memberships, but its mode is no heavier."""
    run, groups = ring()
    settled, other = (held_at(run, groups, seed) for seed in range(2))
    counts = other.window.memberships.toarray()
    smeared = sparse.csr_array((counts + np.roll(counts, 1, axis=1)) / 2)
    wandered = replace(other, window=replace(other.window, memberships=smeared))
    assert not Analysis(run.model, [settled, wandered]).set_aside


def test_drifting_isolates_do_not_hide_certain_clusters():
    graph = nx.planted_partition_graph(4, 20, 0.5, 0.02, seed=1)
    graph.add_nodes_from(range(80, 500))
    run = scf.fit(graph, priors="learned", degree_corrected=True, seed=1, sweeps=200, attempts=8)
    assert (
        run.communities == [*graph.graph["partition"], set(range(80, 500))] and report(run)["finding"] == "communities"
    )
    assert run.stable_nodes >= set(range(80))


def test_stable_nodes_are_those_that_every_chain_places_alike():
    run, groups = ring()
    joined = canonical(np.where(groups == 1, 0, groups))
    mixed = run.with_chains([held_at(run, labels) for labels in (groups, groups, joined)])
    estimate = report(mixed)["estimate"]
    assert estimate["stable"] == 0.95 and len(mixed.stable_nodes) == 152
    assert set(groups[[int(name) for name in estimate["unstable_nodes"]]]) in ({0}, {1})
    assert "All the chains place 95% of the nodes alike" in mixed.verdict


@pytest.mark.parametrize(("changes", "steady"), [(False, True), (True, False)])
def test_a_fit_stops_once_the_answer_is_steady(changes, steady):
    run, groups = ring()
    chain = held_at(run, groups)
    samples = chain.window.samples.copy()
    samples[: len(samples) // 2] = canonical(groups // 2 if changes else groups)
    window = replace(chain.window, samples=samples, visits=(chain.window.visits + 1) // 2)
    analysis = Analysis(run.model, [replace(chain, window=window)])
    assert analysis.diagnostics.converged is False and analysis.stability.is_steady == steady
    assert (analysis.stability.share == 1) == steady
    assert Stopping(run.model, 20).is_enough(analysis, doublings=0) == steady
