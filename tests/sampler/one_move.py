"""Run one kind of move alone, and compare it with the enumerated posterior over the states it can reach."""

from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np

from sampler.chain.plan import Plan
from sampler.enforcement.judge import BY_DRAWING, BY_THRESHOLD, UNCONSTRAINED
from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.moves.register import MOVE_NAMES, THRESHOLD
from sampler.posterior.posterior import Posterior
from tests.sampler.helpers import CHAINS, chain_at, edges_of, standard_errors_off
from tests.sampler.oracle import Oracle, partitions

NODES, MOST_CLUSTERS = 5, 5
WARMUP, STATES = 100, 600
_TIES = [(0, 1, 1), (0, 2, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1)]
_ARCS = [(0, 0, 1), (0, 1, 3), (1, 0, 1), (1, 2, 2), (2, 3, 1), (3, 4, 2), (4, 3, 2), (4, 0, 1)]
NETWORKS = {
    "simple": (edges_of(NODES, _TIES), Variant()),
    "elaborate": (
        edges_of(NODES, _ARCS, directed=True),
        Variant(family="poisson", self_loops=True, degree_corrected=True, alpha=2.0),
    ),
}
RULES = {
    "unconstrained": ("sbm", UNCONSTRAINED),
    "published": ("scf", BY_DRAWING),
    "threshold": ("scf", BY_THRESHOLD),
    "disassortative threshold": ("disassortative", BY_THRESHOLD),
}
_START = (0, 0, 0, 1, 1)
# For each move: the K to start from, and whether it can reach (labels, K) from there.
MOVES = {
    "gibbs": (3, lambda labels, count: count == 3),
    "m3": (3, lambda labels, count: count == 3),
    "eject": (2, lambda labels, count: True),
    "split": (2, lambda labels, count: count == max(labels) + 1),
    "resplit": (2, lambda labels, count: count == max(labels) + 1 == 2),
    "add_empty": (2, lambda labels, count: labels == _START),
}


def states_up_to(most):
    return [(labels, count) for labels in partitions(NODES) for count in range(max(labels) + 1, most + 1)]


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
def _problem(network, constraint, move):
    edges, variant = NETWORKS[network]
    variant = replace(variant, constraint=constraint, max_clusters=MOST_CLUSTERS)
    reachable = [state for state in states_up_to(MOST_CLUSTERS) if MOVES[move][1](*state)]
    return build_model(edges, variant), Oracle(edges, variant).posterior(reachable)


def check(move, rule, network="simple"):
    constraint, enforcement = RULES[rule]
    model, exact = _problem(network, constraint, move)
    row = [] if move == "gibbs" else [MOVE_NAMES.index(move)] * 3
    row += [THRESHOLD] * (enforcement == BY_THRESHOLD)
    plan = Plan(enforcement, NODES * (move == "gibbs"), np.array([row], np.int64))
    posteriors = []
    for seed in range(CHAINS):
        chain = chain_at(model, _START, MOVES[move][0], plan, seed, WARMUP)
        chain.sweep(WARMUP + STATES)
        posteriors.append(Posterior(model, [chain.snapshot()]))
    return worst_error(posteriors, exact)
