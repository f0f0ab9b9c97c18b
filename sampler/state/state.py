"""What a chain holds: the partition with its block counts, and room for the moves to work in."""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.records import blank_record
from sampler.state.graph import Graph

UNPLACED = -1
BLOCK_WIDTH = 2
"""How many numbers `blocks.store_block` writes."""


class Now:
    """The scalars of the state."""

    cluster_count: int
    """K, empty clusters included."""
    threshold: float
    """u, under the threshold sampler."""
    log_g: float
    """log G at that threshold."""


class Length:
    """How much of an array is in use."""

    count: int


class Links(NamedTuple):
    """The weight between one node and each cluster; `clusters` lists the `size.count` where it has any."""

    size: Length
    clusters: Ints
    outward: Floats
    inward: Floats


class UndoLog(NamedTuple):
    """The `size.count` nodes that a proposal may move, with the labels to go back to."""

    size: Length
    nodes: Labels
    old_labels: Labels


class Cache(NamedTuple):
    """Pure functions of the counts and priors, so that a chain rebuilt from its labels goes on identically."""

    block_scores: Floats
    """Rows of a block and then its score, addressed by a hash of the block."""
    between: Floats
    """[l, k]: the score of the blocks between k and l."""
    grown: Floats
    """[l, k]: the same once an edgeless node has joined k."""
    edgeless_gains: Floats
    """What that node gains by joining each cluster, all but the new score inside it."""
    tails: Floats
    """[k, l]: the block and u when last asked, then its log tail and log hazard there."""


class Scratch(NamedTuple):
    """Working arrays, since kernels allocate nothing. No move reads what another left in them."""

    by_cluster: Floats
    by_node: Floats
    """All zeros between moves."""


class State(NamedTuple):
    """Arrays by cluster have spare capacity; entries from `now.cluster_count` on are zero."""

    graph: Graph
    now: Now
    labels: Labels
    sizes: Floats
    weights: Floats
    """y: the total edge weight of each block; symmetric if undirected."""
    out_degrees: Floats
    in_degrees: Floats
    density_priors: Floats
    """The present `BlockPrior` between clusters, and that inside them. Only `set_density_priors` writes them."""
    links: Links
    undo_log: UndoLog
    cache: Cache
    scratch: Scratch


def blank_state(graph: Graph, capacity: int) -> State:
    """With no node placed, and no priors set."""
    square = (capacity, capacity)
    # A power of two, with room for the few dozen counts that each block moves between.
    memo_rows = 1 << min(max((32 * capacity**2).bit_length(), 13), 16)
    return State(
        graph=graph,
        now=blank_record(Now),
        labels=np.full(graph.node_count, UNPLACED, np.int32),
        sizes=np.zeros(capacity),
        weights=np.zeros(square),
        out_degrees=np.zeros(capacity),
        in_degrees=np.zeros(capacity),
        density_priors=np.zeros((2, 3)),
        links=Links(blank_record(Length), np.zeros(capacity + 1, np.int64), *np.zeros((2, capacity))),
        # A merge can list a node twice: once merged, and once more as the last label fills the hole.
        undo_log=UndoLog(blank_record(Length), *np.zeros((2, 2 * graph.node_count), np.int32)),
        cache=Cache(
            block_scores=np.empty((memo_rows, BLOCK_WIDTH + 1)),
            between=np.zeros(square),
            grown=np.zeros(square),
            edgeless_gains=np.zeros(capacity),
            tails=np.empty((*square, BLOCK_WIDTH + 3)),
        ),
        scratch=Scratch(np.zeros(capacity), np.zeros(graph.node_count)),
    )
