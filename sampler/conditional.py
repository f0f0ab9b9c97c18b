"""What a lifted node adds to log P_SBM by joining a cluster: its SBM conditional."""

import math

from sampler.compiled import inlined, kernel
from sampler.counts import pairs_inside
from sampler.model import Model
from sampler.score import block_score, degree_score
from sampler.state import State


@inlined
def _gain_between(
    state: State, model: Model, cluster: int, other: int, outward: float, inward: float
) -> float:
    before = state.sizes[cluster] * state.sizes[other]
    after = before + state.sizes[other]
    weight = state.weights[cluster, other]
    gain = block_score(state, model, weight + outward, after) - block_score(state, model, weight, before)
    if model.directed:
        weight = state.weights[other, cluster]
        gain += block_score(state, model, weight + inward, after) - block_score(state, model, weight, before)
    return gain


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
        gain += degree_score(
            model, size + 1, outward + model.out_degrees[node], inward + model.in_degrees[node]
        )
    return gain


@kernel
def joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """For one cluster, in O(K)."""
    links = state.links
    gain = math.log(state.sizes[cluster] + model.alpha) + _gain_inside(state, model, node, cluster)
    for other in range(state.now.cluster_count):
        if other != cluster:
            gain += _gain_between(state, model, cluster, other, links.outward[other], links.inward[other])
    return gain


@inlined
def _correct_for(state: State, model: Model, other: int, home: int) -> None:
    outward, inward = state.links.outward[other], state.links.inward[other]
    for cluster in range(state.now.cluster_count):
        if cluster != other and cluster != home:
            exact = _gain_between(state, model, cluster, other, outward, inward)
            state.chances[cluster] += exact - state.cache.growth[other, cluster]


@kernel
def all_joining_gains(state: State, model: Model, node: int, home: int) -> None:
    """Fill `state.chances` for a node just lifted from `home`, in O(K × neighbouring clusters).

    A cluster's gain differs from that of an edgeless node only in its blocks with `home` and with the
    clusters where the node has neighbours.
    """
    for cluster in range(state.now.cluster_count):
        state.chances[cluster] = state.cache.total_growth[cluster] + _gain_inside(state, model, node, cluster)
    _correct_for(state, model, home, home)
    for index in range(state.links.size.count):
        if state.links.clusters[index] != home:
            _correct_for(state, model, state.links.clusters[index], home)
    state.chances[home] = joining_gain(state, model, node, home)


@kernel
def refresh_growth(state: State, model: Model, first: int, second: int) -> None:
    """Renew the cached gains of an edgeless node after two clusters changed, or all if `first` is negative."""
    growth = state.cache.growth
    for cluster in range(state.now.cluster_count):
        whole_row = first < 0 or cluster == first or cluster == second
        total = math.log(state.sizes[cluster] + model.alpha)
        for other in range(state.now.cluster_count):
            if other != cluster:
                if whole_row or other == first or other == second:
                    growth[other, cluster] = _gain_between(state, model, cluster, other, 0.0, 0.0)
                total += growth[other, cluster]
        state.cache.total_growth[cluster] = total
