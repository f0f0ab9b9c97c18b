"""Number the clusters of a partition."""

import numpy as np
from numpy.typing import ArrayLike

from sampler.arrays import Ints, Labels


def canonical(labels: ArrayLike) -> Labels:
    """The same partition with its clusters numbered in order of first appearance."""
    _, firsts, inverse = np.unique(np.asarray(labels), return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts)).astype(np.int32)[inverse]


def compact(labels: Ints | Labels) -> Labels:
    """The labels in the same order, with no gaps between them."""
    return (np.cumsum(np.bincount(labels) > 0) - 1).astype(np.int32)[labels]
