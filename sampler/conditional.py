"""What a lifted node adds to log P_SBM by joining a cluster: its SBM conditional."""

import math

from sampler.compiled import inlined, kernel
from sampler.counts import pairs_inside
from sampler.model import Model
from sampler.score import block_score, degree_score
from sampler.state import State

_NOTHING, _EDGELESS_NODE = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0)


@inlined
def _score_between(state: State, model: Model, cluster: int, other: int, added: tuple[float, float, float]) -> float:
    """The blocks between two clusters, had the first gained `added`: nodes, outward weight, inward weight."""
    pairs = (state.sizes[cluster] + added[0]) * state.sizes[other]
    score = block_score(state, model, state.weights[cluster, other] + added[1], pairs)
    if model.directed:
        score += block_score(state, model, state.weights[other, cluster] + added[2], pairs)
    return score


@inlined
def _score_joined(state: State, model: Model, cluster: int, other: int) -> float:
    return _score_between(state, model, cluster, other, (1.0, state.links.outward[other], state.links.inward[other]))


@inlined
def _score_inside(state: State, model: Model, cluster: int) -> float:
    size = state.sizes[cluster]
    score = block_score(state, model, state.weights[cluster, cluster], pairs_inside(model, size))
    if model.degree_corrected:
        score += degree_score(model, size, state.out_degrees[cluster], state.in_degrees[cluster])
    return score


@inlined
def _score_inside_joined(state: State, model: Model, node: int, cluster: int) -> float:
    size, added = state.sizes[cluster] + 1, state.links.outward[cluster] + model.loops[node]
    if model.directed:
        added += state.links.inward[cluster]
    score = block_score(state, model, state.weights[cluster, cluster] + added, pairs_inside(model, size))
    if model.degree_corrected:
        outward = state.out_degrees[cluster] + model.out_degrees[node]
        score += degree_score(model, size, outward, state.in_degrees[cluster] + model.in_degrees[node])
    return score


@inlined
def _gain_inside(state: State, model: Model, node: int, cluster: int) -> float:
    joined = _score_inside_joined(state, model, node, cluster)
    return math.log(state.sizes[cluster] + model.alpha) + joined - _score_inside(state, model, cluster)


@kernel
def joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """For one cluster, in O(K)."""
    gain = _gain_inside(state, model, node, cluster)
    for other in range(state.now.cluster_count):
        if other != cluster:
            gain += _score_joined(state, model, cluster, other) - _score_between(state, model, cluster, other, _NOTHING)
    return gain


@kernel
def all_joining_gains(state: State, model: Model, node: int, home: int) -> None:
    """Fill `state.chances` for a node just lifted from `home`, in O(K × neighbouring clusters).

    A cluster's gain differs from that of an edgeless node only inside it, in its blocks with `home` and in
    those with the clusters where the node has neighbours. Going home restores the blocks that the cache holds.
    """
    count, gains, links, cache = state.now.cluster_count, state.chances, state.links, state.cache
    home_gain = _gain_inside(state, model, node, home)
    for cluster in range(count):
        if cluster != home:
            lifted = _score_between(state, model, cluster, home, _NOTHING)
            home_gain += cache.between[home, cluster] - lifted
            gain = cache.edgeless_gains[cluster] - cache.grown[home, cluster] + cache.between[home, cluster]
            gain += _score_joined(state, model, cluster, home) - lifted
            gains[cluster] = gain + _score_inside_joined(state, model, node, cluster)
    gains[home] = home_gain
    for index in range(links.size.count):
        other = links.clusters[index]
        if other != home:
            added = (1.0, links.outward[other], links.inward[other])
            for cluster in range(count):
                if cluster != other and cluster != home:
                    gains[cluster] += _score_between(state, model, cluster, other, added) - cache.grown[other, cluster]


@kernel
def refresh_growth(state: State, model: Model, first: int, second: int) -> None:
    """Renew the cached gains of an edgeless node after two clusters changed, or all if `first` is -1."""
    cache = state.cache
    for cluster in range(state.now.cluster_count):
        whole_row = first < 0 or cluster in (first, second)
        total = math.log(state.sizes[cluster] + model.alpha) - _score_inside(state, model, cluster)
        for other in range(state.now.cluster_count):
            if other != cluster:
                if whole_row or other in (first, second):
                    cache.between[other, cluster] = _score_between(state, model, cluster, other, _NOTHING)
                    cache.grown[other, cluster] = _score_between(state, model, cluster, other, _EDGELESS_NODE)
                total += cache.grown[other, cluster] - cache.between[other, cluster]
        cache.edgeless_gains[cluster] = total
