"""Move nodes between clusters, keeping the block counts in step."""

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.state.class_counts import clear_class_links, read_class_links, shift_classes
from sampler.state.marked_links import clear_marked_links, read_marked_links, shift_marks
from sampler.state.state import UNPLACED, State


@inlined
def label_of(state: State, node: int) -> int:
    """The label as a 64-bit integer, so that no kernel is compiled a second time for 32 bits."""
    return int(state.labels[node]) + 0


@inlined
def has_many_clusters(state: State) -> bool:
    return state.now.cluster_count > state.few_clusters


@kernel
def read_links(state: State, node: int) -> None:
    """Total the node's edges to placed nodes by cluster, for `lift`, `place` and the conditionals."""
    graph, labels, clusters = state.graph, state.labels, state.links.clusters
    outward, inward = state.links.outward, state.links.inward
    if not graph.marks.is_plain:
        clear_marked_links(state)
    if graph.classes.size:
        clear_class_links(state)
        read_class_links(state, node)
    for index in range(state.links.size.count):
        outward[clusters[index]] = 0.0
        inward[clusters[index]] = 0.0
    count = 0
    # Unsigned indices spare the test for a negative one.
    for edge in range(np.uint64(graph.offsets[node]), np.uint64(graph.offsets[node + 1])):
        cluster = labels[np.uint32(graph.neighbours[edge])]
        if cluster != UNPLACED:
            # Counting without a branch: whether a cluster is new is unpredictable.
            clusters[count] = cluster
            count += outward[cluster] + inward[cluster] == 0.0
            outward[cluster] += graph.out_weights[edge]
            inward[cluster] += graph.in_weights[edge]
    state.links.size.count = count
    if not graph.marks.is_plain:
        read_marked_links(state, node)


@kernel
def _shift_counts(state: State, node: int, cluster: int, sign: float) -> None:
    graph, links, weights = state.graph, state.links, state.weights
    for index in range(links.size.count):
        other = links.clusters[index]
        weights[cluster, other] += sign * links.outward[other]
        if graph.directed or other != cluster:
            weights[other, cluster] += sign * links.inward[other]
    weights[cluster, cluster] += sign * graph.loops[node]
    state.census.size.cluster_count = 0
    state.sizes[cluster] += sign
    state.out_degrees[cluster] += sign * graph.out_degrees[node]
    state.in_degrees[cluster] += sign * graph.in_degrees[node]
    if not graph.marks.is_plain:
        shift_marks(state, cluster, sign)
    if graph.classes.size:
        shift_classes(state, node, cluster, int(sign))


@inlined
def lift(state: State, node: int) -> None:
    """Take the node, whose links have been read, out of the network."""
    _shift_counts(state, node, label_of(state, node), -1.0)
    state.labels[node] = UNPLACED


@inlined
def place(state: State, node: int, cluster: int) -> None:
    """Put the unplaced node, whose links have been read, in a cluster."""
    _shift_counts(state, node, cluster, 1.0)
    state.labels[node] = cluster


@kernel
def move_node(state: State, node: int, cluster: int) -> None:
    """Give the node any label; it may be `UNPLACED` before or after."""
    if state.labels[node] == cluster:
        return
    read_links(state, node)
    if state.labels[node] != UNPLACED:
        lift(state, node)
    if cluster != UNPLACED:
        place(state, node, cluster)
