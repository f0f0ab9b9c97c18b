"""What a lifted node adds to log P_SBM by joining a cluster: its SBM conditional."""

from sampler.arrays import Floats
from sampler.jit.compiled import inlined, kernel
from sampler.model.graded import class_joining_gain
from sampler.model.model import Model
from sampler.model.prior import Members, log_growth_prior
from sampler.model.score import block_score, cluster_degree_score, counts_score, fresh_score, remembered_degree_score
from sampler.state.blocks import (
    EDGELESS_NODE,
    NOBODY,
    Newcomer,
    block_between,
    block_inside,
    block_joined,
    lifted_node,
    lifted_without_links,
    plain_block_between,
    typical_blocks,
)
from sampler.state.counts import has_many_clusters
from sampler.state.marks import INWARD, OUTWARD
from sampler.state.state import State

ALL_CLUSTERS = -1
# Adding and taking away one of these rounds a number to a multiple of 2⁻¹⁰, or of 2⁻⁵⁰.
_TO_COARSE, _TO_FINE = 1.5 * 2.0**42, 1.5 * 2.0**2


@inlined
def _score_between(state: State, model: Model, cluster: int, other: int, added: Newcomer, plain: bool) -> float:
    """`plain` is `Marks.is_plain`. The hottest loops are compiled once for each value, so that neither tests it."""
    if plain:
        score = counts_score(state, model, plain_block_between(state, cluster, other, added, OUTWARD))
        if state.graph.directed:
            score += counts_score(state, model, plain_block_between(state, cluster, other, added, INWARD))
        return score
    score = block_score(state, model, block_between(state, cluster, other, added, OUTWARD))
    if state.graph.directed:
        score += block_score(state, model, block_between(state, cluster, other, added, INWARD))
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
        silent = state.silent[cluster] + state.links.size.silent
        score += remembered_degree_score(state, model, Members(state.sizes[cluster] + 1, outward, inward, silent))
    return score


@inlined
def _gain_inside(state: State, model: Model, node: int, cluster: int) -> float:
    """All of the gain but that of the densities between clusters."""
    joined = _score_inside_joined(state, model, node, cluster)
    gain = log_growth_prior(model, state.sizes[cluster]) + joined - _score_inside(state, model, cluster)
    return gain + class_joining_gain(state, node, cluster) if state.graph.classes.size else gain


@inlined
def _joining_gain(state: State, model: Model, node: int, cluster: int, plain: bool) -> float:
    gain = _gain_inside(state, model, node, cluster)
    for other in range(state.now.cluster_count):
        if other != cluster:
            joined = _score_between(state, model, cluster, other, lifted_node(state, other), plain)
            gain += joined - _score_between(state, model, cluster, other, NOBODY, plain)
    return gain


@kernel
def joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """For one cluster, in O(K)."""
    if state.graph.marks.is_plain:
        return _joining_gain(state, model, node, cluster, True)
    return _joining_gain(state, model, node, cluster, False)


@kernel
def rough_joining_gain(state: State, model: Model, node: int, cluster: int) -> float:
    """Near `joining_gain`, in O(neighbouring clusters): the growth of the cluster's blocks is put at their mean's."""
    if state.graph.marks.scale.is_everywhere:
        # No block is then typical of the others.
        return joining_gain(state, model, node, cluster)
    edgeless, plain = lifted_without_links(state), state.graph.marks.is_plain
    now, grown = typical_blocks(state, cluster, NOBODY), typical_blocks(state, cluster, edgeless)
    growth = fresh_score(state, model, grown[0]) - fresh_score(state, model, now[0])
    if state.graph.directed:
        growth += fresh_score(state, model, grown[1]) - fresh_score(state, model, now[1])
    gain = _gain_inside(state, model, node, cluster) + (state.now.cluster_count - 1) * growth
    for index in range(state.links.size.count):
        other = state.links.clusters[index]
        if other != cluster:
            joined = _score_between(state, model, cluster, other, lifted_node(state, other), plain)
            gain += joined - _score_between(state, model, cluster, other, edgeless, plain)
    return gain


@inlined
def _fill_gains(state: State, model: Model, node: int, home: int, gains: Floats, plain: bool) -> None:
    """Start from the cached gains of an edgeless node.

    A cluster's gain differs from that of an edgeless node only inside it, in its blocks with `home` and in
    those with the clusters where the node has neighbours. Going home restores the blocks that the cache holds.
    """
    count, links, cache = state.now.cluster_count, state.links, state.cache
    home_gain = _gain_inside(state, model, node, home)
    for cluster in range(count):
        if cluster != home:
            lifted = _score_between(state, model, cluster, home, NOBODY, plain)
            home_gain += cache.between[home, cluster] - lifted
            gain = cache.edgeless_gains[cluster] - cache.grown[home, cluster] + cache.between[home, cluster]
            gain += _score_between(state, model, cluster, home, lifted_node(state, home), plain) - lifted
            gains[cluster] = gain + _score_inside_joined(state, model, node, cluster)
            if state.graph.classes.size:
                gains[cluster] += class_joining_gain(state, node, cluster)
    gains[home] = home_gain
    for index in range(links.size.count):
        other = links.clusters[index]
        if other != home:
            added = lifted_node(state, other)
            for cluster in range(count):
                if cluster != other and cluster != home:
                    gains[cluster] += (
                        _score_between(state, model, cluster, other, added, plain) - cache.grown[other, cluster]
                    )


@kernel
def all_joining_gains(state: State, model: Model, node: int, home: int, gains: Floats) -> None:
    """Fill `gains` for a node just lifted from `home`, in O(K × neighbouring clusters)."""
    if state.graph.marks.is_plain:
        _fill_gains(state, model, node, home, gains, True)
    elif not state.links.size.silent:
        _fill_gains(state, model, node, home, gains, False)
    else:
        # It brings fewer pairs than the node that the cache is kept for, so its gains cost O(K²).
        for cluster in range(state.now.cluster_count):
            gains[cluster] = joining_gain(state, model, node, cluster)


@inlined
def _count_growth(state: State, cluster: int, other: int, sign: float) -> None:
    """Sums of the two parts are exact, so they depend on the counts alone and not on the path to them."""
    cache = state.cache
    growth = cache.grown[other, cluster] - cache.between[other, cluster]
    coarse = (growth + _TO_COARSE) - _TO_COARSE
    cache.growth_sums[cluster, 0] += sign * coarse
    cache.growth_sums[cluster, 1] += sign * ((growth - coarse + _TO_FINE) - _TO_FINE)


@inlined
def _renew_growth(state: State, model: Model, cluster: int, other: int) -> None:
    plain = state.graph.marks.is_plain
    state.cache.between[other, cluster] = _score_between(state, model, cluster, other, NOBODY, plain)
    state.cache.grown[other, cluster] = _score_between(state, model, cluster, other, EDGELESS_NODE, plain)
    _count_growth(state, cluster, other, 1.0)


@kernel
def refresh_growth(state: State, model: Model, first: int, second: int) -> None:
    """Renew the cached gains of an edgeless node after two clusters changed, in O(K), or after `ALL_CLUSTERS` did."""
    if has_many_clusters(state):
        return
    cache, sums = state.cache, state.cache.growth_sums
    for cluster in range(state.now.cluster_count):
        if first == ALL_CLUSTERS or cluster in (first, second):
            sums[cluster, 0] = sums[cluster, 1] = 0.0
            for other in range(state.now.cluster_count):
                if other != cluster:
                    _renew_growth(state, model, cluster, other)
            sums[cluster, 2] = log_growth_prior(model, state.sizes[cluster]) - _score_inside(state, model, cluster)
        else:
            for other in (first, second):
                _count_growth(state, cluster, other, -1.0)
                _renew_growth(state, model, cluster, other)
        cache.edgeless_gains[cluster] = sums[cluster, 0] + sums[cluster, 1] + sums[cluster, 2]
