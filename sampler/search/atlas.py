"""The summits that a search has seen, and the jumps between them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import minimum_spanning_tree

from sampler.arrays import Floats, Labels
from sampler.search.hopping import Summit
from sampler.state.graph import Graph
from sampler.state.jumps import MOST_OWN_CLUSTERS, NO_JUMPS, Jumps
from sampler.state.labels import cells_of

MOST_JUMPS, MOST_JUMPING_NODES = 1500, 100
# A chain all but never visits a summit this far below the highest.
_DEPTH_NATS = 14.0
_JOINED_SUMMITS, _TREES, _PROBES_EACH = 250, 2, 8
_START_DEPTH_NATS = 6.0
_FAVOUR_NATS, _MOST_FAVOURED_RISE = 2.5, 3.0


class _Link(NamedTuple):
    floor: float
    """The height of its lower end."""
    rise: float
    """From its first side to its second."""


def _numbered_afresh(places: Labels) -> list[int]:
    """Own clusters become −1, −2 and so on, in order of first appearance."""
    numbers: dict[int, int] = {}
    return [place if place >= 0 else numbers.setdefault(place, -1 - len(numbers)) for place in places.tolist()]


def difference(graph: Graph, one: Labels, two: Labels) -> tuple[list[int], list[int], list[int]]:
    """The fewest nodes that must move, and their places on each side. Places are busy nodes, which stray least."""
    rows, columns = int(one.max()) + 1, int(two.max()) + 1
    overlaps = np.bincount(cells_of(one, two), minlength=rows * columns).reshape(rows, columns)
    matched, matches = linear_sum_assignment(overlaps, maximize=True)
    partners = np.full(rows, -1)
    partners[matched] = matches
    staying, moving = np.flatnonzero(partners[one] == two), np.flatnonzero(partners[one] != two)
    staying = staying[np.argsort(-(graph.out_degrees + graph.in_degrees)[staying], kind="stable")]
    anchors = staying[np.unique(one[staying], return_index=True)[1]]
    sides = []
    for labels, count in ((one, rows), (two, columns)):
        places = -1 - np.arange(count, dtype=np.int32)
        places[labels[anchors]] = anchors
        sides.append(_numbered_afresh(places[labels[moving]]))
    return moving.tolist(), sides[0], sides[1]


def _distances(summits: list[Summit]) -> Floats:
    """How many of a sample of pairs, each together in some summit, two summits treat differently."""
    labels, rng = np.array([summit.labels for summit in summits]), np.random.default_rng(0)
    together = []
    for row in rng.integers(len(labels), size=_PROBES_EACH):
        order = np.lexsort((rng.random(labels.shape[1]), labels[row]))
        together.append(labels[:, order[1:]] == labels[:, order[:-1]])
    signs = np.where(np.hstack(together), 1, -1).astype(np.float32)
    return np.asarray((signs.shape[1] - signs @ signs.T) / 2, np.float64)


@dataclass
class Atlas:
    summits: dict[bytes, Summit] = field(default_factory=dict)
    links: dict[bytes, _Link] = field(default_factory=dict)
    """By the bytes of a jump's rows: a node and its two places."""
    top: float = -np.inf

    def add(self, summit: Summit) -> None:
        self.top = max(self.top, summit.height)
        if summit.height > self.top - _DEPTH_NATS:
            self.summits[summit.labels.tobytes()] = summit

    def link(self, graph: Graph, one: Summit, two: Summit) -> None:
        if (floor := min(one.height, two.height)) < self.top - _DEPTH_NATS:
            return
        nodes, *sides = difference(graph, one.labels, two.labels)
        # Gibbs moves one node well enough, unless that changes K.
        is_needed = len(nodes) > 1 or min(sides[0] + sides[1], default=0) < 0
        if is_needed and len(nodes) <= MOST_JUMPING_NODES and min(sides[0] + sides[1]) >= -MOST_OWN_CLUSTERS:
            sign = 1 if sides[0] < sides[1] else -1
            key = np.array([nodes, *sides[::sign]], np.int32).T.tobytes()
            self._keep(key, _Link(floor, sign * (two.height - one.height)))

    def _keep(self, key: bytes, link: _Link) -> None:
        self.links[key] = max(link, self.links.get(key, link))

    def absorb(self, other: "Atlas") -> None:
        for summit in other.summits.values():
            self.add(summit)
        for key, link in other.links.items():
            self._keep(key, link)

    def useful_links(self, depth: float = _DEPTH_NATS) -> list[bytes]:
        """Highest first."""
        useful = (key for key, link in self.links.items() if link.floor > self.top - depth)
        return sorted(useful, key=lambda key: -self.links[key].floor)[:MOST_JUMPS]

    def _highest(self, depth: float) -> list[Summit]:
        near_top = (summit for summit in self.summits.values() if summit.height > self.top - depth)
        return sorted(near_top, key=lambda summit: -summit.height)[:_JOINED_SUMMITS]

    def far_apart(self, most: int) -> Iterator[Summit]:
        """The highest summit, and then high ones, each as far as can be from those before it."""
        if summits := self._highest(_START_DEPTH_NATS):
            distances, chosen = _distances(summits), [0]
            while len(chosen) < min(most, len(summits)):
                chosen.append(int(distances[chosen].min(axis=0).argmax()))
            yield from (summits[index] for index in chosen)

    def join_up(self, graph: Graph) -> None:
        """Add the shortest links that join all the high summits, which no hop may have done."""
        if summits := self._highest(_DEPTH_NATS):
            lengths = np.triu(_distances(summits) + 1, 1)
            for _ in range(_TREES):
                ends = minimum_spanning_tree(lengths).nonzero()
                lengths[ends] = 0
                for one, two in zip(*ends, strict=True):
                    self.link(graph, summits[one], summits[two])

    def jumps(self) -> Jumps:
        if not (keys := self.useful_links()):
            return NO_JUMPS
        rows = np.frombuffer(b"".join(keys), np.int32).reshape(-1, 3)
        starts = np.cumsum([0, *map(len, keys)]) // rows[0].nbytes
        rises = np.outer([self.links[key].rise for key in keys], [1, -1])
        weights = np.exp(np.minimum(rises, _MOST_FAVOURED_RISE) / _FAVOUR_NATS)
        # A state is seldom on a side of a long jump, so the chance must be taken when it comes.
        weights *= np.diff(starts)[:, np.newaxis]
        return Jumps(starts, rows[:, 0].copy(), rows[:, 1:].copy(), weights)
