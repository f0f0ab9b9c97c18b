"""The merge tree as lines: a row for each cluster of the estimate, joined from left to right down to one."""

import math
from typing import NamedTuple

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import ClusterRow, cluster_rows
from scf_explorer.drawing.tree import limbs_of


class Line(NamedTuple):
    """A cluster's life, and then its step to the one that it joins. Across runs from 0 to 1, and down is in rows."""

    start: float
    stop: float
    row: float
    joins_row: float
    cluster: int | None
    """The shown cluster that it lies in, or None if it is coarser than those."""


class Dendrogram(NamedTuple):
    leaves: Arrangement
    """The estimate or, if that has too many clusters, the finest level that fits."""
    rows: list[ClusterRow]
    clusters: list[int]
    """The shown cluster of each row."""
    numbers: list[str]
    """Those clusters' numbers, or blanks if a row holds several."""
    lines: list[Line]
    ticks: dict[int, float]
    """Where to cut for some of the levels."""
    cut: float | None
    """Where the level that is shown cuts it."""


def dendrogram(shown: Arrangement, most_rows: int) -> Dendrogram:
    leaves, shown = shown.finest, shown.steady
    if len(leaves.sizes) > most_rows:
        leaves = Arrangement(leaves.run.seen(level=most_rows, colours=leaves.colours, colours_beside=None))
    count, level = len(leaves.sizes), len(shown.sizes)

    def across(clusters: float) -> float:
        """The last few merges matter most, so they get most of the room."""
        return math.log((count + 1.5) / (clusters + 1)) / math.log((count + 1.5) / 1.5)

    described = cluster_rows(leaves)
    rows = [described[cluster] for cluster in leaves.cluster_order]
    clusters = [int(np.bincount(shown.labels[row.members]).argmax()) for row in rows]
    lines = [
        Line(
            across(limb.made_at + 0.5),
            across(limb.merged_at + 0.5),
            limb.row,
            limb.joins_row,
            clusters[limb.first_row] if limb.made_at >= min(level, count) else None,
        )
        for limb in limbs_of(leaves.merges, leaves.cluster_order)
    ]
    ticks = {tick: across(tick) for tick in (1, 2, 3, 5, 10, 20, 50, 100) if tick == 1 or 1.3 * tick <= count}
    numbers = [str(cluster) if level <= count else "" for cluster in clusters]
    return Dendrogram(leaves, rows, clusters, numbers, lines, ticks, across(level) if level < count else None)
