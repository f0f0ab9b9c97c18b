"""The classes of a block's ties are Dirichlet-multinomial, about shares that are tilted towards heavy or light ties.

Blocks inside clusters have one tilt μ and one concentration s, and those between have another pair. A block with no
tie adds nothing, so this part of a score never depends on the clusters' sizes.
"""

import math

from sampler.jit.compiled import inlined, kernel
from sampler.numerics.special import log_rising
from sampler.state.blocks import first_column
from sampler.state.census import take_census
from sampler.state.class_counts import loop_count
from sampler.state.marks import INWARD, OUTWARD
from sampler.state.state import LIGHT_COUNTS, State

_BETWEEN, _INSIDE = range(2)
_LEAST_PRIOR = 1e-300


@kernel
def set_class_prior(state: State, inside: bool, concentration: float, tilt: float) -> None:
    """The Dirichlet's parameters are B s q, where q is in proportion to p exp(μ u)."""
    classes, prior = state.graph.classes, state.class_priors[_INSIDE if inside else _BETWEEN]
    highest, total = max(tilt * classes.scores[0], tilt * classes.scores[-1]), 0.0
    for slot in range(classes.size):
        prior[slot] = classes.shares[slot] * math.exp(tilt * classes.scores[slot] - highest)
        total += prior[slot]
    prior[classes.size] = classes.size * concentration
    for slot in range(classes.size):
        prior[slot] = max(prior[classes.size] * prior[slot] / total, _LEAST_PRIOR)


@inlined
def _log_gamma(state: State, side: int, slot: int, count: int) -> float:
    """lgamma(prior + count), remembered by its argument."""
    memo, argument = state.cache.class_terms, state.class_priors[side, slot] + count
    known = memo[side, slot, count & (memo.shape[2] - 1)]
    if known[0] != argument:
        known[0], known[1] = argument, math.lgamma(argument)
    return float(known[1])


@inlined
def _rise(state: State, side: int, slot: int, count: int, added: int) -> float:
    """What one slot of a block adds to its score with so many more ties."""
    if added == 0:
        return 0.0
    rise = _log_gamma(state, side, slot, count + added) - _log_gamma(state, side, slot, count)
    return -rise if slot == state.graph.classes.size else rise


@kernel
def class_joining_gain(state: State, node: int, cluster: int) -> float:
    """What the classes of the lifted node's ties add if it joins the cluster, in O(neighbouring clusters)."""
    links, counts, total, gain = state.links, state.classes, state.graph.classes.size, 0.0
    for slot in range(total + 1):
        added = links.classes[cluster, OUTWARD, slot] + links.classes[cluster, INWARD, slot]
        gain += _rise(state, _INSIDE, slot, counts[cluster, cluster, slot] + 0, added + loop_count(state, node, slot))
    for index in range(links.size.count):
        other = links.clusters[index]
        for way in range(2):
            if other != cluster and links.classes[other, way, total]:
                block = counts[cluster, other] if way == OUTWARD else counts[other, cluster]
                for slot in range(total + 1):
                    gain += _rise(state, _BETWEEN, slot, block[slot] + 0, links.classes[other, way, slot] + 0)
    return gain


@inlined
def _pooling_gain(state: State, one: tuple[int, int], two: tuple[int, int]) -> float:
    gain = 0.0
    if state.weights[one] and state.weights[two]:
        for slot in range(state.graph.classes.size + 1):
            kept, added = state.classes[one[0], one[1], slot] + 0, state.classes[two[0], two[1], slot] + 0
            gain += _rise(state, _BETWEEN, slot, kept, added) - _rise(state, _BETWEEN, slot, 0, added)
    return gain


@kernel
def class_merge_gain(state: State, first: int, second: int) -> float:
    gain = 0.0
    for other in range(state.now.cluster_count):
        if other != first and other != second:
            gain += _pooling_gain(state, (first, other), (second, other))
            if state.graph.directed:
                gain += _pooling_gain(state, (other, first), (other, second))
    for slot in range(state.graph.classes.size + 1):
        merged = 0
        for row in (first, second):
            for column in (first, second):
                if column >= first_column(state, row):
                    merged += state.classes[row, column, slot]
                    side = _INSIDE if row == column else _BETWEEN
                    gain -= _rise(state, side, slot, 0, state.classes[row, column, slot] + 0)
        gain += _rise(state, _INSIDE, slot, 0, merged)
    return gain


@inlined
def _list_count(state: State, side: int, slot: int, count: int, repeats: int) -> None:
    row = state.census.class_rows[state.census.size.class_rows]
    row[0], row[1], row[2], row[3] = side, slot, count, repeats
    state.census.size.class_rows += 1


@kernel
def _take_class_census(state: State) -> int:
    """List the blocks' counts by side and slot. Light ones repeat, and share a row."""
    take_census(state)
    size, tallies, slots = state.census.size, state.census.class_tallies, state.graph.classes.size + 1
    if size.class_rows == 0:
        for row in range(state.now.cluster_count):
            for column in range(first_column(state, row), state.now.cluster_count):
                for slot in range(slots if state.weights[row, column] else 0):
                    side, count = _INSIDE if row == column else _BETWEEN, state.classes[row, column, slot] + 0
                    if count < LIGHT_COUNTS:
                        tallies[side, slot, count] += 1
                    else:
                        _list_count(state, side, slot, count, 1)
        for side in range(2):
            for slot in range(slots):
                for count in range(1, LIGHT_COUNTS):
                    if tallies[side, slot, count]:
                        _list_count(state, side, slot, count, tallies[side, slot, count])
                        tallies[side, slot, count] = 0
    return size.class_rows


@kernel
def log_classes_on(state: State, inside: bool) -> float:
    """The log likelihood of the classes of the ties inside clusters, or of those between them."""
    total = 0.0
    for index in range(_take_class_census(state) if state.graph.classes.size else 0):
        side, slot, count, repeats = state.census.class_rows[index]
        if side == inside:
            term = repeats * log_rising(state.class_priors[side, slot], float(count))
            total += -term if slot == state.graph.classes.size else term
    return total


@inlined
def log_classes(state: State) -> float:
    return log_classes_on(state, True) + log_classes_on(state, False)
