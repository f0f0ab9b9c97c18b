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
    squares: Floats
    """For each class, the sum of the nodes' squared degrees in it."""
    strengths: Floats
    """Each class's mid-share, which ranks it."""
    is_full: bool
    """The ties are the heavier half of the pairs."""
    hosts: Ints
    """Each node itself or, for a leaf, its neighbour. A leaf only follows that one, so its tie is left out.

    In a full matrix, a node with no weight above the median follows its closest partner likewise.
    """


_NO_ROWS = np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(0, np.int8)
NO_DYADS = Dyads(*_NO_ROWS, np.zeros(0), np.zeros(0), np.zeros(0), False, np.zeros(0, np.int64))


def _hosts(ends: Ints, is_known: NDArray[np.bool_]) -> Ints:
    """A lone star keeps its leaves, or nothing would be left of it."""
    nodes, others = ends.ravel(), ends[::-1].ravel()
    is_leaf = (np.bincount(nodes, minlength=len(is_known)) == 1) & ~is_known
    has_stem = np.bincount(nodes, ~is_leaf[others], len(is_known)) > 0
    hosts, follows = np.arange(len(is_known)), is_leaf[nodes] & ~is_leaf[others] & has_stem[others]
    hosts[nodes[follows]] = others[follows]
    return hosts


def _closest(edges: Edges, is_left_out: NDArray[np.bool_]) -> tuple[Labels, Labels]:
    """Those nodes, each with the other that it has its heaviest positive weight to, among those not left out."""
    edges = edges.where((is_left_out[edges.sources] != is_left_out[edges.targets]) & (edges.weights > 0))
    edges = edges.where(np.argsort(-edges.weights, kind="stable"))
    ends = np.array([edges.sources, edges.targets])
    nodes, others = np.where(is_left_out[edges.sources], ends, ends[::-1])
    firsts = np.unique_all(nodes).indices
    return nodes[firsts], others[firsts]


def dyads_of(edges: Edges, reads_weights: bool, known_nodes: Ints) -> Dyads:
    """The two directions add up, so a mutual tie is a heavier one. As two ties it would be counted twice."""
    edges, nodes = edges.where(edges.sources != edges.targets), edges.node_count
    ties = graded_ties(edges) if reads_weights else edges._replace(weights=np.ones(len(edges.weights)))
    pairs = sparse.coo_array((ties.weights, np.sort([ties.sources, ties.targets], axis=0)), shape=(nodes, nodes))
    pairs.sum_duplicates()
    ends, is_known = np.array(pairs.coords, np.int64), np.isin(np.arange(nodes), known_nodes)
    # A lone enemy is no reason to be in a community.
    places = np.flatnonzero((pairs.data >= 0) | (np.bincount(ends.ravel())[ends] > 1).all(axis=0))
    hosts = _hosts(ends[:, places], is_known)
    is_left_out = ~(np.isin(np.arange(nodes), ends[:, places]) | is_known)
    weak, partners = _closest(edges, is_left_out)
    hosts[weak] = hosts[partners]
    places = places[(hosts[ends[:, places]] == ends[:, places]).all(axis=0)]
    ends, classes = ends[:, places], graded(pairs.data[places]).classes
    upper, totals = sparse.csr_array((classes + 1, ends), shape=(nodes, nodes)), np.bincount(classes)
    both = sparse.csr_array(upper + upper.T)
    rows = both.indptr.astype(np.int64), both.indices.astype(np.int32), (both.data - 1).astype(np.int8)
    squares = np.array([np.square(np.bincount(ends[:, classes == kind].ravel())).sum() for kind in range(len(totals))])
    return Dyads(
        *rows,
        totals.astype(np.float64),
        squares.astype(np.float64),
        mid_shares(totals),
        ties is not edges and reads_weights,
        hosts,
    )
