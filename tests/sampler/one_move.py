"""Run one kind of move alone, and compare it with the enumerated posterior over the states it can reach."""

import itertools
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import softmax

from sampler.chain.plan import Plan
from sampler.chain.tally import NUMBERS
from sampler.enforcement.judge import BY_DRAWING, BY_THRESHOLD, UNCONSTRAINED
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.model.unknown_counts import counts_of
from sampler.moves.register import MOVE_NAMES, PRIORS, THRESHOLD, UNKNOWN_COUNTS
from sampler.posterior.posterior import Posterior
from sampler.search.atlas import Atlas
from sampler.search.hopping import Summit
from sampler.state.state import NUMBER_COUNT
from tests.sampler.helpers import CHAINS, chain_at, edges_of, standard_errors_off, unknown_pairs
from tests.sampler.learned_oracle import LearnedOracle
from tests.sampler.oracle import Oracle, partitions

NODES, MOST_CLUSTERS = 5, 5
WARMUP, STATES = 100, 600
_MOST_COUNT = 30
_TIES = [(0, 1, 1), (0, 2, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1)]
_ARCS = [(0, 0, 1), (0, 1, 3), (1, 0, 1), (1, 2, 2), (2, 3, 1), (3, 4, 2), (4, 3, 2), (4, 0, 1)]
NETWORKS = {
    "simple": (edges_of(NODES, _TIES), Variant()),
    "elaborate": (
        edges_of(NODES, _ARCS, directed=True),
        Variant(family="poisson", self_loops=True, degree_corrected=True, alpha=2.0),
    ),
}
_REAL = [(0, 0, 0.7), (0, 1, 2.5), (0, 2, 1.9), (1, 2, 3.1), (2, 3, 0.4), (3, 4, 1.2), (1, 4, 0.2)]
MARKED = {
    "survey": (
        edges_of(NODES, [arc for arc in _ARCS if arc[0] != 2], directed=True, missing=[(0, 3)], silent=[2]),
        Variant(family="poisson", self_loops=True),
    ),
    "corrected survey": (
        edges_of(NODES, [arc for arc in _ARCS if arc[0] != 2], directed=True, silent=[2]),
        Variant(family="poisson", degree_corrected=True),
    ),
    "undirected survey": (edges_of(NODES, _TIES, missing=[(1, 3)], silent=[0, 4]), Variant()),
    "signed": (edges_of(NODES, [(i, j, x - 1) for i, j, x in _REAL], missing=[(0, 4)]), Variant(family="normal")),
    "trade": (edges_of(NODES, _REAL, directed=True), Variant(family="lognormal", self_loops=True)),
    "labelled": NETWORKS["simple"],
}
KNOWN = {"labelled": np.array([0, -1, 0, -1, 1])}
RULES = {
    "unconstrained": ("sbm", UNCONSTRAINED),
    "published": ("scf", BY_DRAWING),
    "threshold": ("scf", BY_THRESHOLD),
    "disassortative threshold": ("disassortative", BY_THRESHOLD),
}
# On the elaborate network the published rule keeps so few moves that one move alone needs a hundred times
# these sweeps to visit the rarer states. The exact posteriors cover that rule under every variant.
SETTINGS = [(rule, network) for rule in RULES for network in NETWORKS if (rule, network) != ("published", "elaborate")]
# Changes to the plan. With many clusters, blocks are summed in groups and a node makes the neighbour move.
WAYS = {"plain": {}, "many clusters": {"few_clusters": 1}, "kept threshold": {"chance_of_keeping": 0.6}}
_START = (0, 0, 0, 1, 1)
# For each move: the K to start from, and whether it can reach (labels, K) from there.
MOVES = {
    "gibbs": (3, lambda labels, count: count == 3),
    "neighbour": (3, lambda labels, count: count == 3),
    "m3": (3, lambda labels, count: count == 3),
    "eject": (2, lambda labels, count: True),
    "split": (2, lambda labels, count: count == max(labels) + 1),
    "resplit": (2, lambda labels, count: count == max(labels) + 1 == 2),
    "add_empty": (2, lambda labels, count: labels == _START),
    "add_vacancy": (2, lambda labels, count: labels == _START),
    # The empty cluster stays, and takes part in the renaming.
    "jump": (3, lambda labels, count: count == max(labels) + 2),
}


def states_up_to(most):
    return [(labels, count) for labels in partitions(NODES) for count in range(max(labels) + 1, most + 1)]


def agrees_with(known, labels):
    pairs = itertools.combinations(np.flatnonzero(known >= 0), 2)
    return all((known[i] == known[j]) == (labels[i] == labels[j]) for i, j in pairs)


def worst_error(posteriors, exact):
    """Over the shares of every K, non-empty K and partition, in standard errors."""
    wanted = Counter()
    for (labels, count), share in exact.items():
        wanted.update({("k", count): share, ("non-empty", max(labels) + 1): share, labels: share})
    shares = []
    for posterior in posteriors:
        (summary,) = posterior.summaries
        visited = zip(summary.partitions.tolist(), summary.visits / summary.states, strict=True)
        found = {tuple(labels): share for labels, share in visited}
        found |= {("k", k): share for k, share in posterior.k.items()}
        found |= {("non-empty", k): share for k, share in posterior.k_nonempty.items()}
        assert found.keys() <= wanted.keys()
        shares.append([found.get(key, 0) for key in wanted])
    return standard_errors_off(shares, list(wanted.values()), posterior.states).max()


@cache
def _problem(network, constraint, move, numbers):
    (edges, variant), known = (NETWORKS | MARKED)[network], KNOWN.get(network, np.full(NODES, -1))
    variant = replace(
        variant, constraint=constraint, max_clusters=MOST_CLUSTERS, priors="learned" if numbers else "paper"
    )
    reachable = [state for state in states_up_to(MOST_CLUSTERS) if MOVES[move][1](*state)]
    reachable = [state for state in reachable if agrees_with(known, state[0])]
    return build_model(edges, variant, known), Oracle(edges, variant, numbers).posterior(reachable)


@cache
def _jumps_between_partitions():
    """Between all pairs of partitions. The heights are made up, so that the weights are uneven and wrong."""
    rng, atlas, graph = np.random.default_rng(0), Atlas(), build_model(*NETWORKS["simple"]).graph
    summits = [Summit(np.array(labels, np.int32), rng.uniform(0, 2)) for labels in partitions(NODES)]
    for one, two in itertools.combinations(summits, 2):
        atlas.link(graph, one, two)
    return atlas.jumps()


def _chains(model, count, plan, numbers=None):
    for seed in range(CHAINS):
        chain = chain_at(model, _START, count, plan, seed, WARMUP, numbers, _jumps_between_partitions())
        chain.sweep(WARMUP + STATES)
        yield chain.snapshot()


def _check_priors(rule, network, way):
    """The partition stays, with an empty cluster beside it, and each number's distribution is compared."""
    (constraint, enforcement), (edges, variant) = RULES[rule], NETWORKS[network]
    variant = replace(variant, constraint=constraint, priors="learned")
    exact = LearnedOracle(edges, variant).distributions(_START, 3)[: 4 + variant.degree_corrected]
    row = [PRIORS] * 2 + [THRESHOLD] * (enforcement == BY_THRESHOLD)
    shares = []
    for snapshot in _chains(build_model(edges, variant), 3, Plan(enforcement, 0, np.array([row]), **WAYS[way])):
        drawn = zip(snapshot.window.series.T[NUMBERS], exact, strict=False)
        shares.append(np.concatenate([np.less.outer(logs, values).mean(axis=0) for logs, (values, _) in drawn]))
    return standard_errors_off(shares, np.concatenate([chances for _, chances in exact]), STATES).max()


def _check_counts(rule, network, way):
    """The partition stays, and the joint distribution of two unknown counts is compared."""
    (constraint, enforcement), (edges, variant) = RULES[rule], NETWORKS[network]
    variant = replace(variant, constraint=constraint, family="poisson", degree_corrected=True)
    edges = edges._replace(unknown=unknown_pairs([(0, 3), (2, 1)] if edges.directed else [(0, 3), (1, 3)]))
    counts = list(itertools.product(range(_MOST_COUNT), repeat=2))
    exact = softmax([Oracle(edges, variant, filled=pair).log_mass(_START, 3) for pair in counts])
    row, shares = [UNKNOWN_COUNTS] * 2 + [THRESHOLD] * (enforcement == BY_THRESHOLD), []
    for seed in range(CHAINS):
        chain = chain_at(
            build_model(edges, variant), _START, 3, Plan(enforcement, 0, np.array([row]), **WAYS[way]), seed
        )
        chain.sweep(WARMUP)
        drawn = Counter(chain.sweep() or tuple(counts_of(chain.state, chain.model)) for _ in range(STATES))
        shares.append([drawn[pair] / STATES for pair in counts])
    common = exact > 0.002
    return standard_errors_off(np.array(shares)[:, common], exact[common], STATES).max()


def check(move, rule, network="simple", way="plain", numbers=None):
    """With `numbers`, the priors are learned ones that are held at those."""
    if move == "priors":
        return _check_priors(rule, network, way)
    if move == "unknown":
        return _check_counts(rule, network, way)
    constraint, enforcement = RULES[rule]
    model, exact = _problem(network, constraint, move, numbers)
    of_nodes = move in ("gibbs", "neighbour")
    row = [] if of_nodes else [MOVE_NAMES.index(move)] * 3
    row += [THRESHOLD] * (enforcement == BY_THRESHOLD)
    changes = WAYS["many clusters" if move == "neighbour" else way]
    plan = Plan(enforcement, NODES * of_nodes, np.array([row], np.int64), **changes)
    snapshots = list(
        _chains(model, MOVES[move][0], plan, numbers and np.pad(numbers, (0, NUMBER_COUNT - len(numbers))))
    )
    assert snapshots[0].move_counts[MOVE_NAMES.index(move), 0], "another move was made in its place"
    return worst_error([Posterior(model, [snapshot]) for snapshot in snapshots], exact)
