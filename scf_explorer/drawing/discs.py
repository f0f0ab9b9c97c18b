"""The layout by cluster: each cluster is a disc of its nodes, and alike clusters are near each other."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from sampler.arrays import Floats, Ints, Labels
from sampler.posterior.merges import Merge
from sampler.state.labels import indicator
from scf_explorer.drawing.layout import BOX
from scf_explorer.drawing.tree import limbs_of

# Shares of the box's area: that of the discs, and that of the discs with the room round them.
_FILLED, _WITH_ROOM = 0.33, 0.8
_LARGEST_RADIUS, _MOST_STRETCH = 0.47, 1.4
_MOST_STEPS, _FEWEST_STEPS, _STEP_BUDGET = 120, 30, 40_000
_TIE_PULL, _HOME_PULL = 0.05, 0.04
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Discs(NamedTuple):
    """One for each cluster, in the units of `BOX`. Areas are in proportion to sizes, and no two overlap."""

    centres: Floats
    radii: Floats


def homes_by_tree(labels: Labels, merges: Sequence[Merge], order: Ints) -> Floats:
    """A place for each node: the middle of its cluster's part of the box, which is cut where the tree divides."""
    sizes = np.bincount(labels)[order]
    # A small cluster needs more than its share, for its number.
    before = np.append(0, np.cumsum(np.square(np.sqrt(sizes) + 0.4 * math.sqrt(sizes.mean()))))
    divides_at = np.zeros(len(order))
    for limb in limbs_of(merges, order):
        if limb.row > limb.joins_row:
            divides_at[limb.first_row] = limb.merged_at
    centres, parts = np.empty((len(order), 2)), [(0, len(order), np.zeros(2), np.array(BOX))]
    while parts:
        start, stop, corner, extent = parts.pop()
        if stop - start == 1:
            centres[order[start]] = corner + extent / 2
            continue
        shares = (before[start + 1 : stop] - before[start]) / (before[stop] - before[start])
        # The deepest division, unless it would cut off a sliver.
        cut = int(np.lexsort((divides_at[start + 1 : stop], np.maximum(np.abs(shares - 0.5), 0.25)))[0])
        first = np.where(np.arange(2) == extent.argmax(), shares[cut], 1.0) * extent
        offset = np.where(first < extent, first, 0.0)
        parts += [(start, start + 1 + cut, corner, first), (start + 1 + cut, stop, corner + offset, extent - offset)]
    return centres[labels]


def _overlapping(centres: Floats, reaches: Floats) -> tuple[Ints, Ints]:
    """Pairs that may overlap, each once. The larger of a pair finds it, so that one giant does not pair them all."""
    near = KDTree(centres).query_ball_point(centres, 2 * reaches)
    ones = np.repeat(np.arange(len(near)), list(map(len, near)))
    others = np.fromiter(chain.from_iterable(near), np.int64)
    once = (reaches[ones] > reaches[others]) | ((reaches[ones] == reaches[others]) & (ones < others))
    return ones[once], others[once]


def _pushed_apart(centres: Floats, reaches: Floats) -> Floats:
    ones, others = _overlapping(centres, reaches)
    away = centres[ones] - centres[others]
    distances = np.maximum(np.hypot(*away.T), 1e-9)
    away *= (np.maximum(reaches[ones] + reaches[others] - distances, 0) / distances)[:, np.newaxis]
    yielding = (reaches[others] / (reaches[ones] + reaches[others]))[:, np.newaxis]
    moved = centres.copy()
    np.add.at(moved, ones, 0.7 * yielding * away)
    np.add.at(moved, others, 0.7 * (yielding - 1) * away)
    return moved


def _affinities(ties: sparse.csr_array) -> sparse.csr_array:
    """Each row shares out a cluster's pull among the others. Squares favour its few close partners."""
    between = sparse.csr_array(ties - sparse.diags_array(ties.diagonal()))
    close = between.power(2) @ sparse.diags_array(1 / np.maximum(ties.sum(axis=0), 1e-12))
    return sparse.csr_array(sparse.diags_array(1 / np.maximum(close.sum(axis=1), 1e-12)) @ close)


def _stretched(centres: Floats, inset: Floats) -> Floats:
    """The pulls draw many discs into a heap, which is spread out over the box again."""
    offsets = centres - ((centres - inset).min(axis=0) + (centres + inset).max(axis=0)) / 2
    factors = ((np.array(BOX) / 2 - inset) / np.maximum(np.abs(offsets), 1e-9)).min(axis=0)
    return np.asarray(np.array(BOX) / 2 + offsets * factors.clip(1, _MOST_STRETCH))


def place_discs(labels: Labels, homes: Floats, ties: sparse.csr_array) -> Discs:
    """Each disc starts amid its nodes' `homes`. `ties` is the symmetric adjacency matrix of the nodes."""
    members, sizes, box = indicator(labels), np.bincount(labels), np.array(BOX)
    radii = np.sqrt(_FILLED * box.prod() * sizes / (math.pi * len(labels)))
    radii *= min(_LARGEST_RADIUS / radii.max(), 1.0)
    spare = _WITH_ROOM * box.prod() / math.pi - radii @ radii
    room = (math.sqrt(radii.sum() ** 2 + len(radii) * spare) - radii.sum()) / len(radii)
    inset = np.minimum(radii + 0.4 * room, 0.5)[:, np.newaxis]
    starts = members @ homes / sizes[:, np.newaxis]
    centres = starts + np.random.default_rng(0).normal(scale=1e-3, size=starts.shape)
    pulls = _affinities(sparse.csr_array(members @ ties @ members.T))
    is_pulled = pulls.sum(axis=1)[:, np.newaxis]
    # The pulls end before the pushes do, which then leave no overlap.
    for pace in np.linspace(1, -0.4, int(np.clip(_STEP_BUDGET // len(radii), _FEWEST_STEPS, _MOST_STEPS))).clip(0):
        centres += pace * (_TIE_PULL * (pulls @ centres - is_pulled * centres) + _HOME_PULL * (starts - centres))
        centres = np.clip(_pushed_apart(centres, radii + room), inset, box - inset)
    centres = _stretched(centres, inset)
    ones, others = _overlapping(centres, 1.05 * radii)
    clearances = np.hypot(*(centres[ones] - centres[others]).T) / (1.05 * (radii[ones] + radii[others]))
    return Discs(centres, radii * clearances.min(initial=1.0))


def fill_discs(labels: Labels, discs: Discs, ties: sparse.csr_array) -> Floats:
    """Nodes in a sunflower's spiral, with hubs in the middle. In each ring they face the discs they are tied to."""
    sizes, degrees, own = np.bincount(labels), np.diff(ties.indptr), discs.centres[labels]
    by_degree = np.lexsort((-degrees, labels))
    clusters = labels[by_degree]
    ranks = np.arange(len(labels)) - (np.cumsum(sizes) - sizes)[clusters]
    angles = (ranks * _GOLDEN_ANGLE + math.pi) % (2 * math.pi) - math.pi
    distances = discs.radii[clusters] * np.sqrt((ranks + 0.5 * (sizes[clusters] > 1)) / (sizes[clusters] + 1.5))
    seats = discs.centres[clusters] + distances[:, np.newaxis] * np.column_stack([np.cos(angles), np.sin(angles)])
    outward = (ties @ own - ties.sum(axis=1)[:, np.newaxis] * own)[by_degree]
    rings = np.sqrt(ranks / 6).astype(np.int64)
    positions = np.empty((len(labels), 2))
    facing = np.lexsort((np.arctan2(outward[:, 1], outward[:, 0]), rings, clusters))
    positions[by_degree[facing]] = seats[np.lexsort((angles, rings, clusters))]
    return positions
