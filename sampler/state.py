"""What a chain holds: the partition with its block counts, and room for the moves to work in."""

from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels


def record(**fields: type) -> Any:
    """Named scalars that kernels can change in place."""
    return np.zeros(1, np.dtype(list(fields.items()), align=True)).view(np.recarray)[0]


class Links(NamedTuple):
    """The weight between one node and each cluster; `clusters` lists the `size.count` where it has any."""

    size: Any
    clusters: Ints
    outward: Floats
    inward: Floats


class Journal(NamedTuple):
    """The `size.count` nodes that a proposal may move, with the labels to go back to."""

    size: Any
    nodes: Labels
    old_labels: Labels
    proposed_labels: Labels


class Cache(NamedTuple):
    """Pure functions of the counts, so that a chain rebuilt from its labels goes on identically."""

    block_scores: Floats
    """Rows of (y, p, score), addressed by a hash of y and p."""
    between: Floats
    """[l, k]: the score of the blocks between k and l."""
    grown: Floats
    """[l, k]: the same once an edgeless node has joined k."""
    edgeless_gains: Floats
    """What that node gains by joining each cluster, all but the new score inside it."""
    tails: Floats
    """[k, l]: y, p and u when last asked, then the block's log tail and log hazard there."""


class State(NamedTuple):
    """Arrays by cluster have spare capacity; entries from `now.cluster_count` on are zero."""

    now: Any
    labels: Labels
    sizes: Floats
    weights: Floats
    """y: the total edge weight of each block; symmetric if undirected."""
    out_degrees: Floats
    in_degrees: Floats
    last: Any
    """What the latest move proposed, and what came of it."""
    chances: Floats
    """The latest node's conditional over the clusters, not normalised."""
    densities: Floats
    """The published sampler's latest draw, on the scale of u; NaN where it stopped early."""
    leanings: Floats
    links: Links
    journal: Journal
    cache: Cache


def blank_state(node_count: int, capacity: int) -> State:
    square = (capacity, capacity)
    # A power of two, with room for the few dozen counts that each block moves between.
    memo_rows = 1 << min(max((32 * capacity**2).bit_length(), 13), 16)
    return State(
        now=record(cluster_count=np.int64, threshold=float, log_g=float, sweeps=np.int64, position=np.int64),
        labels=np.full(node_count, -1, np.int32),
        sizes=np.zeros(capacity),
        weights=np.zeros(square),
        out_degrees=np.zeros(capacity),
        in_degrees=np.zeros(capacity),
        last=record(
            kind=np.int64,
            outcome=np.int64,
            node=np.int64,
            first=np.int64,
            second=np.int64,
            log_hastings=float,
            log_g_ratio=float,
            threshold=float,
        ),
        chances=np.zeros(capacity),
        densities=np.zeros(square),
        leanings=np.zeros(node_count),
        links=Links(record(count=np.int64), np.zeros(capacity + 1, np.int64), *np.zeros((2, capacity))),
        # A merge can list a node twice: once merged, and once more as the last label fills the hole.
        journal=Journal(record(count=np.int64, steered=np.bool_), *np.zeros((3, 2 * node_count), np.int32)),
        cache=Cache(
            block_scores=np.full((memo_rows, 3), -1.0),
            between=np.zeros(square),
            grown=np.zeros(square),
            edgeless_gains=np.zeros(capacity),
            tails=np.full((*square, 5), -1.0),
        ),
    )
