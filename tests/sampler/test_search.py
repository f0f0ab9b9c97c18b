"""The search for the best mode, and the chains that start from it."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import scf_explorer as scf
from sampler.deadline import Deadline
from sampler.model.build import build_model
from sampler.partition import Partition
from sampler.search.atlas import difference
from sampler.search.climber import Climber, Mode, heaviest
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher
from sampler.search.survey import Surveyor
from sampler.state.labels import canonical
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.networks.planted import Planted, planted_network
from tests.benchmarks.drawn import lfr, ring_of_cliques, roles
from tests.sampler.helpers import problems, surveyed

LEARNED = {"priors": "learned", "degree_corrected": True}


def found(network, seed, **options):
    run = scf.fit(network, seed=seed, **{"sweeps": 64, "attempts": 8} | options)
    return run.compare(next(iter(network.groupings))).nmi, len(run.communities)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", ["sbm", "disassortative"])
def test_three_faint_roles_are_found(model, seed):
    score, count = found(roles(3, 100, 0.005, 0.06, seed), seed, model=model)
    assert score >= 0.8 and count == 3


def test_a_ring_of_cliques_needs_learned_priors():
    ring = ring_of_cliques(30, 5, seed=1)
    paper = scf.fit(ring, priors="paper", seed=1, sweeps=64, attempts=5)
    assert len(paper.communities) < 15
    assert found(ring, 1, attempts=4, **LEARNED) == (pytest.approx(1), 30)


def test_hundreds_of_clusters_are_found():
    score, count = found(lfr(4000, 0.5, seed=1), 1, sweeps=16, chains=1, attempts=5, **LEARNED)
    assert score >= 0.99 and count > 2 * 4000**0.5


@pytest.mark.parametrize("seed", range(2))
def test_faint_clusters_and_four_roles_are_found(seed):
    assert found(lfr(1000, 0.7, seed), seed, **LEARNED)[0] >= 0.88
    assert found(roles(4, 400, 0.001, 0.02, seed), seed, model="sbm")[0] >= 0.9


@pytest.mark.parametrize("options", [{}, {"model": "sbm"}, LEARNED, LEARNED | {"model": "sbm"}], ids=str)
def test_a_random_graph_has_one_cluster(options):
    assert found(planted_network(Planted(400, 1, 10, 0)), 1, **options)[1] == 1


def test_a_small_network_with_several_modes_converges_and_visits_them():
    """The simple strategy's chains stay for tens of thousands of sweeps at three clusters or at five."""
    run = scf.fit("southern-women", model="sbm", priors="paper", seed=1)
    assert run.converged
    assert all(chain.summary.nonempty_counts[[3, 5]].min() > 0.04 * chain.summary.states for chain in run.snapshots)


def test_the_recorded_attempts_repeat_a_search_on_any_executor():
    run = scf.fit("sampson", seed=3, sweeps=50, strategy="thorough")
    with ThreadPoolExecutor(1) as executor:
        again = scf.fit("sampson", seed=3, sweeps=50, attempts=run.settings.attempts, executor=executor)
    assert again.settings == run.settings and len(run.snapshots[0].jumps.weights)
    for one, two in zip(run.snapshots, again.snapshots, strict=True):
        assert np.array_equal(one.history, two.history) and all(map(np.array_equal, one.jumps, two.jumps))


ON_THREADS = """
import networkx as nx, scf_explorer as scf
for cliques in (40, 50):
    run = scf.fit(nx.ring_of_cliques(cliques, 5), model="sbm", sweeps=2, attempts=8, seed=1)
    print([chain.labels.tolist() for chain in run.snapshots])
"""


def test_equal_eigenvalues_give_the_same_start_on_any_number_of_threads():
    settings = (os.environ | {"OPENBLAS_NUM_THREADS": count} for count in "12")
    one, two = (subprocess.check_output([sys.executable, "-c", ON_THREADS], env=each) for each in settings)
    assert one == two


@pytest.mark.parametrize("model", ["sbm", "disassortative"])
def test_a_large_network_with_no_ties_has_no_spectrum(model):
    assert len(scf.fit(nx.empty_graph(300), model=model, sweeps=8, attempts=5, chains=1, seed=1).communities) == 1


def test_seconds_cut_a_given_number_of_attempts_short():
    assert scf.fit("karate", seconds=0.001, attempts=1000, seed=1).settings.attempts < 1000


def test_a_search_that_is_out_of_time_gives_its_first_attempt():
    model = model_for(load_bundled("karate"), Settings())
    hurried, repeated = surveyed(model, deadline=Deadline(-1)), surveyed(model, attempts=1)
    assert hurried.attempts == 1 and np.array_equal(hurried.starts, repeated.starts)


def test_ctrl_c_in_the_search_gives_the_best_start_so_far(monkeypatch):
    search = Surveyor.search

    def interrupted(self, executor, *limits):
        search(self, executor, 2)
        raise KeyboardInterrupt

    monkeypatch.setattr(Surveyor, "search", interrupted)
    with pytest.warns(UserWarning, match="Interrupted after 0 sweeps"):
        run = scf.fit(nx.barbell_graph(8, 0), seed=1)
    assert run.communities == [set(range(8)), set(range(8, 16))] and run.settings.attempts == 2
    monkeypatch.undo()
    whole = scf.fit(nx.barbell_graph(8, 0), seed=1, attempts=2, sweeps=30)
    assert np.array_equal(*([chain.history for chain in each.snapshots] for each in (run.resume(30), whole)))


@pytest.mark.parametrize("limits", [{"clusters": 3}, {"max_clusters": 2}, {"min_clusters": 12}], ids=str)
@pytest.mark.parametrize("model", ["scf", "sbm"])
def test_starts_and_jumps_keep_to_the_limits_on_k(model, limits):
    run = scf.fit("karate", model=model, seed=1, sweeps=100, attempts=12, **limits)
    counts = np.concatenate([chain.history[:, -1] for chain in run.snapshots])
    assert run.model.prior.min_clusters <= counts.min() and counts.max() <= run.model.prior.max_clusters


def test_modes_are_ranked_by_mass_and_not_by_height():
    tall, broad = Mode(np.zeros(4, np.int32), -100.0, 0.0), Mode(np.arange(4, dtype=np.int32), -120.0, 30.0)
    assert heaviest([tall, broad]) is broad


def test_a_merge_must_repay_the_entropy_that_it_removes():
    """Scattered isolates lower the height of four certain clusters far below that of one."""
    graph = nx.planted_partition_graph(4, 20, 0.5, 0.02, seed=1)
    graph.add_nodes_from(range(80, 500))
    model = scf.fit(graph, sweeps=1, attempts=1, chains=1, seed=1, **LEARNED).model
    searcher = Searcher(model, np.random.default_rng(0), Meter())
    four, one = searcher.settled(np.r_[np.arange(80) // 20, np.arange(420) % 4]), searcher.as_one_cluster()
    assert four.cluster_count == 4 and four.height < one.height and four.lead_over(one) > 0


def test_the_climb_heeds_the_constraint():
    """The two sides of a two-mode network are a good mode of the SBM, and a hopeless one of the SCF."""
    network = load_bundled("southern-women")
    sides, gains = canonical(next(iter(network.groupings.values()))), {}
    for name in ("sbm", "scf"):
        model = model_for(network, Settings(model=name))
        searcher = Searcher(model, np.random.default_rng(0), Meter())
        end = searcher.shaken(searcher.swept(sides), until=0)
        before, after = (Partition(model, labels).score().log_posterior for labels in (sides, end.labels))
        gains[name] = after - before
    assert abs(gains["sbm"]) < 10 < gains["scf"]


@given(problems())
def test_a_climbers_height_is_near_the_exact_log_posterior(problem):
    edges, variant, labels, _ = problem
    model, labels = build_model(edges, variant), canonical(labels)
    height = Climber(model, labels, np.random.default_rng(0), Meter()).mode.height
    assert height == pytest.approx(Partition(model, labels).score().log_posterior, abs=1)


@given(problems(), problems())
def test_a_difference_leads_from_one_partition_to_the_other(problem, other):
    graph = build_model(*problem[:2]).graph
    one, two = canonical(problem[2]), canonical(np.resize(other[2], graph.node_count))
    nodes, *sides = difference(graph, one, two)
    for start, places, goal in ((one, sides[1], two), (two, sides[0], one)):
        moved = start.copy()
        moved[nodes] = [start[place] if place >= 0 else place for place in places]
        assert np.array_equal(canonical(moved), goal)
