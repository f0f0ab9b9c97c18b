"""The one partition to report: the least expected variation of information (Wade and Ghahramani, 2018)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.compiled import entry, inlined, kernel
from sampler.jit.numba_internals import by_reference
from sampler.model.known import FREE
from sampler.model.model import Model
from sampler.state.labels import canonical

_REFINED_CANDIDATES = 2
_MAX_PASSES = 10
_ISOLATES_EACH_NODE = 0.1
_TIE = 1e-9


class _Search(NamedTuple):
    """The overlaps of each sample's clusters with the candidate's, as a list for each of the former.

    A cluster meets no more clusters than it has nodes, so all the lists together need only samples × N cells.
    """

    lists: Labels
    """[node, sample]: the list of the node's cluster in that sample."""
    starts: Ints
    lengths: Labels
    cells: Labels
    """A cluster of the candidate, and how many nodes it shares."""
    weights: Floats
    x_log_x: Floats
    sizes: Labels
    costs: Floats
    """Infinite, but for the clusters in `weighed`."""
    weighed: Labels


@kernel
def _count(search: _Search, node: int, cluster: int, change: int) -> None:
    """Put the node in the cluster, or take it out."""
    cells = search.cells
    search.sizes[cluster] += change
    for own in search.lists[node]:
        cell, end = search.starts[own], search.starts[own] + search.lengths[own]
        while cell < end and cells[cell, 0] != cluster:
            cell += 1
        if cell == end:
            cells[cell, 0], cells[cell, 1] = cluster, 0
            search.lengths[own] += 1
        cells[cell, 1] += change
        if cells[cell, 1] == 0:
            cells[cell, 0], cells[cell, 1] = cells[end - 1, 0], cells[end - 1, 1]
            cells[end - 1, 1] = 0
            search.lengths[own] -= 1


@inlined
def _step(search: _Search, count: int) -> float:
    return float(search.x_log_x[count + 1] - search.x_log_x[count])


@kernel
def _best_cluster(search: _Search, node: int, home: int, smallest: int) -> int:
    """Of the clusters that hold none of the node's companions, only the smallest can be the best."""
    costs, weighed, count = search.costs, search.weighed, 1
    weighed[0], costs[smallest] = smallest, _step(search, search.sizes[smallest] - (smallest == home))
    for sample in range(len(search.weights)):
        own = search.lists[node, sample]
        for cell in range(search.starts[own], search.starts[own] + search.lengths[own]):
            cluster = search.cells[cell, 0]
            if costs[cluster] == np.inf:
                weighed[count], costs[cluster] = cluster, _step(search, search.sizes[cluster] - (cluster == home))
                count += 1
            costs[cluster] -= 2 * search.weights[sample] * _step(search, search.cells[cell, 1] - (cluster == home))
    best, least = home, costs[home]
    for index in range(count):
        cluster = int(weighed[index])
        if costs[cluster] < least - _TIE or (costs[cluster] <= least + _TIE and cluster < best != home):
            best, least = cluster, costs[cluster]
        costs[cluster] = np.inf
    return best


@kernel
def _smallest(sizes: Labels) -> int:
    found = 0
    for cluster in range(len(sizes)):
        if sizes[cluster] < sizes[found]:
            found = cluster
    return found


@entry
def _descend(arrays: _Search, labels: Labels, passes: int) -> None:
    """Count the overlaps, then move single nodes while that lowers the loss."""
    search = by_reference(arrays)
    for node in range(len(labels)):
        _count(search, node, labels[node] + 0, 1)
    smallest = _smallest(search.sizes)
    for _ in range(passes):
        moved = False
        for node in range(len(labels)):
            home = labels[node] + 0
            best = _best_cluster(search, node, home, smallest)
            if best != home:
                _count(search, node, home, -1)
                _count(search, node, best, 1)
                moved, labels[node], smallest = True, best, _smallest(search.sizes)
        if not moved:
            break


def least_expected_vi(samples: Labels, weights: Floats, candidates: Iterable[Labels], most_clusters: int) -> Labels:
    """Refine the best few candidates node by node, and return the best. `weights` sum to 1."""
    counts = np.arange(samples.shape[1] + 2.0)
    x_log_x, widths = xlogy(counts, counts), samples.max(axis=1) + 1
    lists = np.ascontiguousarray(samples.T + (np.cumsum(widths) - widths), dtype=np.int32)
    room = np.bincount(lists.ravel())
    starts = np.cumsum(room) - room

    def descend(start: Labels, passes: int) -> tuple[float, Labels]:
        """N × E[VI], less a constant, and the labels that have it."""
        labels = start.copy()
        lengths, cells = np.zeros(len(room), np.int32), np.zeros((lists.size, 2), np.int32)
        sizes, weighed = np.zeros((2, min(int(labels.max()) + 2, most_clusters)), np.int32)
        costs = np.full(len(sizes), np.inf)
        _descend(_Search(lists, starts, lengths, cells, weights, x_log_x, sizes, costs, weighed), labels, passes)
        shared = x_log_x[cells[:, 1]].reshape(samples.shape).sum(axis=1)
        return float(x_log_x[sizes].sum() - 2 * weights @ shared), labels

    allowed = (labels for labels in map(canonical, candidates) if labels.max() < most_clusters)
    distinct = {labels.tobytes(): labels for labels in allowed}.values()
    ranked = sorted(distinct, key=lambda candidate: descend(candidate, 0)[0])
    refined = (descend(candidate, _MAX_PASSES) for candidate in ranked[:_REFINED_CANDIDATES])
    return canonical(min(refined, key=lambda found: found[0])[1])


def with_isolates_together(
    model: Model, samples: Labels, weights: Floats, candidates: Iterable[Labels], most_clusters: int
) -> Labels:
    """As `least_expected_vi`, but a few of the nodes with no tie stand for them all, and they stay together.

    Such nodes may drift among all the clusters, and if they are many, the least loss is in merging those clusters.
    """
    graph = model.graph
    is_isolate = (np.diff(graph.offsets) == 0) & (graph.loops == 0) & (not graph.marks.scale.is_everywhere)
    if len(model.known.labels):
        is_isolate &= model.known.labels == FREE
    isolates, most = np.flatnonzero(is_isolate), int(_ISOLATES_EACH_NODE * np.count_nonzero(~is_isolate)) + 1
    if len(isolates) <= most:
        return least_expected_vi(samples, weights, candidates, most_clusters)
    counted, labels = ~is_isolate, np.zeros(graph.node_count, np.int32)
    counted[isolates[:most]] = True
    labels[counted] = least_expected_vi(samples[:, counted], weights, (c[counted] for c in candidates), most_clusters)
    host = labels[isolates] = np.bincount(labels[isolates[:most]]).argmax()
    busiest = np.argmax((labels == host) * (graph.out_degrees + graph.in_degrees + 1))
    is_claimed = weights @ (samples[:, isolates] == samples[:, [busiest]]).mean(axis=1) >= 0.5
    if not is_claimed and 0 < labels.max() < model.prior.max_clusters - 1:
        labels[isolates] = labels.max() + 1
    return canonical(labels)
