"""Which kind of structure a partition shows, judged by where the nodes and ties are."""

from typing import Literal

import numpy as np

from sampler.arrays import Labels
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.model import Model
from sampler.posterior.compare import indicator
from sampler.state.graph import adjacency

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
    else:
        densities = weights / (sizes[rows] * (sizes[columns] - (rows == columns)))
    inside = np.bincount(rows, densities * (rows == columns), len(sizes))
    crosses = (rows != columns) & (densities >= np.minimum(inside[rows], inside[columns]))
    crossing = sum(np.bincount(side, weights * crosses, len(sizes)) for side in (rows, columns))
    ties = sent + received
    is_community = crossing < _MINOR_SHARE * ties
    return float(sizes[is_community].sum() / sizes[ties > 0].sum() + ties[is_community].sum() / ties.sum()) / 2


def finding_of(model: Model, labels: Labels) -> Finding:
    """Only the SBM is free to choose, so only its kind is measured."""
    sizes = np.bincount(labels)
    if len(sizes) == 1 or not len(model.graph.neighbours):
        return "none"
    if lies_above(model, inside=True):
        # Lone nodes beside one cluster divide nothing.
        return "communities" if np.count_nonzero(sizes > 1) > 1 else "none"
    if is_constrained(model):
        return "opposite sides"
    share = community_share(model, labels)
    return "communities" if share >= 1 - _MINOR_SHARE else "roles" if share <= _MINOR_SHARE else "both"
