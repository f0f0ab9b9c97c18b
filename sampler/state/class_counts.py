"""Count each block's ties by class. The last of a block's B + 1 slots holds their total."""

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.state.grades import NO_CLASS
from sampler.state.marked_links import way_back
from sampler.state.marks import INWARD, OUTWARD
from sampler.state.state import UNPLACED, State


@kernel
def clear_class_links(state: State) -> None:
    links = state.links
    for index in range(links.size.count):
        for slot in range(state.graph.classes.size + 1):
            links.classes[links.clusters[index], OUTWARD, slot] = links.classes[links.clusters[index], INWARD, slot] = 0


@kernel
def read_class_links(state: State, node: int) -> None:
    """If the network is undirected, every tie counts as outward."""
    graph, classes, counts = state.graph, state.graph.classes, state.links.classes
    for edge in range(np.uint64(graph.offsets[node]), np.uint64(graph.offsets[node + 1])):
        cluster = state.labels[np.uint32(graph.neighbours[edge])]
        if cluster != UNPLACED:
            if classes.outward[edge] != NO_CLASS:
                counts[cluster, OUTWARD, classes.outward[edge]] += 1
                counts[cluster, OUTWARD, classes.size] += 1
            if graph.directed and classes.inward[edge] != NO_CLASS:
                counts[cluster, INWARD, classes.inward[edge]] += 1
                counts[cluster, INWARD, classes.size] += 1


@inlined
def loop_count(state: State, node: int, slot: int) -> int:
    classes = state.graph.classes
    return int(classes.loops[node] == slot or (slot == classes.size and classes.loops[node] != NO_CLASS))


@kernel
def shift_classes(state: State, node: int, cluster: int, sign: int) -> None:
    """Add the node whose links have been read to the cluster's blocks, or take it out of them."""
    links, counts, back = state.links, state.classes, way_back(state)
    for slot in range(state.graph.classes.size + 1):
        counts[cluster, cluster, slot] += sign * loop_count(state, node, slot)
    for index in range(links.size.count):
        other = links.clusters[index]
        for slot in range(state.graph.classes.size + 1):
            counts[cluster, other, slot] += sign * links.classes[other, OUTWARD, slot]
            if state.graph.directed or other != cluster:
                counts[other, cluster, slot] += sign * links.classes[other, back, slot]
