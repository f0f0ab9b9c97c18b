"""The pairs of nodes of which nobody knows whether they are tied."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Labels


class Unknown(NamedTuple):
    """Some pairs are listed, and others follow from `rows`. None is both, and none is an edge."""

    sources: Labels
    targets: Labels
    """Distinct, in order and without loops. An undirected pair has source < target."""
    rows: Labels
    """The *silent* nodes, in order, whose own reports are missing.

    Every pair from one of them is unknown. An undirected pair needs only one report, so it takes two of them.
    """

    def pair_count(self, node_count: int, directed: bool) -> int:
        silent = len(self.rows)
        return len(self.sources) + (silent * (node_count - 1) if directed else silent * (silent - 1) // 2)

    def known_pairs(self, node_count: int, directed: bool) -> int:
        """Of two different nodes."""
        return node_count * (node_count - 1) // (1 if directed else 2) - self.pair_count(node_count, directed)

    def in_rows(self, sources: NDArray[Any], targets: NDArray[Any], directed: bool) -> NDArray[np.bool_]:
        from_silent = np.isin(sources, self.rows)
        return from_silent if directed else from_silent & np.isin(targets, self.rows)

    def covers(self, sources: NDArray[Any], targets: NDArray[Any], directed: bool) -> NDArray[np.bool_]:
        if not directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        is_listed = np.isin(_keys(sources, targets), _keys(self.sources, self.targets))
        return is_listed | self.in_rows(sources, targets, directed)

    def with_pairs(self, sources: NDArray[Any], targets: NDArray[Any]) -> "Unknown":
        keys = np.union1d(_keys(self.sources, self.targets), _keys(sources, targets))
        return Unknown((keys >> 32).astype(np.int32), keys.astype(np.int32), self.rows)

    def listed(self, node_count: int, directed: bool) -> "Unknown":
        """The same pairs, all of them listed."""
        partners = np.arange(node_count, dtype=np.int32) if directed else self.rows
        sources, targets = np.repeat(self.rows, len(partners)), np.tile(partners, len(self.rows))
        kept = sources != targets if directed else sources < targets
        return self.with_pairs(sources[kept], targets[kept])._replace(rows=self.rows[:0])

    def equals(self, other: "Unknown") -> bool:
        return all(map(np.array_equal, self, other))


ALL_KNOWN = Unknown(*np.zeros((3, 0), np.int32))


def _keys(sources: NDArray[Any], targets: NDArray[Any]) -> NDArray[np.int64]:
    return np.asarray(sources.astype(np.int64) << 32 | targets)
