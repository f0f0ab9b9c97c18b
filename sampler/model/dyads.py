"""The ties as communities are judged by them: one for each tied pair, without direction, and graded by weight."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.model.edge_models import graded_ties
from sampler.state.grades import Classes, graded, mid_shares
from sampler.state.graph import Edges


class Dyads(NamedTuple):
    """Compressed rows, with an entry at both ends of a tie."""

    offsets: Ints
    neighbours: Labels
    classes: Classes
    totals: Floats
    """The ties of each class."""
    strengths: Floats
    """Each class's mid-share, which ranks it."""


NO_DYADS = Dyads(np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(0, np.int8), *np.zeros((2, 0)))


def dyads_of(edges: Edges, reads_weights: bool) -> Dyads:
    """The two directions add up, so a mutual tie is a heavier one. As two ties it would be counted twice."""
    edges = edges.where(edges.sources != edges.targets)
    ties = graded_ties(edges) if reads_weights else edges._replace(weights=np.ones(len(edges.weights)))
    ends, shape = np.sort([ties.sources, ties.targets], axis=0), (edges.node_count,) * 2
    pairs = sparse.coo_array((ties.weights, ends), shape=shape)
    pairs.sum_duplicates()
    classes = graded(pairs.data).classes
    upper = sparse.csr_array((classes + 1, pairs.coords), shape=shape)
    both, totals = sparse.csr_array(upper + upper.T), np.bincount(classes)
    rows = both.indptr.astype(np.int64), both.indices.astype(np.int32), (both.data - 1).astype(np.int8)
    return Dyads(*rows, totals.astype(np.float64), mid_shares(totals))
