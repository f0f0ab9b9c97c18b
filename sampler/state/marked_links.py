"""Read one node's marks by cluster, and add them to the blocks. `counts` does the same for its ties."""

import math

import numpy as np

from sampler.jit.compiled import inlined, kernel
from sampler.state.marks import COUNT, GAP_RUNS, GAPS, INWARD, LAYERS, OUTWARD, RUNS, SQUARES, TOTAL, VALUE_RUNS
from sampler.state.state import UNPLACED, State


@inlined
def way_back(state: State) -> int:
    """Where `Links.marks` has the sums from a cluster to the node."""
    return INWARD if state.graph.directed else OUTWARD


@kernel
def clear_marked_links(state: State) -> None:
    links = state.links
    for index in range(links.size.count):
        links.is_listed[links.clusters[index]] = False
        for layer in range(LAYERS):
            links.marks[links.clusters[index], OUTWARD, layer] = links.marks[links.clusters[index], INWARD, layer] = 0.0


@inlined
def _read_values(state: State, run: int, way: int) -> None:
    marks, labels, sums = state.graph.marks, state.labels, state.links.marks
    neighbours, values = marks.neighbours, marks.values
    for entry in range(np.uint64(marks.offsets[run]), np.uint64(marks.offsets[run + 1])):
        cluster, value = labels[np.uint32(neighbours[entry])], values[entry]
        if cluster != UNPLACED:
            sums[np.uint32(cluster), way, COUNT] += 1.0
            sums[np.uint32(cluster), way, TOTAL] += value
            sums[np.uint32(cluster), way, SQUARES] += value * value


@inlined
def _read_gaps(state: State, run: int, way: int) -> None:
    graph, links = state.graph, state.links
    for entry in range(graph.marks.offsets[run], graph.marks.offsets[run + 1]):
        cluster, weight = state.labels[graph.marks.neighbours[entry]], graph.marks.values[entry]
        if cluster != UNPLACED:
            if not graph.marks.is_filled:
                links.marks[cluster, way, GAPS] += 1.0
            elif weight:
                links.outward[cluster] += weight * (way == OUTWARD)
                links.inward[cluster] += weight * (way == way_back(state))


@inlined
def _list_if_linked(state: State, cluster: int) -> None:
    links, sums = state.links, state.links.marks[cluster]
    marked = sums[OUTWARD, COUNT] + sums[OUTWARD, GAPS] + sums[INWARD, COUNT] + sums[INWARD, GAPS]
    if not links.is_listed[cluster] and marked + links.outward[cluster] + links.inward[cluster] > 0:
        links.clusters[links.size.count], links.is_listed[cluster] = cluster, True
        links.size.count += 1


@kernel
def read_marked_links(state: State, node: int) -> None:
    """The node's ties have been read. Clusters to which it has only marks join their list."""
    marks, links = state.graph.marks, state.links
    for way in range(way_back(state) + 1):
        _read_values(state, RUNS * node + VALUE_RUNS + way, way)
        _read_gaps(state, RUNS * node + GAP_RUNS + way, way)
    for index in range(links.size.count):
        links.is_listed[links.clusters[index]] = True
    first, stop = marks.offsets[RUNS * node], marks.offsets[RUNS * (node + 1)]
    if stop - first > len(state.sizes):
        for cluster in range(len(state.sizes)):
            _list_if_linked(state, cluster)
    else:
        for entry in range(first, stop):
            if state.labels[marks.neighbours[entry]] != UNPLACED:
                _list_if_linked(state, state.labels[marks.neighbours[entry]] + 0)
    has_loop = not math.isnan(marks.loop_values[node])
    links.size.silent, links.size.loops = 1.0 * marks.is_silent[node], 1.0 if has_loop else 0.0
    links.size.loop_value = marks.loop_values[node] if has_loop else 0.0


@kernel
def shift_marks(state: State, cluster: int, sign: float) -> None:
    """Add the node whose links have been read to the cluster's blocks, or take it out of them."""
    links, sums, back = state.links, state.marks, way_back(state)
    # With only silent nodes the table stays untouched, and so takes no memory.
    for index in range(links.size.count if len(state.graph.marks.neighbours) else 0):
        other = links.clusters[index]
        for layer in range(LAYERS):
            sums[cluster, other, layer] += sign * links.marks[other, OUTWARD, layer]
        if state.graph.directed or other != cluster:
            for layer in range(LAYERS):
                sums[other, cluster, layer] += sign * links.marks[other, back, layer]
    sums[cluster, cluster, COUNT] += sign * links.size.loops
    sums[cluster, cluster, TOTAL] += sign * links.size.loop_value
    sums[cluster, cluster, SQUARES] += sign * links.size.loop_value**2
    state.silent[cluster] += sign * links.size.silent
