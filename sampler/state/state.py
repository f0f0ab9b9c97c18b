"""What a chain holds: the partition with its block counts, and room for the moves to work in."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.records import blank_record
from sampler.state.graph import Graph
from sampler.state.jumps import MOST_OWN_CLUSTERS, NO_JUMPS, Jumps
from sampler.state.marks import LAYERS

UNPLACED = -1
BLOCK_WIDTH = 5
"""How many numbers `blocks.store_block` writes."""
FEW_CLUSTERS = 100
"""Up to this K a node weighs every cluster. Beyond it, nothing is kept for each block but its sums."""
LIGHT_WEIGHTS = 8
"""With many clusters, a census groups the blocks whose weight is below this."""
LIGHT_COUNTS = 32
"""A census groups the counts of a class of tie that are below this."""
_CLASS_MEMO_ROWS = 1 << 10
INSIDE_SHAPE, INSIDE_MEAN, BETWEEN_SHAPE, BETWEEN_MEAN, CONCENTRATION = range(5)
CLASS_INSIDE_SHAPE, CLASS_INSIDE_MEAN, CLASS_BETWEEN_SHAPE, CLASS_BETWEEN_MEAN = range(5, 9)
NUMBER_COUNT = 9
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
    log_filled: float
    """What the counts of unknown pairs add to it, besides their weight. See `model.unknown_counts`."""
    priors_version: int
    """It rises whenever a prior changes."""
    tilted: bool
    """Each block's score includes its log tail at `threshold`. It serves searches, and never a chain."""


class Length:
    """How much of an array is in use."""

    count: int


class Linked:
    """How many clusters a node has links to, and its own marks."""

    count: int
    silent: float
    loops: float
    loop_value: float


class Links(NamedTuple):
    """The weight between one node and each cluster; `clusters` lists the `size.count` where it has any."""

    size: Linked
    clusters: Ints
    outward: Floats
    inward: Floats
    marks: Floats
    """[cluster, way, layer]."""
    is_listed: NDArray[np.bool_]
    classes: NDArray[np.int32]
    """[cluster, way, slot]."""


class UndoLog(NamedTuple):
    """The `size.count` nodes that a proposal may move, with the labels to go back to."""

    size: Length
    nodes: Labels
    old_labels: Labels


class Cache(NamedTuple):
    """Pure functions of the counts and priors, so that a chain rebuilt from its labels goes on identically."""

    block_scores: Floats
    """Rows of y, p and the score of those counts, addressed by their hash."""
    between: Floats
    """[l, k]: the score of the blocks between k and l. It and the next three are kept only for few clusters."""
    grown: Floats
    """[l, k]: the same once an edgeless node has joined k."""
    edgeless_gains: Floats
    """What that node gains by joining each cluster, all but the new score inside it."""
    growth_sums: Floats
    """[k]: that gain in three parts: a coarse and a fine one of the sum of `grown` less `between`, and the rest."""
    degree_scores: Floats
    """Rows of a cluster's `Members` and the priors' version, then its score under degree correction."""
    tails: Floats
    """Rows of a block, u and the priors' version, then its log tail and log hazard there."""
    class_terms: Floats
    """[side, slot, the low bits of a count]: an argument of lgamma, and its value."""


class CensusSize:
    rows: int
    cluster_count: int
    """K when it was taken, or 0 if a node has moved since."""
    log_values: float
    """The score of all real values, or NaN if it has not been worked out since."""
    class_rows: int
    """Or 0 if the classes have not been listed since."""


class Census(NamedTuple):
    """A list of all blocks, in which equal ones between clusters may share a row.

    Real values tell blocks apart here only if they are what the constraint orders.
    """

    size: CensusSize
    rows: Floats
    """A block, how many it stands for, and the cluster that it is inside or -1."""
    kinds: Ints
    """Working space: each cluster's kind, by its size and its silent nodes; and one cluster of each."""
    examples: Ints
    tallies: Ints
    class_rows: Ints
    """A side, a slot, a count, and how many blocks have it. See `model.graded`."""
    class_tallies: Ints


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
    silent: Floats
    """How many of each cluster's nodes are silent."""
    marks: Floats
    """[k, l, layer]: each block's sums of marks. It is empty if the graph is plain."""
    classes: NDArray[np.int32]
    """[k, l, slot]: each block's ties by class. It is empty if they have none."""
    class_priors: Floats
    """[side, slot]: the Dirichlet's parameters and their sum, between clusters and inside them."""
    density_priors: Floats
    """The present `BlockPrior` between clusters, and that inside them. Only `set_density_priors` writes them."""
    numbers: Floats
    """The hyperparameters, each on the whole real line. Those that the model does not use are zero."""
    census: Census
    jumps: Jumps
    links: Links
    undo_log: UndoLog
    cache: Cache
    scratch: Scratch


def _blank_census(graph: Graph, capacity: int, few_clusters: int) -> Census:
    # Sizes add up to N, so few of them can differ.
    most = math.isqrt(2 * graph.node_count) + 2
    if graph.marks.silent_count:
        most = math.ceil((3 * graph.node_count) ** (2 / 3)) + 2
    kinds = min(capacity, most) if capacity > few_clusters else 0
    entries = len(graph.neighbours) + len(graph.marks.neighbours)
    rows = max(min(capacity, few_clusters) ** 2, min(capacity**2, capacity + kinds**2 + entries))
    slots = graph.classes.size + 1
    class_rows = 2 * slots * LIGHT_COUNTS + 2 * (len(graph.classes.outward) + len(graph.classes.loops)) // LIGHT_COUNTS
    return Census(
        size=blank_record(CensusSize),
        rows=np.empty((rows, BLOCK_WIDTH + 2)),
        kinds=np.zeros(capacity, np.int64),
        examples=np.zeros(kinds, np.int64),
        tallies=np.zeros(kinds**2 * LIGHT_WEIGHTS, np.int64),
        class_rows=np.empty((class_rows, 4), np.int64),
        class_tallies=np.zeros((2, slots, LIGHT_COUNTS), np.int64),
    )


def blank_state(graph: Graph, capacity: int, few_clusters: int = FEW_CLUSTERS) -> State:
    """With no node placed, and no priors set."""
    cached, marked = min(capacity, few_clusters), 0 if graph.marks.is_plain else capacity
    graded, slots = capacity * bool(graph.classes.size), graph.classes.size + 1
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
        silent=np.zeros(capacity),
        marks=np.zeros((marked, marked, LAYERS)),
        classes=np.zeros((graded, graded, slots), np.int32),
        class_priors=np.zeros((2, slots)),
        density_priors=np.zeros((2, 3)),
        numbers=np.zeros(NUMBER_COUNT),
        census=_blank_census(graph, capacity, few_clusters),
        jumps=NO_JUMPS,
        links=Links(
            size=blank_record(Linked),
            clusters=np.zeros(capacity + 1, np.int64),
            outward=np.zeros(capacity),
            inward=np.zeros(capacity),
            marks=np.zeros((marked, 2, LAYERS)),
            is_listed=np.zeros(marked, np.bool_),
            classes=np.zeros((graded, 2, slots), np.int32),
        ),
        # A merge can list a node twice: once merged, and once more as the last label fills the hole.
        undo_log=UndoLog(blank_record(Length), *np.zeros((2, 2 * graph.node_count), np.int32)),
        cache=Cache(
            block_scores=np.empty((memo_rows, 3)),
            between=np.zeros((cached, cached)),
            grown=np.zeros((cached, cached)),
            edgeless_gains=np.zeros(cached),
            growth_sums=np.zeros((cached, 3)),
            degree_scores=np.zeros((memo_rows // 4, 6)),
            tails=np.zeros((memo_rows // 2, BLOCK_WIDTH + 4)),
            class_terms=np.zeros((2, slots, _CLASS_MEMO_ROWS * bool(graded), 2)),
        ),
        scratch=Scratch(
            np.zeros(capacity),
            np.zeros(capacity),
            np.zeros(graph.node_count),
            *np.zeros((2, MOST_OWN_CLUSTERS), np.int64),
        ),
    )
