"""The ties as communities are judged by them: one for each tied pair, without direction, and graded by weight."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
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
    hosts: Ints
    """Each node itself or, for a leaf, its neighbour. A leaf only follows that one, so its tie is left out."""


NO_DYADS = Dyads(
    np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(0, np.int8), *np.zeros((2, 0)), np.zeros(0, np.int64)
)


def _hosts(ends: Ints, is_known: NDArray[np.bool_]) -> Ints:
    """A lone star keeps its leaves, or nothing would be left of it."""
    nodes, others = ends.ravel(), ends[::-1].ravel()
    is_leaf = (np.bincount(nodes, minlength=len(is_known)) == 1) & ~is_known
    has_stem = np.bincount(nodes, ~is_leaf[others], len(is_known)) > 0
    hosts, follows = np.arange(len(is_known)), is_leaf[nodes] & ~is_leaf[others] & has_stem[others]
    hosts[nodes[follows]] = others[follows]
    return hosts


def dyads_of(edges: Edges, reads_weights: bool, known_nodes: Ints) -> Dyads:
    """The two directions add up, so a mutual tie is a heavier one. As two ties it would be counted twice."""
    edges = edges.where(edges.sources != edges.targets)
    ties = graded_ties(edges) if reads_weights else edges._replace(weights=np.ones(len(edges.weights)))
    shape = (edges.node_count,) * 2
    pairs = sparse.coo_array((ties.weights, np.sort([ties.sources, ties.targets], axis=0)), shape=shape)
    pairs.sum_duplicates()
    ends = np.array(pairs.coords, np.int64)
    hosts = _hosts(ends, np.isin(np.arange(edges.node_count), known_nodes))
    kept = (hosts[ends] == ends).all(axis=0)
    classes = graded(pairs.data[kept]).classes
    upper = sparse.csr_array((classes + 1, ends[:, kept]), shape=shape)
    both, totals = sparse.csr_array(upper + upper.T), np.bincount(classes)
    rows = both.indptr.astype(np.int64), both.indices.astype(np.int32), (both.data - 1).astype(np.int8)
    return Dyads(*rows, totals.astype(np.float64), mid_shares(totals), hosts)
