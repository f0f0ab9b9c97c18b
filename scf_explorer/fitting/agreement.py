"""How two groupings of one network's nodes agree."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.posterior.agreement import adjusted_rand, ami, differing_nodes, nmi, purity
from sampler.state.labels import canonical
from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network

UNKNOWN = -1


class Agreement(NamedTuple):
    """How alike two partitions are, as `Run.compare` gives it. All scores are 1 where they are the same."""

    nmi: float
    """Mutual information, over the mean of the two entropies."""
    adjusted_rand: float
    """The share of pairs treated alike, scaled so that chance gives 0."""
    differing: list[Hashable]
    """The fewest nodes that must move to turn one grouping into the other."""
    ami: float
    """Mutual information, scaled so that chance gives 0. Unlike the NMI, it does not favour many clusters."""
    purity: float
    """The share of nodes that are in their cluster's main group of the other partition."""


def _numbered(network: Network, grouping: str) -> tuple[list[str], Labels]:
    if grouping not in network.groupings:
        known = ", ".join(network.groupings) or "none"
        raise InputError(f"{network.name} has no known grouping called {grouping!r}; it has {known}")
    return network.numbered_groups[grouping]


def group_names(network: Network, grouping: str) -> list[str]:
    """The groups of a known grouping, in order of first appearance."""
    return list(_numbered(network, grouping)[0])


def group_labels(network: Network, grouping: str) -> Labels:
    """Each node's place in `group_names`, or `UNKNOWN`."""
    return _numbered(network, grouping)[1].copy()


def agreement(network: Network, labels: Labels, other: Labels) -> Agreement:
    """Nodes that are `UNKNOWN` in `other` are left out."""
    known = np.flatnonzero(other != UNKNOWN)
    if not len(known):
        raise InputError("the two groupings have no node in common")
    first, second = canonical(labels[known]), canonical(other[known])
    differing = [network.nodes[node] for node in known[differing_nodes(first, second)]]
    return Agreement(
        nmi(first, second), adjusted_rand(first, second), differing, ami(first, second), purity(first, second)
    )
