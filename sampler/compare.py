"""Compare partitions, whatever their labels."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.special import entr

from sampler.arrays import Floats, Ints, Labels


def canonical(labels: ArrayLike) -> Labels:
    """The same partition with its clusters numbered in order of first appearance."""
    _, firsts, inverse = np.unique(np.asarray(labels), return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts)).astype(np.int32)[inverse]


def indicator(labels: Labels) -> sparse.csr_array:
    """Clusters by nodes, with a 1 for each member."""
    return sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))


def _overlaps(first: Labels, second: Labels) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(first)), (first, second)))


def nmi(first: Labels, second: Labels) -> float:
    """Mutual information over the arithmetic mean of the two entropies."""
    counts = (np.bincount(first), np.bincount(second), _overlaps(first, second).data)
    one, two, joint = (float(entr(count / len(first)).sum()) for count in counts)
    return min(max(2 * (one + two - joint) / (one + two), 0.0), 1.0) if one + two > 0 else 1.0


def adjusted_rand(first: Labels, second: Labels) -> float:
    counts = (np.bincount(first), np.bincount(second), _overlaps(first, second).data, np.array([len(first)]))
    one, two, both, total = (float((count * (count - 1.0)).sum()) for count in counts)
    expected = one * two / max(total, 1.0)
    most = (one + two) / 2
    return (both - expected) / (most - expected) if most != expected else 1.0


def best_labels(profits: Floats) -> Ints:
    """A different column for each row, with the greatest total; rows left over get new columns."""
    rows, columns = profits.shape
    padded = np.pad(profits, ((0, 0), (0, max(rows - columns, 0))))
    return np.asarray(linear_sum_assignment(padded, maximize=True)[1], dtype=np.int64)


def differing_nodes(first: Labels, second: Labels) -> NDArray[Any]:
    """The fewest nodes that must move to turn one partition into the other."""
    if first.max() > second.max():
        first, second = second, first
    return np.flatnonzero(best_labels(_overlaps(first, second).toarray())[first] != second)


def relabelled(states: Labels) -> Labels:
    """Successive labellings, each renamed to agree best with all before it, as `tally` does in the kernel."""
    counts, result = np.zeros((states.shape[1], int(states.max()) + 1)), np.empty_like(states)
    for row, labels in enumerate(states):
        # The first state keeps its own labels.
        result[row] = best_labels(indicator(labels) @ counts)[labels] if row else labels
        counts[np.arange(len(labels)), result[row]] += 1
    return result
