"""One state's communities: the grouping of its clusters that scores highest as a planted partition.

docs/derivations.md has the score. The groupings that compete are Louvain's (Blondel and others, 2008) on the graph of
clusters, over a range of resolutions, with and without the ties' weights.
"""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.compiled import entry, inlined, kernel
from sampler.jit.numba_internals import by_reference
from sampler.model.dyads import Dyads
from sampler.numerics.special import log_rising

_LOWEST_RESOLUTION, _RESOLUTION_STEP = 0.3, 1.5
_RETRIES, _MAX_PASSES = 8, 20
_SHUFFLING_PRIME = 7919
# Groups that can barely be told from chance repay about this share of the nats that it takes to name them.
_LEAST_REPAID = 1 / 3
_TINY = 1e-9
_END = -1
_NODES, _ENDS, _SQUARES, _TIES = range(4)
"""A group's totals: its nodes, their degrees and squared degrees, and the ties among them."""


class _Work(NamedTuple):
    """The graph of clusters as compressed rows, and a grouping of them. A `unit` is clusters that move together."""

    offsets: Ints
    neighbours: Labels
    counts: Floats
    """[entry, class]: the ties. Those inside a cluster count twice."""
    weights: Floats
    clusters: Floats
    """The first columns of `totals`, for each cluster."""
    degrees: Floats
    is_known: Floats
    """1 for a cluster that holds a known label."""
    groups: Labels
    best: Labels
    """The best grouping so far. It begins as one group or, where labels must stay apart, as the clusters."""
    order: Ints
    units: Labels
    first: Labels
    following: Labels
    """These two chain the members of each unit."""
    touched: Labels
    volumes: Floats
    known_counts: Floats
    links: Floats
    totals: Floats
    ends: Floats
    """[group, class]: the ends of ties."""
    inside: Floats
    """The ties of each class inside the groups."""


@kernel
def _chain(owners: Labels, first: Labels, following: Labels) -> None:
    for owner in range(len(first)):
        first[owner] = _END
    for member in range(len(owners) - 1, -1, -1):
        following[member], first[owners[member]] = first[owners[member]], member


@kernel
def _collapse(work: _Work, dyads: Dyads, labels: Labels) -> None:
    _chain(labels, work.first, work.following)
    places, filled = work.touched, 0
    for cluster in range(len(places)):
        places[cluster] = _END
    for cluster in range(len(places)):
        node = work.first[cluster]
        while node != _END:
            for tie in range(dyads.offsets[node], dyads.offsets[node + 1]):
                other = labels[dyads.neighbours[tie]]
                if places[other] < work.offsets[cluster]:
                    places[other], work.neighbours[filled] = filled, other
                    filled += 1
                work.counts[places[other], dyads.classes[tie]] += 1
            node = work.following[node]
        work.offsets[cluster + 1] = filled


@kernel
def _weigh(work: _Work, dyads: Dyads, power: int) -> float:
    """Give each entry and each cluster its weight, and return the total."""
    total = 0.0
    for cluster in range(len(work.groups)):
        work.degrees[cluster] = 0.0
        for place in range(work.offsets[cluster], work.offsets[cluster + 1]):
            work.weights[place] = 0.0
            for kind in range(len(dyads.totals)):
                work.weights[place] += work.counts[place, kind] * (dyads.strengths[kind] if power else 1.0)
            work.degrees[cluster] += work.weights[place]
        total += work.degrees[cluster]
    return total


@kernel
def _move(work: _Work, unit: int, price: float) -> bool:
    """To the group that raises modularity most. No group gets two known labels."""
    home, degree, known, count, cluster = work.groups[work.first[unit]], 0.0, 0.0, 0, work.first[unit]
    while cluster != _END:
        degree, known = degree + work.degrees[cluster], known + work.is_known[cluster]
        for place in range(work.offsets[cluster], work.offsets[cluster + 1]):
            other = work.neighbours[place]
            if work.units[other] != unit:
                if work.links[work.groups[other]] == 0:
                    work.touched[count] = work.groups[other]
                    count += 1
                work.links[work.groups[other]] += work.weights[place]
        cluster = work.following[cluster]
    work.volumes[home] -= degree
    work.known_counts[home] -= known
    best, highest = home, work.links[home] - price * degree * work.volumes[home]
    for group in work.touched[:count]:
        gain, work.links[group] = work.links[group] - price * degree * work.volumes[group], 0.0
        if gain > highest + _TINY and known * work.known_counts[group] == 0:
            best, highest = group, gain
    work.volumes[best] += degree
    work.known_counts[best] += known
    cluster = work.first[unit]
    while cluster != _END:
        work.groups[cluster], cluster = best, work.following[cluster]
    return bool(best != home)


@kernel
def _settle(work: _Work, price: float, by_groups: bool) -> bool:
    """Move single clusters, or whole groups, while any gains."""
    for cluster in range(len(work.groups)):
        work.units[cluster] = work.groups[cluster] if by_groups else cluster
    _chain(work.units, work.first, work.following)
    for passes in range(_MAX_PASSES):
        moved = False
        for unit in work.order:
            if work.first[unit] != _END:
                moved |= _move(work, unit, price)
        if not moved:
            return passes > 0
    return True


@kernel
def _louvain(work: _Work, price: float) -> None:
    for cluster in range(len(work.groups)):
        work.groups[cluster], work.volumes[cluster] = cluster, work.degrees[cluster]
        work.known_counts[cluster] = work.is_known[cluster]
    _settle(work, price, False)
    while _settle(work, price, True):
        _settle(work, price, False)


@inlined
def _surprise(inside: float, total: float, chance: float) -> float:
    """The log likelihood ratio of so many falling inside, against each doing so with that chance."""
    outside = total - inside
    within = inside * math.log(inside / (total * chance)) if inside > 0 else 0.0
    return within + (outside * math.log(outside / (total * (1 - chance))) if outside > 0 else 0.0)


@kernel
def _add_up(work: _Work) -> None:
    totals, inside = work.totals, work.inside
    for group in range(len(totals)):
        for column in range(totals.shape[1]):
            totals[group, column] = 0.0
        for kind in range(len(inside)):
            work.ends[group, kind] = 0.0
    for kind in range(len(inside)):
        inside[kind] = 0.0
    for cluster in range(len(totals)):
        group = work.groups[cluster]
        for column in range(_TIES):
            totals[group, column] += work.clusters[cluster, column]
        for place in range(work.offsets[cluster], work.offsets[cluster + 1]):
            share = 0.5 * (work.groups[work.neighbours[place]] == group)
            for kind in range(len(inside)):
                work.ends[group, kind] += work.counts[place, kind]
                inside[kind] += share * work.counts[place, kind]
                totals[group, _TIES] += share * work.counts[place, kind]


@kernel
def _unevenness(totals: Floats, rate: float) -> float:
    """What is gained if each group has a rate of its own, from the Gamma about the common one that fits best."""
    highest = 0.0
    for power in range(-1, 12):
        shape, gain = 2.0**power, 0.0
        for group in range(len(totals)):
            if totals[group, _NODES]:
                ties, expected = totals[group, _TIES], rate * (totals[group, _ENDS] ** 2 - totals[group, _SQUARES])
                gain += log_rising(shape, ties) + expected - ties * math.log(shape + expected)
                gain -= shape * math.log1p(expected / shape)
        highest = max(highest, gain)
    return highest


@kernel
def _inward_lean(work: _Work, dyads: Dyads) -> float:
    """The surprise of ties that fall inside, less that of those that fall between, with heavy ones counting more.

    Each class has its own degrees here, or nodes whose ties are all heavy would pass for a community.
    """
    lean = 0.0
    for kind in range(len(work.inside)):
        ties, squares, ends_inside = dyads.totals[kind], dyads.squares[kind], 0.0
        for group in range(len(work.ends)):
            ends_inside += work.ends[group, kind] ** 2
        chance = (ends_inside - squares) / (4 * ties**2 - squares)
        # Cut at its median, a matrix of strengths has bands that lean inwards, but its heaviest ties do not.
        if dyads.is_full and kind == len(work.inside) - 1 and work.inside[kind] < chance * ties - _TINY:
            return -math.inf
        surprise = 2 * dyads.strengths[kind] * _surprise(work.inside[kind], ties, chance)
        lean += surprise if work.inside[kind] > chance * ties else -surprise
    return lean


@kernel
def _score(work: _Work, dyads: Dyads) -> float:
    """Minus infinity for a grouping that shows no communities."""
    _add_up(work)
    count = nodes = pairs_inside = ends_inside = squares = log_prior = 0.0
    for group in range(len(work.totals)):
        size = work.totals[group, _NODES]
        count, nodes, pairs_inside = count + (size > 0), nodes + size, pairs_inside + size * (size - 1) / 2
        ends_inside += work.totals[group, _ENDS] ** 2 - work.totals[group, _SQUARES]
        squares += work.totals[group, _SQUARES]
        log_prior += math.lgamma(size + 1)
    log_prior += math.lgamma(count) - math.lgamma(nodes + count) + math.lgamma(count + 1) - count * math.log(2)
    ties, pairs = len(dyads.neighbours) / 2, nodes * (nodes - 1) / 2
    chance, gain, ties_inside = ends_inside / (4 * ties**2 - squares), 0.0, 0.0
    for kind in range(len(work.inside)):
        gain += _surprise(work.inside[kind], dyads.totals[kind], chance)
        ties_inside += work.inside[kind]
    if count < 2 or _inward_lean(work, dyads) < -_LEAST_REPAID * log_prior:
        return -math.inf
    gain += _surprise(pairs_inside - ties_inside, pairs - ties, pairs_inside / pairs)
    return gain + _unevenness(work.totals, ties_inside / ends_inside) + log_prior


@kernel
def _try(work: _Work, dyads: Dyads, price: float, highest: float) -> float:
    """One more grouping, from another order. It is kept if it beats that score, and the higher is returned."""
    for place in range(len(work.order)):
        work.order[place] = (work.order[place] * _SHUFFLING_PRIME + 1) % len(work.order)
    _louvain(work, price)
    score = _score(work, dyads)
    for cluster in range(len(work.best) if score > highest else 0):
        work.best[cluster] = work.groups[cluster]
    return max(score, highest)


@entry
def _search(arrays: tuple[_Work, Dyads], labels: Labels) -> None:
    work, dyads = by_reference(arrays[0]), by_reference(arrays[1])
    _collapse(work, dyads, labels)
    highest, best_price, best_power = -math.inf, 0.0, 0
    for power in range(min(len(dyads.totals), 2)):
        total, resolution = _weigh(work, dyads, power), _LOWEST_RESOLUTION
        # At a resolution of K, clusters of one size all stay apart.
        while resolution < _RESOLUTION_STEP * len(work.groups):
            score = _try(work, dyads, resolution / total, highest)
            if score > highest:
                highest, best_price, best_power = score, resolution / total, power
            resolution *= _RESOLUTION_STEP
    _weigh(work, dyads, best_power)
    for retry in range(_RETRIES if best_price else 0):
        highest = _try(work, dyads, best_price * _RESOLUTION_STEP ** (2 * (retry + 0.5) / _RETRIES - 1), highest)


def communities_in(dyads: Dyads, labels: Labels, known_nodes: Ints) -> Labels:
    """A community for each node, with gaps in their numbers. `known_nodes` stay apart from each other."""
    count, degrees = int(labels.max()) + 1, np.diff(dyads.offsets).astype(np.float64)
    room, kinds = min(len(dyads.neighbours), count**2), len(dyads.totals)
    groups, best, units, first, touched = np.zeros((5, count), np.int32)
    weighed, is_known, volumes, known_counts, links = np.zeros((5, count))
    work = _Work(
        np.zeros(count + 1, np.int64), np.zeros(room, np.int32), np.zeros((room, kinds)), np.zeros(room),
        np.column_stack([np.bincount(labels, degrees**power) for power in range(_TIES)]), weighed, is_known,
        groups, best, np.arange(count), units, first, np.zeros(len(labels), np.int32), touched,
        volumes, known_counts, links, np.zeros((count, _TIES + 1)), np.zeros((count, kinds)), np.zeros(kinds),
    )  # fmt: skip
    is_known[labels[known_nodes]], best[:] = 1, work.order * (len(known_nodes) > 1)
    _search((work, dyads), labels)
    return np.asarray(best[labels])
