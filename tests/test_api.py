"""`scf.fit` and the run that it returns."""

import signal
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings
from scf_explorer.fitting.stopping import Stopping
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.run import as_run

SHORT = {"sweeps": 600, "seed": 3}


def outcome(run):
    chains = [(one.labels.tolist(), one.move_counts.tolist(), one.random_state) for one in run.snapshots]
    return chains, run.k, run.communities, run.membership.to_numpy().tolist(), run.verdict


@pytest.fixture(scope="module")
def run():
    return scf.fit("sampson", **SHORT)


@pytest.mark.parametrize("workers", [1, 3])
def test_results_do_not_depend_on_workers_or_turns(run, workers):
    with ThreadPoolExecutor(workers) as pool:
        pool.turn_seconds = 0.002
        assert outcome(scf.fit("sampson", executor=pool, **SHORT)) == outcome(run)


@pytest.mark.long
def test_a_dask_cluster_gives_the_same_result(run):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )  # fmt: skip
    with cluster, distributed.Client(cluster) as client:
        for executor in (client, client.get_executor()):
            assert outcome(scf.fit("sampson", executor=executor, **SHORT)) == outcome(run)


def test_chains_differ_and_do_not_depend_on_how_many_there_are(run):
    assert len({one.move_counts.tobytes() for one in run.snapshots}) == 4
    assert outcome(scf.fit("sampson", chains=1, **SHORT))[0] == outcome(run)[0][:1]


def test_a_drawn_seed_is_reported_and_replays_the_run():
    first = scf.fit("2x2", sweeps=50)
    assert outcome(scf.fit("2x2", sweeps=50, seed=first.settings.seed)) == outcome(first)


def test_resuming_is_the_same_as_never_stopping(run):
    assert outcome(scf.fit("sampson", sweeps=250, seed=3).resume(350)) == outcome(run)


@pytest.mark.parametrize("strategy", ["simple", "thorough"])
def test_with_no_length_fit_stops_at_a_good_verdict(strategy):
    found = scf.fit(nx.barbell_graph(4, 0), clusters=2, seed=1, strategy=strategy)
    assert found.converged is True and found.sweeps == Stopping(found.model, 2).lengths[0]


def test_with_no_length_fit_stops_at_its_cap(monkeypatch):
    monkeypatch.setattr("scf_explorer.fitting.stopping._MOST_FIRST_SWEEPS", 15)
    monkeypatch.setattr("scf_explorer.fitting.stopping._PATIENT_DOUBLINGS", 1)
    found = scf.fit("karate", seed=1)
    assert found.converged is False and found.sweeps == 30


def test_seconds_end_an_endless_run():
    assert 0 < scf.fit("2x2", sweeps=10**12, seconds=0.1, seed=1).sweeps < 10**12


def test_one_chain_is_not_called_converged():
    found = scf.fit("2x2", model="sbm", clusters=2, chains=1, sweeps=2000, seed=1)
    assert found.converged is None and found.verdict.startswith("Not checked")


@pytest.mark.skipif(threading.current_thread() is not threading.main_thread(), reason="signals need the main thread")
def test_ctrl_c_returns_what_has_been_sampled():
    settings = Settings(sweeps=10**9, chains=1, seed=1, strategy="simple")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        found = run_chains(load_bundled("2x2"), settings, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, before)
    assert found.interrupted
    assert outcome(as_run(found)) == outcome(scf.fit("2x2", sweeps=found.sweeps, chains=1, seed=1, strategy="simple"))


def test_an_interrupted_fit_warns_the_script_that_goes_on():
    class Interrupting(ThreadPoolExecutor):
        def submit(self, function, job):
            if job.snapshot and job.snapshot.sweeps > 50:
                raise KeyboardInterrupt
            return super().submit(function, job)

    with Interrupting(1) as pool, pytest.warns(UserWarning, match="Interrupted after"):
        pool.turn_seconds = 1e-4
        assert scf.fit("2x2", sweeps=10**9, chains=1, seed=1, strategy="simple", executor=pool).interrupted


def test_compare_takes_sets_of_nodes(run):
    moved = [*run.communities[1:], run.communities[0] - {"Mark"}, {"Mark"}]
    assert (run.compare(run.communities).nmi, run.compare(moved).differing) == (pytest.approx(1), ["Mark"])


class SecondChainNeverStarts(Executor):
    turn_seconds = 1e-3

    def submit(self, function, job):
        future = Future()
        if job.index != 1:
            future.set_result(function(job))
        return future


def test_a_run_interrupted_before_all_chains_began_resumes_without_twins():
    turns = iter(range(10))

    def interrupt_soon(*_):
        if next(turns, None) is None:
            raise KeyboardInterrupt

    settings = Settings(sweeps=10**9, chains=3, seed=1, strategy="simple")
    resumed = as_run(run_chains(load_bundled("2x2"), settings, SecondChainNeverStarts(), interrupt_soon)).resume(20)
    assert outcome(resumed) == outcome(scf.fit("2x2", sweeps=resumed.sweeps, chains=3, seed=1, strategy="simple"))


def test_odd_nodes_come_back_as_they_were_and_the_graph_is_unchanged():
    nodes = [1, "1", (0, 1), frozenset("a"), 2.5, "", (0, (1,)), b"x", "<b>$x$</b>", object()]
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), dict(enumerate(nodes)))
    before = graph.copy()
    found = scf.fit(graph, clusters=2, **SHORT)
    assert nx.utils.graphs_equal(graph, before) and list(graph) == list(before)
    assert found.communities == [set(nodes[:5]), set(nodes[5:])]
    assert nx.community.is_partition(graph, found.communities)
    assert list(found.membership.index) == list(found.co_clustering.columns) == nodes


def test_tables_agree_with_the_communities(run):
    for column, community in enumerate(run.communities):
        assert set(run.membership.index[run.membership.idxmax(axis=1) == column]) == community
    assert run.membership.sum(axis=1).to_numpy() == pytest.approx(1)
    together = run.co_clustering.to_numpy()
    assert np.allclose(together, together.T) and np.all(together.diagonal() == 1)
    densities = run.block_densities
    inside = densities["from"] == densities["to"]
    assert len(densities) == 6 and densities["mean"][inside].min() > densities["mean"][~inside].max()


def test_comparing_matches_nodes_by_name():
    graph = nx.barbell_graph(5, 0)
    shuffled = nx.empty_graph([9, 0, 8, 1, 7, 2, 6, 3, 5, 4])
    shuffled.add_edges_from(graph.edges)
    one, two = (scf.fit(each, clusters=2, **SHORT) for each in (graph, shuffled))
    assert one.compare(two) == (pytest.approx(1), 1, [], 1, 1)


def test_comparing_names_the_nodes_that_differ():
    found = scf.fit("karate", clusters=2, **SHORT)
    assert (found.compare("faction").differing, found.compare("club").differing) == ([], ["9"])
    with pytest.raises(scf.InputError, match="faction, club"):
        found.compare("party")


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"cluster": 2}, TypeError, "did you mean 'clusters'"),
        ({"clusters": 21}, scf.InputError, "20 nodes"),
        ({"directed": True, "undirected": True}, scf.InputError, "cannot both"),
        ({"model": "louvain"}, scf.InputError, "one of scf"),
    ],
)
def test_bad_options_name_their_cause(options, error, cause):
    with pytest.raises(error, match=cause):
        scf.fit("2x2", **options)


def test_fractional_weights_are_refused_as_counts_and_can_be_ignored():
    graph = nx.Graph([(0, 1, {"weight": 0.5}), (1, 2, {"weight": 2})])
    with pytest.raises(scf.InputError, match="fractional"):
        scf.fit(graph, edge_model="poisson", **SHORT)
    assert outcome(scf.fit(graph, edge_model="bernoulli", **SHORT)) == outcome(scf.fit(nx.path_graph(3), **SHORT))
