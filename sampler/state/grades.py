"""Weights of any distribution, reduced to a few classes of tie by their ranks and signs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from sampler.arrays import Floats, Labels

GRADES = 4
NO_CLASS = -1

Classes = NDArray[np.int8]


class Grading(NamedTuple):
    """Each tie's class and weight, in the order of the edges. Classes are numbered from the lightest."""

    classes: Classes
    weights: Floats


class TieClasses(NamedTuple):
    """The classes of a graph's ties, with an entry for each of its `neighbours`."""

    size: int
    """B, or 0 if there are fewer than two. The arrays are then empty."""
    outward: Classes
    inward: Classes
    loops: Classes
    weights: Floats
    """Of the ties in `outward`. They are reported, and are in no score."""
    shares: Floats
    """p: each class's share of the ties."""
    scores: Floats
    """u: its mid-share, scaled to mean 0 and variance 1 over the ties."""
    lightest: Floats
    """Its least weight."""


UNGRADED = Grading(np.zeros(0, np.int8), np.zeros(0))
_NO_CLASSES = TieClasses(0, *np.zeros((3, 0), np.int8), *np.zeros((4, 0)))


def mid_shares(counts: NDArray[np.int64]) -> Floats:
    """(r − ½) / n for the mid-rank r of each run of equal values, given the runs' lengths in order."""
    return np.asarray((2 * np.cumsum(counts) - counts) / (2 * counts.sum()))


def graded(weights: Floats) -> Grading:
    values, _, places, counts = np.unique_all(weights)
    grades = (GRADES * mid_shares(counts)).astype(np.int64)
    classes = np.unique_inverse(3 * grades + np.sign(values)).inverse_indices
    return Grading(classes.astype(np.int8)[places], weights)


def tie_classes(grading: Grading, ends: tuple[Labels, Labels], node_count: int, directed: bool) -> TieClasses:
    counts = np.bincount(grading.classes)
    if len(counts) < 2:
        return _NO_CLASSES
    shares, middles, is_loop = counts / counts.sum(), mid_shares(counts), ends[0] == ends[1]
    scores = (middles - 0.5) / np.sqrt(shares @ (middles - 0.5) ** 2)
    lightest, loops = np.full(len(counts), np.inf), np.full(node_count, NO_CLASS, np.int8)
    np.minimum.at(lightest, grading.classes, grading.weights)
    loops[ends[0][is_loop]] = grading.classes[is_loop]
    # Each entry gets the number of its edge in either direction, from 1, as `build_graph` gives it their weights.
    numbers = 1.0 + np.flatnonzero(~is_loop)
    arcs = sparse.csr_array((numbers, (ends[0][~is_loop], ends[1][~is_loop])), shape=(node_count,) * 2)
    both = sparse.csr_array(arcs + (1j if directed else 1) * arcs.T)
    both.sort_indices()
    sent = both.data.real.astype(np.int64)
    received = both.data.imag.astype(np.int64) if directed else sent
    classes, weights = np.append(np.int8(NO_CLASS), grading.classes), np.append(np.nan, grading.weights)
    return TieClasses(len(counts), classes[sent], classes[received], loops, weights[sent], shares, scores, lightest)
