"""A quick modularity clustering (Blondel and others, 2008), as a start. networkx's is far too slow."""

import numpy as np
from numpy.random import Generator
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.compiled import entry
from sampler.state.graph import Graph, symmetric_adjacency
from sampler.state.labels import compact

_MAX_PASSES = 30
_SETTLED_SHARE = 0.002

Rows = tuple[Ints, Labels, Floats]
"""A sparse matrix for a kernel: offsets, neighbours and weights."""


def rows_of(graph: sparse.csr_array) -> Rows:
    return graph.indptr.astype(np.int64), graph.indices.astype(np.int32, copy=False), graph.data


@entry
def _improve(rows: Rows, order: Ints, labels: Labels, work: Floats, price: float) -> int:
    """Move each node to the neighbouring cluster that raises modularity most; return how many moved."""
    offsets, neighbours, weights = rows
    degrees, volumes, links = work[0], work[1], work[2]
    moved = 0
    for node in order:
        home = best = labels[node]
        for edge in range(offsets[node], offsets[node + 1]):
            if neighbours[edge] != node:
                links[labels[neighbours[edge]]] += weights[edge]
        volumes[home] -= degrees[node]
        best_gain = links[home] - price * degrees[node] * volumes[home]
        for edge in range(offsets[node], offsets[node + 1]):
            cluster = labels[neighbours[edge]]
            gain = links[cluster] - price * degrees[node] * volumes[cluster]
            links[cluster] = 0.0
            if gain > best_gain:
                best, best_gain = cluster, gain
        volumes[best] += degrees[node]
        labels[node] = best
        moved += best != home
    return moved


def _local_optimum(graph: sparse.csr_array, start: Labels, price: float, rng: Generator) -> Labels:
    count, labels = graph.shape[0], start.copy()
    degrees = graph.sum(axis=1)
    work = np.stack([degrees, np.bincount(labels, degrees, count), np.zeros(count)])
    rows, order = rows_of(graph), rng.permutation(count)
    for _ in range(_MAX_PASSES):
        if _improve(rows, order, labels, work, price) <= _SETTLED_SHARE * count:
            break
    return compact(labels)


def collapse(graph: sparse.csr_array, labels: Labels) -> sparse.csr_array:
    members = sparse.csr_array((np.ones(len(labels)), (np.arange(len(labels)), labels)))
    return sparse.csr_array(members.T @ graph @ members)


def _limit(graph: sparse.csr_array, labels: Labels, most: int, price: float) -> Labels:
    """Pool lone nodes and the smallest clusters, then merge greedily until at most `most` are left."""
    sizes = np.bincount(labels)
    kept = min(int(np.count_nonzero(sizes > 1)), max(most - 1, 200))
    rank = np.argsort(np.argsort(-sizes, kind="stable"))
    labels = np.minimum(rank, kept).astype(np.int32)[labels]
    between = collapse(graph, labels).toarray()
    while len(between) > most:
        volumes = between.sum(axis=1)
        # Per unit of the smaller cluster, so that crumbs go first and large clusters stay apart.
        gains = (between - price * np.outer(volumes, volumes) + 1) / (np.minimum.outer(volumes, volumes) + 1)
        gains[np.tril_indices(len(gains))] = -np.inf
        heir, merged = np.unravel_index(gains.argmax(), gains.shape)
        between[heir] += between[merged]
        between[:, heir] += between[:, merged]
        between = np.delete(np.delete(between, merged, axis=0), merged, axis=1)
        labels = np.where(labels == merged, heir, labels - (labels > merged)).astype(np.int32)
    return labels


def louvain(network: Graph, resolution: float, most: int, rng: Generator) -> Labels:
    whole = symmetric_adjacency(network)
    price = resolution / max(float(whole.sum()), 1.0)
    graph, labels = whole, np.arange(whole.shape[0], dtype=np.int32)
    while True:
        merged = _local_optimum(graph, np.arange(graph.shape[0], dtype=np.int32), price, rng)
        if merged.max() + 1 == graph.shape[0]:
            return _limit(whole, _local_optimum(whole, labels, price, rng), most, price)
        graph, labels = collapse(graph, merged), merged[labels]


def fragments(graph: sparse.csr_array, size: float, rng: Generator) -> Labels:
    """Small, tight clusters, at a resolution that stops them growing much past `size` nodes."""
    each_alone = np.arange(graph.shape[0], dtype=np.int32)
    return _local_optimum(graph, each_alone, len(each_alone) / (2 * size * max(float(graph.sum()), 1.0)), rng)
