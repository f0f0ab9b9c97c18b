"""The merge tree: join a partition's clusters two at a time, down to one.

A merge names each of its two sides by the first cluster of the partition in it.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Ints, Labels
from sampler.jit.compiled import entry
from sampler.jit.numba_internals import by_reference
from sampler.model.constraint import lies_above
from sampler.model.known import without_known
from sampler.model.model import Model
from sampler.model.score import merge_gain
from sampler.partition import Partition
from sampler.state.graph import symmetric_adjacency
from sampler.state.labels import canonical, indicator, main_overlaps
from sampler.state.state import State

Merge = tuple[int, int]

# Trying every pair costs O(K³) for each merge. Above this K, merges are made in rounds, among likely pairs.
_EVERY_PAIR_UP_TO = 64
_LIKELY_PARTNERS = 4
_SHARE_PER_ROUND = 0.15
# A detached cluster is a stray once its degree is under this share of the mean cluster's.
_STRAY_SHARE = 0.1
_LEAST_RATIO = 1e-30


def with_any_count(model: Model) -> Model:
    """A level may have fewer clusters than the chains were held to, and must not be padded with empty ones."""
    return without_known(model)._replace(prior=model.prior._replace(min_clusters=1))


def groups_after(merges: Sequence[Merge], count: int) -> Labels:
    """Where each of `count` clusters is after these merges, with groups numbered by their first clusters."""
    groups = np.arange(count)
    for kept, absorbed in reversed(merges):
        groups[absorbed] = groups[kept]
    return canonical(groups)


def carried_over(merges: Sequence[Merge], source: Labels, labels: Labels) -> list[Merge]:
    """The tree of `source`, for a partition like it. Clusters that lie mostly in one of its own are merged first."""
    first_in: dict[int, int] = {}
    carried = []

    def add(cluster: int, home: int) -> None:
        if (first := first_in.setdefault(home, cluster)) != cluster:
            carried.append((min(first, cluster), max(first, cluster)))
            first_in[home] = min(first, cluster)

    for cluster, home in enumerate(main_overlaps(labels, source).tolist()):
        add(cluster, home)
    for kept, absorbed in merges:
        if absorbed in first_in:
            add(first_in.pop(absorbed), kept)
    return carried


def _least(values: Floats, among: NDArray[np.bool_]) -> int:
    return int(np.where(among, values, np.inf).argmin())


class _Merging:
    """Clusters that are being merged by their ties, taken in both directions together."""

    def __init__(self, model: Model, labels: Labels, homes: Labels) -> None:
        members = indicator(labels)
        self.weights = (members @ symmetric_adjacency(model.graph) @ members.T).toarray()
        np.fill_diagonal(self.weights, 0.0)
        self.sizes, self.outer = np.bincount(labels), self.weights.sum(axis=1)
        self.degrees = members @ (model.graph.out_degrees + model.graph.in_degrees)
        self.left = np.ones(len(self.sizes), bool)
        # A merged cluster's ratio is a mean of its parts', so a cluster's best never rises, and an old one bounds it.
        self.bounds = np.full(len(self.sizes), np.inf)
        self.homes: Labels | None = homes
        """Until each of these is one cluster, only clusters of one home are merged."""

    def _closest(self) -> Merge:
        """The pair with the highest y_kl / (κ_k κ_l)."""
        while True:
            one = int(self.bounds.argmax())
            ratios = self.weights[one] / np.maximum(self.degrees[one] * self.degrees, 1.0)
            if self.homes is not None:
                ratios = (ratios + _LEAST_RATIO) * (self.left & (self.homes == self.homes[one]))
                ratios[one] = 0.0
            self.bounds[one] = ratios.max()
            if self.bounds[one] >= self.bounds.max():
                return one, int(ratios.argmax())

    def next_pair(self) -> Merge:
        if self.homes is not None:
            if np.count_nonzero(self.left) > self.homes.max() + 1:
                return self._closest()
            self.homes, self.bounds = None, np.where(self.outer > 0, np.inf, 0.0)
        # A cluster with no tie to another would outlast them all, and leave no level for the main division.
        detached = self.left & (self.outer == 0)
        lightest = _least(self.degrees, detached)
        is_stray = detached.any() and self.degrees[lightest] < _STRAY_SHARE * self.degrees[self.left].mean()
        if self.outer.any() and not is_stray:
            return self._closest()
        others = self.left & (np.arange(len(self.left)) != lightest)
        return lightest, _least(self.degrees / self.sizes if is_stray else self.degrees, others)

    def join(self, kept: int, absorbed: int) -> None:
        weights = self.weights
        weights[kept] += weights[absorbed]
        weights[:, kept] = weights[kept]
        weights[kept, kept] = weights[absorbed] = weights[:, absorbed] = 0.0
        self.sizes[kept] += self.sizes[absorbed]
        self.degrees[kept] += self.degrees[absorbed]
        self.outer[kept], self.bounds[kept] = weights[kept].sum(), self.bounds[[kept, absorbed]].max()
        self.outer[absorbed] = self.bounds[absorbed] = self.left[absorbed] = 0


def _by_ties(model: Model, labels: Labels, homes: Labels) -> Iterator[Merge]:
    merging = _Merging(model, labels, homes)
    for _ in range(int(labels.max())):
        kept, absorbed = sorted(merging.next_pair())
        merging.join(kept, absorbed)
        yield kept, absorbed


@entry
def _fill_gains(arrays: tuple[State, Model], pairs: Ints, gains: Floats) -> None:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for index in range(len(pairs)):
        gains[index] = merge_gain(state, model, pairs[index, 0], pairs[index, 1])


def _likely_pairs(partition: Partition) -> Ints:
    """Each cluster with those whose ties go to the same clusters as its own, and with the next in mean degree."""
    weights, state = partition.state.weights, partition.state
    profiles = np.sqrt(np.hstack([weights, weights.T]) if state.graph.directed else weights, dtype=np.float32)
    profiles /= np.maximum(np.linalg.norm(profiles, axis=1, keepdims=True), 1e-9)
    likeness = profiles @ profiles.T
    np.fill_diagonal(likeness, -1.0)
    partners = np.argpartition(likeness, -_LIKELY_PARTNERS, axis=1)[:, -_LIKELY_PARTNERS:]
    by_degree = np.argsort((state.out_degrees + state.in_degrees) / state.sizes, kind="stable")
    firsts = np.append(np.repeat(np.arange(len(weights)), _LIKELY_PARTNERS), by_degree[:-1])
    return np.unique(np.sort(np.column_stack([firsts, np.append(partners, by_degree[1:])])), axis=0)


def _best_merges(partition: Partition) -> list[Merge]:
    """The best merge or, among many clusters, a round of the best that have no cluster in common."""
    count = partition.cluster_count
    few = count <= _EVERY_PAIR_UP_TO
    pairs = np.column_stack(np.triu_indices(count, 1)) if few else _likely_pairs(partition)
    gains = np.empty(len(pairs))
    _fill_gains((partition.state, partition.model), np.ascontiguousarray(pairs, np.int64), gains)
    merges, taken = [], set[int]()
    wanted = 1 if few else min(int(_SHARE_PER_ROUND * count), count - _EVERY_PAIR_UP_TO)
    for one, two in pairs[np.argsort(-gains, kind="stable")].tolist():
        if taken.isdisjoint((one, two)):
            taken.update((one, two))
            merges.append((one, two))
            if len(merges) == wanted:
                break
    return merges


def _by_gain(model: Model, labels: Labels) -> Iterator[Merge]:
    """Join the pair that leaves the highest P_SBM. Learned priors are fitted to each level in turn."""
    names = np.arange(int(labels.max()) + 1)
    while len(names) > 1:
        merges = _best_merges(Partition(with_any_count(model), labels))
        yield from ((int(names[one]), int(names[two])) for one, two in merges)
        labels, names = groups_after(merges, len(names))[labels], np.delete(names, [two for _, two in merges])


def merge_tree(model: Model, labels: Labels, homes: Labels | None = None) -> list[Merge]:
    """Under the SCF clusters join those that they are tied to, and otherwise those that they resemble.

    None may be empty. `homes` gives each its community, and those are then a level.
    """
    if not lies_above(model, inside=True):
        return list(_by_gain(model, labels))
    return list(_by_ties(model, labels, np.arange(labels.max() + 1, dtype=np.int32) if homes is None else homes))
