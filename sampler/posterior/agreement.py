"""Compare partitions, whatever their labels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.special import entr, gammaln

from sampler.arrays import Floats, Ints, Labels
from sampler.state.labels import cells_of, indicator, main_overlaps


def _overlaps(first: Labels, second: Labels) -> Ints:
    """The sizes of the cells that are not empty."""
    return np.unique_counts(cells_of(first, second)).counts


def nmi(first: Labels, second: Labels) -> float:
    """Mutual information over the arithmetic mean of the two entropies."""
    counts = (np.bincount(first), np.bincount(second), _overlaps(first, second))
    one, two, joint = (float(entr(count / len(first)).sum()) for count in counts)
    return min(max(2 * (one + two - joint) / (one + two), 0.0), 1.0) if one + two > 0 else 1.0


def ami(first: Labels, second: Labels) -> float:
    """As `nmi`, but less what shuffled labels would share (Vinh, Epps and Bailey, 2010)."""
    nodes, sizes = len(first), (np.bincount(first), np.bincount(second))
    one, two, joint = (float(entr(count / nodes).sum()) for count in (*sizes, _overlaps(first, second)))
    if one + two - joint >= (one + two) / 2 - 1e-12:
        return 1.0
    chance, (others, repeats) = 0.0, np.unique_counts(sizes[1])
    for size, times in zip(*np.unique_counts(sizes[0]), strict=True):
        shared, other = np.arange(1, min(size, others[-1]) + 1), others[:, np.newaxis]
        ways = _log_choose(other, shared) + _log_choose(nodes - other, size - shared) - _log_choose(nodes, size)
        chance += (
            times * repeats @ (np.exp(ways) * shared / nodes * np.log(nodes * shared / (size * other))).sum(axis=1)
        )
    return (one + two - joint - chance) / ((one + two) / 2 - chance)


def _log_choose(total: Any, chosen: Any) -> Floats:
    return np.asarray(gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1))


def purity(labels: Labels, known: Labels) -> float:
    """The share of nodes that are in their cluster's main known group."""
    return float(np.mean(main_overlaps(labels, known)[labels] == known))


def adjusted_rand(first: Labels, second: Labels) -> float:
    counts = (np.bincount(first), np.bincount(second), _overlaps(first, second), np.array([len(first)]))
    one, two, both, total = (float((count * (count - 1.0)).sum()) for count in counts)
    expected = one * two / max(total, 1.0)
    most = (one + two) / 2
    return (both - expected) / (most - expected) if most != expected else 1.0


def best_labels(profits: Floats) -> Ints:
    """A different column for each row, with the greatest total; rows left over get new columns."""
    rows, columns = profits.shape
    padded = np.pad(profits, ((0, 0), (0, rows - columns))) if rows > columns else profits
    return np.asarray(linear_sum_assignment(padded, maximize=True)[1], dtype=np.int64)


def differing_nodes(first: Labels, second: Labels) -> NDArray[Any]:
    """The fewest nodes that must move to turn one partition into the other."""
    if first.max() > second.max():
        first, second = second, first
    rows, columns = int(first.max()) + 1, int(second.max()) + 1
    table = np.bincount(cells_of(first, second), minlength=rows * columns).reshape(rows, columns)
    return np.flatnonzero(best_labels(table.astype(np.float64))[first] != second)


def relabelled(states: Labels) -> Labels:
    """Successive labellings, each renamed to agree best with all before it, as `tally` does in the kernel."""
    counts, result = np.zeros((states.shape[1], int(states.max()) + 1)), np.empty_like(states)
    for row, labels in enumerate(states):
        # The first state keeps its own labels.
        result[row] = best_labels(indicator(labels) @ counts)[labels] if row else labels
        counts[np.arange(len(labels)), result[row]] += 1
    return result
