"""Whether clusters do no more than rank the nodes by degree.

A pair can be tied only once, which degree correction does not know. Where hubs would expect several ties with each
other, clusters by degree foretell the ties better than it does, even if the network has no other structure.
"""

from collections.abc import Sequence

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.state.graph import Graph, adjacency
from sampler.state.labels import indicator
from scf_explorer.choosing.row import Row

# Two ranks are a core and a periphery, which are roles.
_FEWEST_RANKS = 3
_CHANCE_ERRORS = 3.0


def has_saturated_hubs(graph: Graph) -> bool:
    """The ties are present or absent, yet two of the largest degrees would expect more than one between them."""
    ties = adjacency(graph)
    return bool(
        not graph.marks.has_values and ties.max() == 1 and ties.sum(axis=0).max() * ties.sum(axis=1).max() > ties.sum()
    )


def _falls_down_every_column(ties: Floats, pairs: Floats) -> bool:
    """No block is denser than one above it, beyond chance. The test is that of two proportions."""
    for rank in range(len(ties) - 1):
        upper_ties, upper_pairs, lower_ties, lower_pairs = ties[rank], pairs[rank], ties[rank + 1 :], pairs[rank + 1 :]
        all_pairs = upper_pairs + lower_pairs
        pooled = (upper_ties + lower_ties) / np.maximum(all_pairs, 1)
        excess = lower_ties * upper_pairs - upper_ties * lower_pairs
        if np.any(excess > _CHANCE_ERRORS * np.sqrt(pooled * (1 - pooled) * upper_pairs * lower_pairs * all_pairs)):
            return False
    return True


def is_ranking(graph: Graph, labels: Labels) -> bool:
    """A cluster of higher mean degree is tied at least as densely to every cluster, in both directions."""
    members, sizes = indicator(labels), np.bincount(labels).astype(float)
    ties, pairs = (members @ adjacency(graph) @ members.T).toarray(), np.outer(sizes, sizes) - np.diag(sizes)
    order = np.argsort(-(ties.sum(axis=0) + ties.sum(axis=1)) / sizes)
    times_counted = 1 + np.eye(len(sizes)) * (not graph.directed)
    ties, pairs = (counts[np.ix_(order, order)] / times_counted for counts in (ties, pairs))
    return _falls_down_every_column(ties, pairs) and _falls_down_every_column(ties.T, pairs.T)


def only_ranks_by_degree(leader: Row, forms: Sequence[Row]) -> bool:
    """Of the leading SBM. Its other form must agree, since that may have seen roles which the ranks hide."""
    graph = leader.run.model.graph
    if not has_saturated_hubs(graph) or leader.cluster_count < _FEWEST_RANKS:
        return False
    return all(is_ranking(graph, row.run.posterior.estimate) for row in forms)
