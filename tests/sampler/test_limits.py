"""Long runs, many clusters, and networks and priors at the edge of what is allowed."""

import itertools
import json
import sys

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from sampler.chain.chain import Chain
from sampler.chain.plan import ALGORITHMS, make_plan
from sampler.jit.compiled import entry
from sampler.model.build import build_model
from sampler.model.constraint import CONSTRAINTS
from sampler.model.model import Variant
from sampler.moves.register import MOVE_NAMES
from sampler.partition import Partition
from sampler.state.jumps import NO_JUMPS
from scf_explorer.fitting.settings import Settings
from scf_explorer.fitting.trace import Tracer
from scf_explorer.options import options_of
from scf_explorer.wording.report import report
from tests.sampler.helpers import chain_at, edges_of, exact_case


def bytes_in(value):
    if isinstance(value, np.ndarray):
        return value.nbytes
    parts = value if isinstance(value, tuple | list) else getattr(value, "__dict__", {}).values()
    return sum(bytes_in(part) for part in parts)


def test_calls_into_compiled_code_keep_no_references():
    chain = Chain.start(build_model(*exact_case("undirected-three-clusters-sbm")), "threshold", 1, warmup=0)
    chain.advance(1)
    passed = (
        chain.rng,
        chain.rng.bit_generator,
        *chain.state,
        *chain.state.cache,
        *chain.model.graph,
        chain.model,
        chain.plan,
    )
    # Python shares small numbers among all their users.
    passed = [each for each in passed if not isinstance(each, int)]
    before = list(map(sys.getrefcount, passed))
    for _ in range(5):
        chain.advance(1)
    assert list(map(sys.getrefcount, passed)) == before


def test_memory_does_not_grow_with_the_run():
    chain = Chain.start(build_model(*exact_case("undirected-three-clusters-sbm")), "threshold", 1, warmup=0)
    sizes = []
    for sweeps in (1 << 13, 1 << 16):
        chain.sweep(sweeps - chain.sweeps)
        # A summary lists only the filled slots of the table of partitions, so measure the whole table.
        sizes.append(bytes_in((chain.state, chain._ledger)))
        assert bytes_in(chain.snapshot()) < bytes_in(chain._ledger)
    assert chain.snapshot().window.states == 1 << 16
    assert sizes[0] == sizes[1]


@pytest.mark.parametrize("weight", [1e6, 3e10])
def test_heavy_blocks_of_equal_density_settle_on_a_small_grid(weight):
    rows = [(i, j, weight / 4) for i, j in itertools.combinations(range(4), 2)]
    model = build_model(edges_of(4, rows), Variant(family="poisson", edge_prior=(1, 1e-12)))
    grid = Partition(model, np.array([0, 0, 1, 1])).threshold_grid()
    # Three normal densities about one mean, the one between the clusters with a quarter of the variance.
    assert np.exp(grid.log_integral) == pytest.approx(1 / 4 + np.arcsin(1 / 5) / (2 * np.pi), abs=2e-3)
    assert len(grid.points) < 300


def test_k_grows_far_past_the_first_capacity():
    cliques, size = 40, 5
    rows = [(i, j, 30) for i, j in itertools.combinations(range(cliques * size), 2) if i // size == j // size]
    model = build_model(edges_of(cliques * size, rows), Variant(family="poisson", edge_prior=(0.1, 0.1)))
    chain = chain_at(model, np.zeros(cliques * size), 1, warmup=0)
    capacity = len(chain.state.sizes)
    chain.sweep(400)
    found = chain.snapshot()
    assert found.cluster_count > 3 * capacity
    assert found.window.k_counts.sum() == 400
    assert np.all(found.window.memberships.sum(axis=1) == 400)


@pytest.mark.parametrize("jumps", [None, NO_JUMPS])
def test_among_many_clusters_either_strategy_makes_neighbour_moves(jumps):
    model = build_model(edges_of(120, [(node, node + 1, 1) for node in range(119)]), Variant(clusters=110))
    chain = chain_at(model, np.arange(120) % 110, 110, make_plan(model, "threshold", jumps))
    assert MOVE_NAMES[chain.step().kind] == "neighbour"


def assert_sound(run):
    """Everything that is shown of a run is a finite number."""
    json.dumps(report(run), allow_nan=False)
    assert sum(run.k.values()) == pytest.approx(1)
    assert run.posterior.membership.sum(axis=1) == pytest.approx(1)
    for snapshot in run.snapshots:
        assert np.isfinite(snapshot.summary.series).all() and np.isfinite(snapshot.threshold)
    assert np.isfinite(Tracer(run.model).trace(run.snapshots[0]).log_posterior).all()


DEGENERATE = {
    "one node": nx.empty_graph(1),
    "one loop": nx.DiGraph([(0, 0)]),
    "no edges": nx.empty_graph(6),
    "no edges, and large enough for the heuristic start": nx.empty_graph(120),
    "one edge": nx.path_graph(2),
    "complete": nx.complete_graph(6, nx.DiGraph),
    "heaviest": nx.Graph([(0, 1, {"weight": 9e10}), (1, 2, {"weight": 1}), (3, 4, {"weight": 9e9})]),
}


@pytest.mark.parametrize("name", DEGENERATE)
@pytest.mark.parametrize(
    "options",
    [
        {"model": "scf"},
        {"model": "sbm", "algorithm": "published", "self_loops": True},
        {"model": "disassortative", "degree_corrected": True, "self_loops": True},
        {"model": "sbm", "attempts": 12, "max_clusters": 2},
        {"model": "scf", "priors": "learned"},
        {"model": "disassortative", "priors": "learned", "degree_corrected": True, "self_loops": True},
    ],
    ids=lambda options: f"{options['model']}-{options.get('priors', options.get('attempts', 'paper'))}",
)
def test_degenerate_networks(name, options):
    assert_sound(scf.fit(DEGENERATE[name], sweeps=30, chains=2, seed=1, **options))


ALPHAS, PRIORS = (options_of(Settings)[name].bounds for name in ("alpha", "edge_prior"))


@pytest.mark.parametrize("edge_model", ["bernoulli", "poisson"])
@pytest.mark.parametrize("prior", list(itertools.product((PRIORS[0], 1e6), PRIORS)), ids=str)
def test_priors_at_their_bounds(prior, edge_model):
    graph, options = nx.barbell_graph(3, 1), {"edge_prior": prior, "edge_model": edge_model}
    for model, algorithm, alpha in itertools.product(CONSTRAINTS, ALGORITHMS, ALPHAS):
        run = scf.fit(graph, model=model, algorithm=algorithm, alpha=alpha, sweeps=30, chains=1, seed=1, **options)
        assert np.isfinite(run.snapshots[0].summary.series).all()
    for attempts in (None, 9):
        assert_sound(scf.fit(graph, clusters=3, sweeps=10, chains=2, seed=1, attempts=attempts, **options))


def test_with_no_writable_cache_an_entry_still_runs_and_says_why(monkeypatch):
    def refuse(locator):
        raise PermissionError

    def double(number):
        return 2 * number

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.warns(UserWarning, match="NUMBA_CACHE_DIR"):
        assert entry(double)(21) == 42
