"""What a lifted node adds to log P_SBM by joining a cluster: its SBM conditional."""

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel
from sampler.model.model import Model
from sampler.model.prior import degree_score, log_growth_prior
from sampler.model.score import block_score, cluster_degree_score
from sampler.state.blocks import (
    EDGELESS_NODE,
    NOBODY,
    Newcomer,
    block_inside,
    block_joined,
    blocks_between,
    lifted_node,
)
from sampler.state.state import State

ALL_CLUSTERS = -1


@inlined
def _score_between(state: State, model: Model, cluster: int, other: int, added: Newcomer) -> float:
    # Asking twice spares an undirected network from reading the block back.
    score = block_score(state, model, blocks_between(state, cluster, other, added)[0])
    if state.graph.directed:
        score += block_score(state, model, blocks_between(state, cluster, other, added)[1])
    return score


@inlined
def _score_inside(state: State, model: Model, cluster: int) -> float:
    score = block_score(state, model, block_inside(state, cluster))
    if model.prior.degree_corrected:
        score += cluster_degree_score(state, model, cluster)
    return score


@inlined
def _score_inside_joined(state: State, model: Model, node: int, cluster: int) -> float:
    graph = state.graph
    score = block_score(state, model, block_joined(state, cluster, graph.loops[node]))
    if model.prior.degree_corrected:
        outward = state.out_degrees[cluster] + graph.out_degrees[node]
        inward = state.in_degrees[cluster] + graph.in_degrees[node]
        score += degree_score(model, state.sizes[cluster] + 1, outward, inward)
    return score


@inlined
def _gain_inside(state: State, model: Model, node: int, cluster: int) -> float:
    joined = _score_inside_joined(state, model, node, cluster)
    return log_growth_prior(model, state.sizes[cluster]) + joined - _score_inside(state, model, cluster)


@kernel
def joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """For one cluster, in O(K)."""
    gain = _gain_inside(state, model, node, cluster)
    for other in range(state.now.cluster_count):
        if other != cluster:
            joined = _score_between(state, model, cluster, other, lifted_node(state, other))
            gain += joined - _score_between(state, model, cluster, other, NOBODY)
    return gain


@kernel
def all_joining_gains(state: State, model: Model, node: int, home: int, gains: Floats) -> None:
    """Fill `gains` for a node just lifted from `home`, in O(K × neighbouring clusters).

    A cluster's gain differs from that of an edgeless node only inside it, in its blocks with `home` and in
    those with the clusters where the node has neighbours. Going home restores the blocks that the cache holds.
    """
    count, links, cache = state.now.cluster_count, state.links, state.cache
    home_gain = _gain_inside(state, model, node, home)
    for cluster in range(count):
        if cluster != home:
            lifted = _score_between(state, model, cluster, home, NOBODY)
            home_gain += cache.between[home, cluster] - lifted
            gain = cache.edgeless_gains[cluster] - cache.grown[home, cluster] + cache.between[home, cluster]
            gain += _score_between(state, model, cluster, home, lifted_node(state, home)) - lifted
            gains[cluster] = gain + _score_inside_joined(state, model, node, cluster)
    gains[home] = home_gain
    for index in range(links.size.count):
        other = links.clusters[index]
        if other != home:
            added = lifted_node(state, other)
            for cluster in range(count):
                if cluster != other and cluster != home:
                    gains[cluster] += _score_between(state, model, cluster, other, added) - cache.grown[other, cluster]


@kernel
def refresh_growth(state: State, model: Model, first: int, second: int) -> None:
    """Renew the cached gains of an edgeless node after two clusters, or `ALL_CLUSTERS`, changed.

    Only O(K) blocks are scored anew, but every total is summed afresh, in O(K²), so that it depends on the
    counts alone and not on the path to them.
    """
    cache = state.cache
    for cluster in range(state.now.cluster_count):
        whole_row = first == ALL_CLUSTERS or cluster in (first, second)
        total = log_growth_prior(model, state.sizes[cluster]) - _score_inside(state, model, cluster)
        for other in range(state.now.cluster_count):
            if other != cluster:
                if whole_row or other in (first, second):
                    cache.between[other, cluster] = _score_between(state, model, cluster, other, NOBODY)
                    cache.grown[other, cluster] = _score_between(state, model, cluster, other, EDGELESS_NODE)
                total += cache.grown[other, cluster] - cache.between[other, cluster]
        cache.edgeless_gains[cluster] = total
