"""Which kind of structure a partition shows, judged by where the nodes and ties are."""

from typing import Literal

import numpy as np

from sampler.arrays import Labels
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.state.blocks import blocks_where
from sampler.state.graph import adjacency
from sampler.state.labels import indicator

Finding = Literal["none", "communities", "roles", "both", "opposite sides"]

_MINOR_SHARE = 0.2


def community_share(model: Model, labels: Labels) -> float:
    """The share of the network that lies in communities: the mean of the shares of nodes and of ties.

    A block *crosses* if it is denser than the inside of either of its clusters, and a community is a cluster with
    only a minor share of its ties in such blocks. Clusters with no tie are left out.
    """
    members, graph = indicator(labels), model.graph
    blocks = (members @ adjacency(graph) @ members.T).tocoo()
    rows, columns, weights, sizes = blocks.row, blocks.col, blocks.data, np.bincount(labels).astype(float)
    sent, received = (np.bincount(side, weights, len(sizes)) for side in (rows, columns))
    if model.prior.degree_corrected:
        densities = weights / (sent[rows] * received[columns])
    elif graph.marks.silent_count or len(graph.marks.gaps):
        pairs = blocks_where(Partition(model, labels).state, (rows, columns)).pairs
        densities = weights / (pairs * (1 + (rows == columns) * (not graph.directed)))
    else:
        densities = weights / (sizes[rows] * (sizes[columns] - (rows == columns)))
    inside = np.bincount(rows, densities * (rows == columns), len(sizes))
    crosses = (rows != columns) & (densities >= np.minimum(inside[rows], inside[columns]))
    crossing = sum(np.bincount(side, weights * crosses, len(sizes)) for side in (rows, columns))
    ties = sent + received
    is_community = crossing < _MINOR_SHARE * ties
    return float(sizes[is_community].sum() / sizes[ties > 0].sum() + ties[is_community].sum() / ties.sum()) / 2


def _is_denser_between(model: Model, labels: Labels) -> bool:
    """Over all the blocks together, and relative to the degrees if those are corrected for."""
    graph, ties = model.graph, adjacency(model.graph).tocoo()
    sizes = np.bincount(labels, graph.out_degrees + graph.in_degrees if model.prior.degree_corrected else None)
    return bool(ties.data[labels[ties.row] == labels[ties.col]].sum() / ties.sum() < ((sizes / sizes.sum()) ** 2).sum())


def finding_of(model: Model, labels: Labels) -> Finding:
    """A constraint names the kind that it asks for, unless the ties plainly say otherwise."""
    sizes, is_scf = np.bincount(labels), lies_above(model, inside=True)
    # Lone nodes beside one cluster divide nothing.
    if len(sizes) == 1 or not len(model.graph.neighbours) or (is_scf and np.count_nonzero(sizes > 1) < 2):
        return "none"
    if is_constrained(model) and _is_denser_between(model, labels) != is_scf:
        return "communities" if is_scf else "opposite sides"
    share = community_share(model, labels)
    return "communities" if share >= 1 - _MINOR_SHARE else "roles" if share <= _MINOR_SHARE else "both"
