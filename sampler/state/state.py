"""What a chain holds: the partition with its block counts, and room for the moves to work in."""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.records import blank_record
from sampler.state.graph import Graph
from sampler.state.jumps import MOST_OWN_CLUSTERS, NO_JUMPS, Jumps

UNPLACED = -1
BLOCK_WIDTH = 2
"""How many numbers `blocks.store_block` writes."""
FEW_CLUSTERS = 100
"""Up to this K a node weighs every cluster. Beyond it, nothing is kept for each block but its weight."""
LIGHT_WEIGHTS = 8
"""With many clusters, a census groups the blocks whose weight is below this."""
INSIDE_SHAPE, INSIDE_MEAN, BETWEEN_SHAPE, BETWEEN_MEAN, CONCENTRATION = range(5)
NUMBER_COUNT = 5
"""The places in `State.numbers`, and how many there are."""


class Now:
    """The scalars of the state."""

    cluster_count: int
    """K, empty clusters included."""
    threshold: float
    """u, under the threshold sampler."""
    log_g: float
    """log G at that threshold, or NaN if a node has moved since. Ask `threshold.present_log_g`."""
    concentration: float
    """c, of the Dirichlet prior on a cluster's propensities."""
    log_numbers: float
    """The part of log P_SBM that depends on the learned numbers alone."""
    priors_version: int
    """It rises whenever a prior changes."""
    tilted: bool
    """Each block's score includes its log tail at `threshold`. It serves searches, and never a chain."""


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
    """[l, k]: the score of the blocks between k and l. It and the next three are kept only for few clusters."""
    grown: Floats
    """[l, k]: the same once an edgeless node has joined k."""
    edgeless_gains: Floats
    """What that node gains by joining each cluster, all but the new score inside it."""
    growth_sums: Floats
    """[k]: that gain in three parts: a coarse and a fine one of the sum of `grown` less `between`, and the rest."""
    degree_scores: Floats
    """Rows of a cluster's size and two degrees and the priors' version, then its score under degree correction."""
    tails: Floats
    """Rows like `block_scores`: a block, u and the priors' version, then its log tail and log hazard there."""


class CensusSize:
    rows: int
    cluster_count: int
    """K when it was taken, or 0 if a node has moved since."""


class Census(NamedTuple):
    """A list of all blocks, in which equal ones between clusters may share a row."""

    size: CensusSize
    rows: Floats
    """A block, how many it stands for, and the cluster that it is inside or -1."""
    kinds: Ints
    """Working space: each cluster's place among the distinct sizes."""
    distinct_sizes: Floats
    tallies: Ints


class Scratch(NamedTuple):
    """Working arrays, since kernels allocate nothing. No move reads what another left in them."""

    by_cluster: Floats
    hazards: Floats
    """Each cluster's log g / S, at the u of the last `log_g`."""
    by_node: Floats
    """All zeros between moves."""
    own_labels: Ints
    own_sizes: Ints
    """For the clusters of a jump's own."""


class State(NamedTuple):
    """Arrays by cluster have spare capacity; entries from `now.cluster_count` on are zero."""

    graph: Graph
    few_clusters: int
    now: Now
    labels: Labels
    sizes: Floats
    weights: Floats
    """y: the total edge weight of each block; symmetric if undirected."""
    out_degrees: Floats
    in_degrees: Floats
    density_priors: Floats
    """The present `BlockPrior` between clusters, and that inside them. Only `set_density_priors` writes them."""
    numbers: Floats
    """The logs of what learned priors learn; all zeros under other priors."""
    census: Census
    jumps: Jumps
    links: Links
    undo_log: UndoLog
    cache: Cache
    scratch: Scratch


def _blank_census(graph: Graph, capacity: int, few_clusters: int) -> Census:
    # Sizes add up to N, so few of them can differ.
    kinds = min(capacity, math.isqrt(2 * graph.node_count) + 2) if capacity > few_clusters else 0
    rows = max(min(capacity, few_clusters) ** 2, min(capacity**2, capacity + kinds**2 + len(graph.neighbours)))
    return Census(
        size=blank_record(CensusSize),
        rows=np.empty((rows, BLOCK_WIDTH + 2)),
        kinds=np.zeros(capacity, np.int64),
        distinct_sizes=np.zeros(kinds),
        tallies=np.zeros(kinds**2 * LIGHT_WEIGHTS, np.int64),
    )


def blank_state(graph: Graph, capacity: int, few_clusters: int = FEW_CLUSTERS) -> State:
    """With no node placed, and no priors set."""
    cached = min(capacity, few_clusters)
    # A power of two, with room for the few dozen counts that each block moves between.
    memo_rows = 1 << min(max((32 * capacity**2).bit_length(), 12), 16)
    return State(
        graph=graph,
        few_clusters=few_clusters,
        now=blank_record(Now),
        labels=np.full(graph.node_count, UNPLACED, np.int32),
        sizes=np.zeros(capacity),
        weights=np.zeros((capacity, capacity)),
        out_degrees=np.zeros(capacity),
        in_degrees=np.zeros(capacity),
        density_priors=np.zeros((2, 3)),
        numbers=np.zeros(NUMBER_COUNT),
        census=_blank_census(graph, capacity, few_clusters),
        jumps=NO_JUMPS,
        links=Links(blank_record(Length), np.zeros(capacity + 1, np.int64), *np.zeros((2, capacity))),
        # A merge can list a node twice: once merged, and once more as the last label fills the hole.
        undo_log=UndoLog(blank_record(Length), *np.zeros((2, 2 * graph.node_count), np.int32)),
        cache=Cache(
            block_scores=np.empty((memo_rows, BLOCK_WIDTH + 1)),
            between=np.zeros((cached, cached)),
            grown=np.zeros((cached, cached)),
            edgeless_gains=np.zeros(cached),
            growth_sums=np.zeros((cached, 3)),
            degree_scores=np.zeros((memo_rows // 4, 5)),
            tails=np.zeros((memo_rows // 2, BLOCK_WIDTH + 4)),
        ),
        scratch=Scratch(
            np.zeros(capacity),
            np.zeros(capacity),
            np.zeros(graph.node_count),
            *np.zeros((2, MOST_OWN_CLUSTERS), np.int64),
        ),
    )
