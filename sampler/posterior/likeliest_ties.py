"""The absent ties with the highest chances, found without an N × N array.

Nodes that no state tells apart form a *class*, and only pairs of classes are ranked, so equal chances cost nothing.
The classes are taken a strip at a time. Ever tighter ceilings rule out a strip, a row of it or one pair, and only what
is left has its chance computed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from sampler.arrays import Floats, Ints
from sampler.posterior.tie_chances import TieChances
from sampler.state.graph import adjacency
from sampler.state.marks import unknown_of

_STRIP_CELLS, _NARROWEST_STRIP = 1 << 20, 16
_PAIRS_AT_ONCE = 2048
# A ceiling and a chance add the same terms in different orders.
_ROUNDING = 1 + 1e-9


class Ties(NamedTuple):
    sources: Ints
    targets: Ints
    chances: Floats


class _Classes:
    def __init__(self, chances: TieChances) -> None:
        graph = chances.graph
        self.directed, classes = graph.directed, np.zeros(graph.node_count, np.int64)
        unknown = unknown_of(graph.marks)
        classes[unknown.rows] = 1
        for state, _ in chances.states:
            for end in (state.sources, state.targets)[: 1 + graph.directed]:
                classes = np.unique_inverse(classes * graph.node_count + end.kinds).inverse_indices
        self.sizes, self._members = np.bincount(classes), np.argsort(classes, kind="stable")
        self._starts = np.cumsum(self.sizes) - self.sizes
        self.first, self.last = self._members[self._starts], self._members[self._starts + self.sizes - 1]
        self._is_silent = np.isin(self.first, unknown.rows)
        # An unknown pair is not known to be absent, so it is passed over as a tie is.
        ends = [adjacency(graph).nonzero(), unknown[:2], *[unknown[1::-1]] * (not graph.directed)]
        sources, targets = map(np.concatenate, zip(*ends, strict=True))
        self._tied_pairs = sources.astype(np.int64) * graph.node_count + targets
        ones, shape = np.ones(len(sources), np.int64), (len(self.sizes),) * 2
        self._ties = sparse.csr_array((ones, (classes[sources], classes[targets])), shape=shape)

    def absent(self, rows: Ints, columns: Ints) -> Ints:
        """How many ties each pair of classes lacks."""
        same = rows == columns
        ordered = self.sizes[rows] * (self.sizes[columns] - same) - self._ties[rows, columns]
        ordered *= ~(self._is_silent[rows] & (self.directed | self._is_silent[columns]))
        return np.asarray(ordered if self.directed else ordered // (1 + same))

    def absent_ties(self, pairs: Ties, count: int) -> Ties:
        """The first `count` absent ties of these pairs of classes."""
        node_count, widths = len(self._members), self.sizes[pairs.targets]
        # So many cells hold enough, even if every tie, loop and mirror image is among them.
        cells = np.minimum(self.sizes[pairs.sources] * widths, 2 * count + len(self._tied_pairs) + node_count)
        pair = np.repeat(np.arange(len(cells)), cells)
        down, across = np.divmod(np.arange(len(pair)) - (np.cumsum(cells) - cells)[pair], widths[pair])
        sources = self._members[self._starts[pairs.sources[pair]] + down]
        targets = self._members[self._starts[pairs.targets[pair]] + across]
        wanted = (sources != targets) & ~np.isin(sources * node_count + targets, self._tied_pairs)
        if not self.directed:
            wanted &= (pairs.sources != pairs.targets)[pair] | (sources < targets)
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        kept = np.flatnonzero(wanted)[:count]
        return Ties(sources[kept], targets[kept], pairs.chances[pair[kept]])


class _Strengths:
    """The mean over states of block strength × both propensities, among some nodes, as `sources @ towards(...)`."""

    def __init__(self, chances: TieChances, nodes: Ints) -> None:
        self._states, self._nodes = [state for state, _ in chances.states], nodes
        parts, self.highest = [], np.zeros(len(nodes))
        """For each target, no source has more."""
        for state, share in chances.states:
            labels, outward = state.labels[nodes], share * state.sources.propensities[state.sources.kinds[nodes]]
            parts.append(sparse.csr_array((outward, labels, np.arange(len(nodes) + 1))))
            keenest = np.zeros(len(state.blocks))
            np.maximum.at(keenest, labels, outward)
            by_cluster = (keenest[:, np.newaxis] * state.strengths[state.blocks]).max(axis=0)
            self.highest += by_cluster[labels] * state.targets.propensities[state.targets.kinds[nodes]]
        self.sources = sparse.csr_array(sparse.hstack(parts, format="csr"))
        """Nodes by the clusters of every state."""

    def towards(self, targets: Ints) -> Floats:
        """The clusters of every state by these targets."""
        nodes, parts = self._nodes[targets], []
        for state in self._states:
            inward = state.targets.propensities[state.targets.kinds[nodes]]
            parts.append(state.strengths[state.blocks.take(state.labels[nodes], axis=1)] * inward)
        return np.vstack(parts)


class _Search:
    def __init__(self, chances: TieChances, count: int) -> None:
        self._chances, self._count, self.classes = chances, count, _Classes(chances)
        self._strengths = _Strengths(chances, self.classes.first)
        self.best = Ties(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))
        """Pairs of classes, likeliest first: the fewest that lack `count` ties."""
        self._to_beat = 0.0

    def run(self) -> None:
        finished = np.zeros(len(self.classes.sizes), bool)
        for strip in self._strips():
            towards = self._strengths.towards(strip)
            rows = np.flatnonzero(self._may_enter(self._strengths.sources @ towards.max(axis=1)) & ~finished)
            strengths = self._strengths.sources[rows] @ towards
            open_pairs = self._may_enter(strengths)
            if not self.classes.directed:
                finished[strip] = True
                open_pairs &= ~finished[rows, np.newaxis] | (rows[:, np.newaxis] <= strip)
            down, across = np.nonzero(open_pairs)
            self._try_strongest_first(rows[down], strip[across], strengths[open_pairs])

    def _may_enter(self, strengths: Floats) -> NDArray[np.bool_]:
        return np.asarray(self._chances.ceiling(strengths) * _ROUNDING >= self._to_beat)

    def _strips(self) -> Iterator[Ints]:
        """The most promising first. Classes that are alike go together, which keeps the ceilings of rows low."""
        highest, width = self._strengths.highest, max(_STRIP_CELLS // max(self._strengths.sources.shape), 1)
        order = np.lexsort((-highest, self._chances.states[0][0].labels[self.classes.first]))
        strips = np.array_split(order, -(-len(order) // max(width, _NARROWEST_STRIP)))
        for strip in sorted(strips, key=lambda strip: -highest[strip].max()):
            if len(promising := strip[self._may_enter(highest[strip])]):
                yield promising

    def _try_strongest_first(self, rows: Ints, columns: Ints, strengths: Floats) -> None:
        waiting, step = np.argsort(-strengths), max(_PAIRS_AT_ONCE, self._count)
        for start in range(0, len(waiting), step):
            some = waiting[start : start + step]
            some = some[self._may_enter(strengths[some])]
            if not len(some):
                return
            some = some[self.classes.absent(rows[some], columns[some]) > 0]
            if len(some):
                self._admit(rows[some], columns[some])

    def _admit(self, rows: Ints, columns: Ints) -> None:
        tried = rows, columns, self._chances.of(self.classes.first[rows], self.classes.last[columns])
        rows, columns, chances = (np.concatenate(both) for both in zip(self.best, tried, strict=True))
        order = np.lexsort((columns, rows, -chances))
        lacking = np.cumsum(self.classes.absent(rows[order], columns[order]))
        kept = order[: np.searchsorted(lacking, self._count) + 1]
        self.best = Ties(rows[kept], columns[kept], chances[kept])
        if lacking[-1] >= self._count:
            self._to_beat = self.best.chances[-1]


def likeliest_absent_ties(chances: TieChances, count: int) -> Ties:
    """Likeliest first, and all of them if there are fewer. Loops are left out, and an undirected pair comes once."""
    count = min(count, chances.graph.node_count**2)
    search = _Search(chances, count)
    search.run()
    return search.classes.absent_ties(search.best, count)
