"""Number the clusters of a partition."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from sampler.arrays import Ints, Labels


def canonical(labels: ArrayLike) -> Labels:
    """The same partition with its clusters numbered in order of first appearance."""
    labels = np.asarray(labels)
    count = len(labels)
    # Labels that can serve as indices need no sorting, which is most of the work.
    if not (count and labels.dtype.kind == "i" and labels.min() >= 0 and labels.max() < count):
        labels = np.unique(labels, return_inverse=True)[1]
    firsts = np.full(labels.max(initial=0) + 1, count)
    np.minimum.at(firsts, labels, np.arange(count))
    return firsts.argsort().argsort().astype(np.int32)[labels]


def compact(labels: Ints | Labels) -> Labels:
    """The labels in the same order, with no gaps between them."""
    return (np.cumsum(np.bincount(labels) > 0) - 1).astype(np.int32)[labels]


def indicator(labels: Labels) -> sparse.csc_array:
    """Clusters by nodes, with a 1 for each member."""
    columns = (np.ones(len(labels)), labels, np.arange(len(labels) + 1, dtype=np.int32))
    return sparse.csc_array(columns, shape=(int(labels.max()) + 1, len(labels)))


def cells_of(first: Labels, second: Labels) -> Ints:
    """Each node's cell in the table of the first partition's clusters by the second's."""
    return first.astype(np.int64) * (int(second.max()) + 1) + second


def main_overlaps(labels: Labels, other: Labels) -> Labels:
    """For each cluster, the one of `other` that has most of its nodes."""
    width = int(other.max()) + 1
    cells, counts = np.unique(cells_of(labels, other), return_counts=True)
    cells = cells[np.lexsort((-counts, cells // width))]
    return np.asarray(cells[np.diff(cells // width, prepend=-1) > 0] % width, np.int32)


def shared_company(first: Labels, second: Labels) -> Ints:
    """For each node, how many nodes, itself included, are with it in both partitions."""
    _, _, cells, sizes = np.unique_all(cells_of(first, second))
    return sizes[cells]
