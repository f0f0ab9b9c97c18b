"""The merge tree as a picture needs it: put in order, and cut into branches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sampler.arrays import Ints, Labels
from sampler.posterior.merges import Merge


class Limb(NamedTuple):
    """A cluster, from the level at which it is made to that at which it is merged. Levels count clusters."""

    first_row: int
    last_row: int
    row: float
    made_at: int
    merged_at: int
    joins_row: float
    """The row of the cluster that it is merged into."""


def leaf_order(merges: Sequence[Merge], ranks: Labels | Ints) -> Ints:
    """The clusters, with each branch in one stretch. Of two branches, that with the lowest rank comes first."""
    branches = {cluster: (rank, [cluster]) for cluster, rank in enumerate(ranks.tolist())}
    for kept, absorbed in merges:
        (rank, first), (_, second) = sorted((branches[kept], branches.pop(absorbed)), key=lambda branch: branch[0])
        first.extend(second)
        branches[kept] = (rank, first)
    return np.array([cluster for _, clusters in branches.values() for cluster in clusters])


def branches_of(merges: Sequence[Merge], most: int) -> list[list[int]]:
    """The largest branches that have at most `most` clusters."""
    growing = {cluster: [cluster] for cluster in range(len(merges) + 1)}
    whole = []
    for kept, absorbed in merges:
        parts = [growing.pop(cluster) for cluster in (kept, absorbed) if cluster in growing]
        if len(parts) == 2 and sum(map(len, parts)) <= most:
            growing[kept] = parts[0] + parts[1]
        else:
            whole += parts
    return whole + list(growing.values())


def limbs_of(merges: Sequence[Merge], order: Ints) -> list[Limb]:
    """A dendrogram whose rows are the clusters in `order`. The last limb is its root, which is merged at level 0."""
    count = len(order)
    growing = {cluster: (row, row, float(row), count) for row, cluster in enumerate(order.tolist())}
    limbs = []
    for level, (kept, absorbed) in zip(range(count - 1, 0, -1), merges, strict=True):
        upper, lower = sorted((growing[kept], growing.pop(absorbed)))
        middle = (upper[2] + lower[2]) / 2
        limbs += [Limb(*part, level, middle) for part in (upper, lower)]
        growing[kept] = (upper[0], lower[1], middle, level)
    return limbs + [Limb(*root, 0, root[2]) for root in growing.values()]
