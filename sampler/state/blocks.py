"""What is known of a block, as it is or as it would be. Blocks are made, and their pairs counted, only here."""

from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Floats
from sampler.jit.compiled import inlined
from sampler.jit.numba_internals import wrapped
from sampler.state.graph import Graph
from sampler.state.marked_links import way_back
from sampler.state.marks import COUNT, GAPS, INWARD, OUTWARD, SQUARES, TOTAL
from sampler.state.state import State


class Block(NamedTuple):
    """The sufficient statistics of the known node pairs from one cluster to another, or inside one."""

    weight: float
    """y."""
    pairs: float
    """p."""
    inside: bool
    values: float
    total: float
    squares: float
    """n, S and Q of its real values."""


class Newcomer(NamedTuple):
    """What a cluster would gain in its blocks with one other cluster."""

    nodes: float
    outward: float
    inward: float
    silent: float
    is_marked: bool
    """It brings the marks of the node whose links have been read."""


Sums = tuple[float, float, float, float]
"""One for each of the layers of `marks`."""

NOBODY, EDGELESS_NODE = Newcomer(0.0, 0.0, 0.0, 0.0, False), Newcomer(1.0, 0.0, 0.0, 0.0, False)
EMPTY_INSIDE = Block(0.0, 0.0, True, 0.0, 0.0, 0.0)


@inlined
def counted_block(weight: float, pairs: float, inside: bool) -> Block:
    return Block(weight, pairs, inside, 0.0, 0.0, 0.0)


@inlined
def without_values(block: Block) -> Block:
    return counted_block(block.weight, block.pairs, block.inside)


@inlined
def pairs_inside(graph: Graph, size: float) -> float:
    """p_kk, if all are known."""
    ordered = size * (size - 1)
    return (ordered if graph.directed else ordered / 2) + size * graph.own_pairs


@inlined
def reported_inside(graph: Graph, size: float, silent: float) -> float:
    """p_kk, less the pairs that these silent nodes leave unknown."""
    if graph.directed:
        return (size - silent) * (size - 1 + graph.own_pairs)
    return pairs_inside(graph, size) - pairs_inside(graph, silent)


@inlined
def reported_between(graph: Graph, size: float, silent: float, other_size: float, other_silent: float) -> float:
    return size * other_size - silent * (other_size if graph.directed else other_silent)


def known_pairs(graph: Graph) -> float:
    """Of the whole network."""
    return reported_inside(graph, graph.node_count, graph.marks.silent_count) - len(graph.marks.gaps)


@inlined
def first_column(state: State, row: int) -> int:
    """Where a row's blocks begin: an undirected network has only those with k <= l."""
    return 0 if state.graph.directed else row


@inlined
def lifted_node(state: State, other: int) -> Newcomer:
    """The node whose links have been read, with its edges to `other`."""
    return Newcomer(1.0, state.links.outward[other], state.links.inward[other], state.links.size.silent, True)


@inlined
def lifted_without_links(state: State) -> Newcomer:
    return Newcomer(1.0, 0.0, 0.0, state.links.size.silent, False)


@inlined
def _sums(table: Floats, one: int, two: int) -> Sums:
    return table[one, two, COUNT], table[one, two, TOTAL], table[one, two, SQUARES], table[one, two, GAPS]


@inlined
def _plus(one: Sums, two: Sums) -> Sums:
    return one[0] + two[0], one[1] + two[1], one[2] + two[2], one[3] + two[3]


@inlined
def _marked_block(graph: Graph, weight: float, reported: float, inside: bool, sums: Sums) -> Block:
    pairs, blank = reported - sums[GAPS], graph.marks.scale.blank
    if not graph.marks.scale.is_everywhere:
        return Block(weight, pairs, inside, sums[COUNT], sums[TOTAL], sums[SQUARES])
    blanks = pairs - sums[COUNT]
    return Block(weight, pairs, inside, pairs, sums[TOTAL] + blanks * blank, sums[SQUARES] + blanks * blank * blank)


@inlined
def plain_block_between(state: State, cluster: int, other: int, added: Newcomer, way: int) -> Block:
    """As `block_between`, for a graph that has no marks."""
    pairs = (state.sizes[cluster] + added.nodes) * state.sizes[other]
    if way == OUTWARD:
        return counted_block(state.weights[cluster, other] + added.outward, pairs, False)
    return counted_block(state.weights[other, cluster] + added.inward, pairs, False)


@inlined
def block_between(state: State, cluster: int, other: int, added: Newcomer, way: int) -> Block:
    """`OUTWARD` from `cluster` to `other`, or `INWARD`, had `cluster` gained the newcomer."""
    graph, plain = state.graph, plain_block_between(state, cluster, other, added, way)
    if graph.marks.is_plain:
        return plain
    pairs = plain.pairs
    if graph.marks.silent_count:
        size, silent = state.sizes[cluster] + added.nodes, state.silent[cluster] + added.silent
        if way == OUTWARD:
            pairs = reported_between(graph, size, silent, state.sizes[other], state.silent[other])
        else:
            pairs = reported_between(graph, state.sizes[other], state.silent[other], size, silent)
    sums = _sums(state.marks, cluster, other) if way == OUTWARD else _sums(state.marks, other, cluster)
    if added.is_marked:
        sums = _plus(sums, _sums(state.links.marks, other, OUTWARD if way == OUTWARD else way_back(state)))
    return _marked_block(graph, plain.weight, pairs, False, sums)


@inlined
def block_inside(state: State, cluster: int) -> Block:
    graph, weight, size = state.graph, state.weights[cluster, cluster], state.sizes[cluster]
    if graph.marks.is_plain:
        return counted_block(weight, pairs_inside(graph, size), True)
    pairs = reported_inside(graph, size, state.silent[cluster])
    return _marked_block(graph, weight, pairs, True, _sums(state.marks, cluster, cluster))


@inlined
def block_joined(state: State, cluster: int, loop: float) -> Block:
    """Inside the cluster, had the node whose links have been read joined it, with a loop of this weight."""
    graph, links, size = state.graph, state.links, state.sizes[cluster] + 1
    added = links.outward[cluster] + loop + (links.inward[cluster] if graph.directed else 0.0)
    weight = state.weights[cluster, cluster] + added
    if graph.marks.is_plain:
        return counted_block(weight, pairs_inside(graph, size), True)
    own = (links.size.loops, links.size.loop_value, links.size.loop_value**2, 0.0)
    linked = _plus(_sums(links.marks, cluster, OUTWARD), _sums(links.marks, cluster, INWARD))
    sums = _plus(_sums(state.marks, cluster, cluster), _plus(linked, own))
    pairs = reported_inside(graph, size, state.silent[cluster] + links.size.silent)
    return _marked_block(graph, weight, pairs, True, sums)


@inlined
def block_at(state: State, row: int, column: int) -> Block:
    return block_inside(state, row) if row == column else block_between(state, row, column, NOBODY, OUTWARD)


@inlined
def is_set_apart(state: State, row: int, column: int) -> bool:
    """Whether marks give the block's density another posterior than its weight and its clusters' sizes would."""
    marks = state.graph.marks
    if marks.scale.is_everywhere and state.marks[row, column, COUNT] > 0:
        return True
    return len(marks.gaps) > 0 and bool(state.marks[row, column, GAPS] > 0)


@inlined
def unmarked_block(state: State, weight: float, one: int, two: int) -> Block:
    """From a cluster like `one` to another like `two`, with this weight and no listed marks."""
    pairs = reported_between(state.graph, state.sizes[one], state.silent[one], state.sizes[two], state.silent[two])
    return _marked_block(state.graph, weight, pairs, False, (0.0, 0.0, 0.0, 0.0))


@inlined
def pooled(one: Block, two: Block) -> Block:
    """The block that two would make together."""
    values, total, squares = one.values + two.values, one.total + two.total, one.squares + two.squares
    return Block(one.weight + two.weight, one.pairs + two.pairs, one.inside or two.inside, values, total, squares)


@inlined
def hash_of_two(one: float, two: float) -> int:
    return wrapped(int(one) * 0x2545F4914F6CDD1D + int(two) * 0x61C8864680B583EB) >> 44


@inlined
def block_hash(block: Block) -> int:
    """Equal counts inside and between clusters may have different priors, so their hashes differ in the last bit."""
    return hash_of_two(block.weight + 4096 * block.total, block.pairs) + block.inside


@inlined
def store_block(row: Floats, block: Block) -> None:
    """Write the block's counts at the start of the row."""
    row[0], row[1], row[2], row[3], row[4] = block.weight, block.pairs, block.values, block.total, block.squares


@inlined
def holds_block(row: Floats, block: Block) -> bool:
    same_values = row[2] == block.values and row[3] == block.total and row[4] == block.squares
    return bool(row[0] == block.weight and row[1] == block.pairs and same_values)


@inlined
def stored_block(row: Floats, inside: bool) -> Block:
    return Block(row[0], row[1], inside, row[2], row[3], row[4])


@inlined
def typical_blocks(state: State, cluster: int, added: Newcomer) -> tuple[Block, Block]:
    """About the means of a cluster's blocks to and from the others, had it gained nodes. One node is lifted."""
    graph, others, size = state.graph, max(state.now.cluster_count - 1, 1), state.sizes[cluster]
    own, grown = state.weights[cluster, cluster] * (1 if graph.directed else 2), size + added.nodes
    silent, rest = state.silent[cluster] + added.silent, graph.node_count - 1 - size
    silent_rest = graph.marks.silent_count - state.links.size.silent - state.silent[cluster]
    sent = reported_between(graph, grown, silent, rest, silent_rest)
    received = reported_between(graph, rest, silent_rest, grown, silent)
    # The degrees still count the ties to the lifted node, which is in no block.
    outward = state.out_degrees[cluster] - own - state.links.inward[cluster]
    inward = state.in_degrees[cluster] - own - state.links.outward[cluster]
    return counted_block(outward / others, sent / others, False), counted_block(
        inward / others, received / others, False
    )


def blocks_where(state: State, where: Any) -> Block:
    """One `Block` of arrays, for the places that an index picks in the K × K square."""
    graph, places = state.graph, np.arange(state.now.cluster_count)
    rows, columns = (side[where] for side in np.broadcast_arrays(places[:, np.newaxis], places))
    inside, sizes, silent = rows == columns, state.sizes[rows], state.silent[rows]
    between = reported_between(graph, sizes, silent, state.sizes[columns], state.silent[columns])
    pairs: Any = np.where(inside, reported_inside(graph, sizes, silent), between)
    sums: Any = [np.broadcast_to(0.0, pairs.shape)] * 4
    if not graph.marks.is_plain:
        sums = np.moveaxis(state.marks[rows, columns], -1, 0)
    return _marked_block(graph, state.weights[rows, columns], pairs, inside, sums)
