"""What is known of a block, as it is or as it would be. Blocks are made, and their pairs counted, only here."""

from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Floats
from sampler.jit.compiled import inlined
from sampler.jit.numba_internals import wrapped
from sampler.state.graph import Graph
from sampler.state.state import State


class Block(NamedTuple):
    """The sufficient statistics of the node pairs from one cluster to another, or inside one."""

    weight: float
    """y."""
    pairs: float
    """p."""
    inside: bool


class Newcomer(NamedTuple):
    """What a cluster would gain in its blocks with one other cluster."""

    nodes: float
    outward: float
    inward: float


NOBODY, EDGELESS_NODE = Newcomer(0.0, 0.0, 0.0), Newcomer(1.0, 0.0, 0.0)
EMPTY_INSIDE = Block(0.0, 0.0, True)
# No block has these counts, so a cache's row that holds them matches none.
NO_BLOCK = Block(-1.0, -1.0, False)


@inlined
def pairs_inside(graph: Graph, size: float) -> float:
    """p_kk."""
    ordered = size * (size - 1)
    return (ordered if graph.directed else ordered / 2) + size * graph.own_pairs


@inlined
def first_column(state: State, row: int) -> int:
    """Where a row's blocks begin: an undirected network has only those with k <= l."""
    return 0 if state.graph.directed else row


@inlined
def lifted_node(state: State, other: int) -> Newcomer:
    """The node whose links have been read, with its edges to `other`."""
    return Newcomer(1.0, state.links.outward[other], state.links.inward[other])


@inlined
def blocks_between(state: State, cluster: int, other: int, added: Newcomer) -> tuple[Block, Block]:
    """From `cluster` to `other` and back, had `cluster` gained the newcomer. If undirected, they are one block."""
    pairs = (state.sizes[cluster] + added.nodes) * state.sizes[other]
    outward, inward = state.weights[cluster, other] + added.outward, state.weights[other, cluster] + added.inward
    return Block(outward, pairs, False), Block(inward, pairs, False)


@inlined
def block_inside(state: State, cluster: int) -> Block:
    return Block(state.weights[cluster, cluster], pairs_inside(state.graph, state.sizes[cluster]), True)


@inlined
def block_joined(state: State, cluster: int, loop: float) -> Block:
    """Inside the cluster, had the node whose links have been read joined it, with a loop of this weight."""
    added = state.links.outward[cluster] + loop + (state.links.inward[cluster] if state.graph.directed else 0.0)
    return Block(state.weights[cluster, cluster] + added, pairs_inside(state.graph, state.sizes[cluster] + 1), True)


@inlined
def block_at(state: State, row: int, column: int) -> Block:
    return block_inside(state, row) if row == column else blocks_between(state, row, column, NOBODY)[0]


@inlined
def pooled(one: Block, two: Block) -> Block:
    """The block that two would make together."""
    return Block(one.weight + two.weight, one.pairs + two.pairs, one.inside or two.inside)


@inlined
def hash_of_two(one: float, two: float) -> int:
    return wrapped(int(one) * 0x2545F4914F6CDD1D + int(two) * 0x61C8864680B583EB) >> 44


@inlined
def block_hash(block: Block) -> int:
    """Equal counts inside and between clusters may have different priors, so their hashes differ in the last bit."""
    return hash_of_two(block.weight, block.pairs) + block.inside


@inlined
def store_block(row: Floats, block: Block) -> None:
    """Write the block's counts at the start of the row."""
    row[0], row[1] = block.weight, block.pairs


@inlined
def holds_block(row: Floats, block: Block) -> bool:
    return bool(row[0] == block.weight and row[1] == block.pairs)


@inlined
def stored_block(row: Floats, inside: bool) -> Block:
    return Block(row[0], row[1], inside)


@inlined
def block_of_sizes(weight: float, one: float, two: float) -> Block:
    """Between two clusters of these sizes."""
    return Block(weight, one * two, False)


@inlined
def typical_blocks(state: State, cluster: int, added_nodes: float) -> tuple[Block, Block]:
    """The means of a cluster's blocks to and from the others, had it gained edgeless nodes. One node is lifted."""
    others, size = max(state.now.cluster_count - 1, 1), state.sizes[cluster]
    own = state.weights[cluster, cluster] * (1 if state.graph.directed else 2)
    pairs = (size + added_nodes) * (state.graph.node_count - 1 - size)
    # The degrees still count the ties to the lifted node, which is in no block.
    outward = state.out_degrees[cluster] - own - state.links.inward[cluster]
    inward = state.in_degrees[cluster] - own - state.links.outward[cluster]
    return Block(outward / others, pairs / others, False), Block(inward / others, pairs / others, False)


def blocks_where(state: State, where: Any) -> Block:
    """One `Block` of arrays, for the places that an index picks in the K × K square."""
    places = np.arange(state.now.cluster_count)
    rows, columns = (side[where] for side in np.broadcast_arrays(places[:, np.newaxis], places))
    inside, sizes = rows == columns, state.sizes[rows]
    pairs = np.where(inside, pairs_inside(state.graph, sizes), sizes * state.sizes[columns])
    return Block(state.weights[rows, columns], pairs, inside)  # type: ignore[arg-type]
