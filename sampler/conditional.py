"""What a lifted node adds to log P_SBM by joining a cluster: its SBM conditional."""

import math

from sampler.compiled import inlined, kernel
from sampler.counts import pairs_inside
from sampler.model import Model
from sampler.score import block_score, degree_score
from sampler.state import State


@inlined
def _score_between(state: State, model: Model, cluster: int, other: int, added: tuple[float, float, float]) -> float:
    """The blocks between two clusters, had the first gained `added`: nodes, outward weight, inward weight."""
    pairs = (state.sizes[cluster] + added[0]) * state.sizes[other]
    score = block_score(state, model, state.weights[cluster, other] + added[1], pairs)
    if model.directed:
        score += block_score(state, model, state.weights[other, cluster] + added[2], pairs)
    return score


@inlined
def _gain_between(state: State, model: Model, cluster: int, other: int) -> float:
    joined = _score_between(state, model, cluster, other, (1.0, state.links.outward[other], state.links.inward[other]))
    return joined - _score_between(state, model, cluster, other, (0.0, 0.0, 0.0))


@inlined
def _gain_inside(state: State, model: Model, node: int, cluster: int) -> float:
    size, weight = state.sizes[cluster], state.weights[cluster, cluster]
    added = state.links.outward[cluster] + model.loops[node]
    if model.directed:
        added += state.links.inward[cluster]
    gain = block_score(state, model, weight + added, pairs_inside(model, size + 1))
    gain -= block_score(state, model, weight, pairs_inside(model, size))
    if model.degree_corrected:
        outward, inward = state.out_degrees[cluster], state.in_degrees[cluster]
        gain -= degree_score(model, size, outward, inward)
        gain += degree_score(model, size + 1, outward + model.out_degrees[node], inward + model.in_degrees[node])
    return gain


@kernel
def joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """For one cluster, in O(K)."""
    gain = math.log(state.sizes[cluster] + model.alpha) + _gain_inside(state, model, node, cluster)
    for other in range(state.now.cluster_count):
        if other != cluster:
            gain += _gain_between(state, model, cluster, other)
    return gain


@kernel
def all_joining_gains(state: State, model: Model, node: int, home: int) -> None:
    """Fill `state.chances` for a node just lifted from `home`, in O(K × neighbouring clusters).

    A cluster's gain differs from that of an edgeless node only in its blocks with `home` and with the
    clusters where the node has neighbours.
    """
    count, gains, links, cache = state.now.cluster_count, state.chances, state.links, state.cache
    for cluster in range(count):
        if cluster != home:
            gain = cache.total_growth[cluster] + _gain_inside(state, model, node, cluster)
            gains[cluster] = gain + _gain_between(state, model, cluster, home) - cache.growth[home, cluster]
    for index in range(links.size.count):
        other = links.clusters[index]
        if other != home:
            added = (1.0, links.outward[other], links.inward[other])
            for cluster in range(count):
                if cluster != other and cluster != home:
                    gains[cluster] += _score_between(state, model, cluster, other, added) - cache.grown[other, cluster]
    gains[home] = joining_gain(state, model, node, home)


@kernel
def refresh_growth(state: State, model: Model, first: int, second: int) -> None:
    """Renew the cached gains of an edgeless node after two clusters changed, or all if `first` is -1."""
    cache = state.cache
    for cluster in range(state.now.cluster_count):
        whole_row = first < 0 or cluster in (first, second)
        total = math.log(state.sizes[cluster] + model.alpha)
        for other in range(state.now.cluster_count):
            if other != cluster:
                if whole_row or other in (first, second):
                    grown = _score_between(state, model, cluster, other, (1.0, 0.0, 0.0))
                    cache.grown[other, cluster] = grown
                    cache.growth[other, cluster] = grown - _score_between(state, model, cluster, other, (0.0, 0.0, 0.0))
                total += cache.growth[other, cluster]
        cache.total_growth[cluster] = total
