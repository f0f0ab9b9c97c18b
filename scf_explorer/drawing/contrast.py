"""One partition against another: the table of counts, the nodes that differ, and the ribbons between the two."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.lazy import lazy
from sampler.posterior.agreement import differing_nodes
from sampler.state.labels import canonical, indicator
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import cluster_rows, group_title
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import UNKNOWN, group_labels, group_names
from scf_explorer.fitting.partitions import labels_by_name

_GROUP_INK = "#9a9a9a"
_REORDERINGS = 4


class Parts(NamedTuple):
    """A partition, with a number, a name and a colour for each part. Known groups have "" for a number."""

    labels: Labels
    numbers: list[str]
    names: list[str]
    inks: list[str]
    colours: Labels | None = None
    """Clusters' palette indices."""


class Bar(NamedTuple):
    """A part's place at one end of the ribbons, in shares of the height from the top."""

    part: int
    top: float
    bottom: float
    size: int


class Ribbon(NamedTuple):
    source: int
    target: int
    size: int
    tops: tuple[float, float]
    height: float


class Flow(NamedTuple):
    bars: tuple[list[Bar], list[Bar]]
    ribbons: list[Ribbon]
    """The thinnest first, so that they lie beneath."""


def clusters_as_parts(shown: Arrangement) -> Parts:
    rows = cluster_rows(shown)
    numbers, names = [str(row.cluster) for row in rows], [row.name for row in rows]
    return Parts(shown.labels, numbers, names, [row.colour for row in rows], shown.cluster_colours)


def with_room(bars: list[Bar], line: float) -> list[Bar]:
    """Those whose names would not run into a larger one's."""
    named: list[Bar] = []
    for bar in sorted(bars, key=lambda bar: -bar.size):
        if all(abs(bar.top + bar.bottom - other.top - other.bottom) / 2 >= line for other in named):
            named.append(bar)
    return named


def _middles(counts: sparse.csr_array, order: Ints) -> Floats:
    """Where each row's ribbons end, among columns in this order. Squares keep strays from moving it."""
    heavy, places = counts.power(2), np.argsort(order)
    return np.asarray(heavy @ places / np.maximum(heavy.sum(axis=1), 1))


@dataclass(frozen=True, eq=False)
class Contrast:
    """Nodes that are `UNKNOWN` in the other partition are left out."""

    shown: Arrangement
    other: Parts
    other_order: Ints | None = None
    """The other's parts as its own pictures have them, if it has any."""
    grouping: str = ""
    """The other's name, if it is a known grouping."""

    @classmethod
    def with_run(cls, shown: Arrangement, other: Arrangement) -> "Contrast":
        labels = labels_by_name(shown.network, other.network, other.labels)
        if labels.max() == UNKNOWN:
            raise InputError("the two runs have no node in common")
        return cls(shown, clusters_as_parts(other)._replace(labels=labels), other.cluster_order)

    @classmethod
    def with_grouping(cls, shown: Arrangement, grouping: str) -> "Contrast":
        names = [group_title(grouping, group) for group in group_names(shown.network, grouping)]
        return cls(
            shown,
            Parts(group_labels(shown.network, grouping), [""] * len(names), names, [_GROUP_INK] * len(names)),
            None,
            grouping,
        )

    @lazy
    def own(self) -> Parts:
        return clusters_as_parts(self.shown)

    @lazy
    def compared(self) -> Ints:
        """The nodes that both partitions place."""
        return np.flatnonzero(self.other.labels != UNKNOWN)

    @lazy
    def counts(self) -> sparse.csr_array:
        """Own clusters by the other's parts."""
        ones, others = (indicator(parts.labels[self.compared]) for parts in (self.own, self.other))
        counts = sparse.csr_array(ones @ others.T, dtype=np.int64)
        counts.resize(len(self.own.names), len(self.other.names))
        return counts

    @lazy
    def differing(self) -> Ints:
        """The fewest nodes that must move to turn one into the other. They are the same from either side."""
        both = (canonical(labels[self.compared]) for labels in (self.shown.labels, self.other.labels))
        return np.asarray(self.compared[differing_nodes(*sorted(both, key=lambda labels: labels.tobytes()))])

    @lazy
    def orders(self) -> tuple[Ints, Ints]:
        """The parts that have nodes, from the top: first as in the matrix, then moved so that ribbons cross little."""
        counts, across = self.counts, sparse.csr_array(self.counts.T)
        rows = self.shown.cluster_order
        columns = np.arange(counts.shape[1]) if self.other_order is None else self.other_order
        for _ in range(_REORDERINGS):
            columns = columns[np.argsort(_middles(across, rows)[columns], kind="stable")]
            rows = rows[np.argsort(_middles(counts, columns)[rows], kind="stable")]
        return rows[counts.sum(axis=1)[rows] > 0], columns[counts.sum(axis=0)[columns] > 0]

    def flow(self, line: float) -> Flow:
        """`line` is the share of the height that a name needs. Small parts are given that much, if there is room."""
        cells = self.counts[self.orders[0]][:, self.orders[1]].tocoo()
        sizes = [np.bincount(ends, cells.data) for ends in (cells.row, cells.col)]
        most = max(map(len, sizes))
        gap, least = min(0.25 * line, 0.2 / most), line if most * line <= 0.9 else 0.0
        units = np.linspace(0.01, 1, 100)[:, np.newaxis] / len(self.compared)
        needed = np.max([np.maximum(units * part + gap, least).sum(axis=1) for part in sizes], axis=0)
        unit = float(units[max(int(np.count_nonzero(needed <= 1)) - 1, 0), 0])
        bars, tops = [], []
        for order, part, (ends, far) in zip(
            self.orders, sizes, ((cells.row, cells.col), (cells.col, cells.row)), strict=True
        ):
            slots = np.maximum(unit * part + gap, least)
            slots += (1 - slots.sum()) / len(slots)
            starts = np.cumsum(slots) - (slots + unit * part) / 2
            fields = (order, starts, starts + unit * part, part.astype(int))
            bars.append([Bar(*bar) for bar in zip(*(field.tolist() for field in fields), strict=True)])
            stacked, above = np.lexsort((far, ends)), np.empty(len(ends))
            above[stacked] = np.cumsum(cells.data[stacked]) - cells.data[stacked]
            tops.append((starts[ends] + unit * (above - (np.cumsum(part) - part)[ends])).tolist())
        sources, targets = self.orders[0][cells.row].tolist(), self.orders[1][cells.col].tolist()
        found = zip(sources, targets, cells.data.tolist(), zip(*tops, strict=True), strict=True)
        ribbons = [Ribbon(source, target, size, ends, unit * size) for source, target, size, ends in found]
        return Flow((bars[0], bars[1]), sorted(ribbons, key=lambda ribbon: ribbon.size))
