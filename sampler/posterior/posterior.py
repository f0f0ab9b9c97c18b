"""What one or more chains say together. Each result is computed when first asked for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.chain.snapshot import Snapshot, Summary
from sampler.chain.tally import CLUSTERS, NUMBERS, thinning
from sampler.lazy import lazy
from sampler.model.known import held_to_known, say_of_nodes
from sampler.model.model import Model
from sampler.model.unknown_counts import draws_counts
from sampler.partition import Partition
from sampler.posterior.agreement import best_labels
from sampler.posterior.estimate import with_isolates_together
from sampler.posterior.given_partition import with_drawn_counts
from sampler.state.labels import canonical, indicator

TOP_PARTITIONS = 10
_ESTIMATE_BUDGET = 1 << 19
_MOST_FILLED_STATES = 256


class Visited(NamedTuple):
    share: float
    labels: Labels
    fingerprint: int


def evenly(count: int, most: int) -> Ints:
    """At most `most` indices, spread over 0 to count - 1."""
    kept = min(count, most)
    return np.arange(kept) * count // max(kept, 1)


def likeliest(shares: sparse.csr_array) -> Labels:
    """The column of each row's greatest entry, the first of equals. Every row must have one."""
    starts = shares.indptr[:-1]
    is_greatest = shares.data == np.repeat(np.maximum.reduceat(shares.data, starts), np.diff(shares.indptr))
    return np.minimum.reduceat(np.where(is_greatest, shares.indices, shares.shape[1]), starts).astype(np.int32)


def shares_in(shares: sparse.csr_array, columns: Labels | Ints) -> Floats:
    """Each row's entry in its own column, which is 0 beyond the last."""
    rows = np.repeat(np.arange(len(columns)), np.diff(shares.indptr))
    return np.bincount(rows, shares.data * (shares.indices == columns[rows]), len(columns)).astype(np.float64)


def series_of_samples(summary: Summary) -> Floats:
    """The row of the series that belongs to each sample. Both are thinned by powers of two, samples the more."""
    of_samples, of_series = (thinning(summary.states, len(table))[0] for table in (summary.samples, summary.series))
    return summary.series[:: of_samples // of_series]


class Posterior:
    """Before any sweep is finished, the first chain's current state stands for everything.

    An `estimate` that is given, such as that of the same chains a moment ago, spares the search for one.
    """

    def __init__(self, model: Model, snapshots: Sequence[Snapshot], estimate: Labels | None = None) -> None:
        self.model, self._first, self._given_estimate = model, snapshots[0], estimate
        # A chain that is still climbing would only blur those that have finished.
        counted = [snapshot for snapshot in snapshots if not snapshot.warming_up] or snapshots
        self.summaries = [snapshot.summary for snapshot in counted if snapshot.summary.states]
        self.states = sum(summary.states for summary in self.summaries)

    @lazy
    def k(self) -> dict[int, float]:
        return self._shares([summary.k_counts for summary in self.summaries], self._first.cluster_count)

    @property
    def modal_k(self) -> tuple[int, float]:
        """The most frequent K, and its share."""
        return max(self.k.items(), key=lambda item: item[1])

    @lazy
    def k_nonempty(self) -> dict[int, float]:
        present = len(np.unique(self._first.labels))
        return self._shares([summary.nonempty_counts for summary in self.summaries], present)

    @lazy
    def top_partitions(self) -> list[Visited]:
        """The most visited, most visited first."""
        if not self.states:
            return [Visited(1.0, canonical(self._first.labels), 0)]
        visits: Counter[int] = Counter()
        found: dict[int, Labels] = {}
        for summary in self.summaries:
            fingerprints = summary.fingerprints.tolist()
            visits.update(dict(zip(fingerprints, summary.visits.tolist(), strict=True)))
            found.update(zip(fingerprints, summary.partitions, strict=True))
        return [Visited(count / self.states, found[key], key) for key, count in visits.most_common(TOP_PARTITIONS)]

    def share_of(self, labels: Labels) -> float:
        """The share of states with exactly this partition; 0 if it is too rare to have kept its slot."""
        wanted = canonical(labels)
        visits = (summary.visits[(summary.partitions == wanted).all(axis=1)].sum() for summary in self.summaries)
        return float(sum(visits) / max(self.states, 1))

    def samples(self, most: int) -> tuple[Labels, Floats]:
        """The distinct partitions among at most `most` evenly spread states, and their shares."""
        if not self.states:
            return canonical(self._first.labels)[np.newaxis], np.ones(1)
        shares: dict[bytes, float] = {}
        for summary in self.summaries:
            rows = evenly(len(summary.samples), max(most // len(self.summaries), 1))
            for key, count in Counter(row.tobytes() for row in summary.samples[rows]).items():
                shares[key] = shares.get(key, 0.0) + count * summary.states / (len(rows) * self.states)
        samples = np.frombuffer(bytearray().join(shares), np.int32).reshape(len(shares), -1)
        return samples, np.array(list(shares.values()))

    def whole_states(self, most: int) -> Iterator[tuple[Partition, float]]:
        """As `samples`, but each with the empty clusters and the learned numbers that it had."""
        if not self.states:
            first = self._first
            yield Partition(self.model, canonical(first.labels), first.cluster_count, numbers=first.numbers), 1.0
        if self.states and draws_counts(self.model):
            yield from self._filled_states(min(most, _MOST_FILLED_STATES))
            return
        shares: dict[tuple[bytes, int, bytes], float] = {}
        for summary in self.summaries:
            rows = evenly(len(summary.samples), max(most // len(self.summaries), 1))
            states = zip(summary.samples[rows], series_of_samples(summary)[rows], strict=True)
            keys = ((labels.tobytes(), int(row[CLUSTERS]), row[NUMBERS].tobytes()) for labels, row in states)
            for key, count in Counter(keys).items():
                shares[key] = shares.get(key, 0.0) + count * summary.states / (len(rows) * self.states)
        for (labels, count, numbers), share in shares.items():
            yield Partition(self.model, np.frombuffer(labels, np.int32), count, numbers=np.frombuffer(numbers)), share

    def _filled_states(self, most: int) -> Iterator[tuple[Partition, float]]:
        """A state that recurs is not given once for all, since each time it has other counts."""
        rng = np.random.default_rng(0)
        for summary in self.summaries:
            rows = evenly(len(summary.samples), max(most // len(self.summaries), 1))
            for labels, row in zip(summary.samples[rows], series_of_samples(summary)[rows], strict=True):
                state = with_drawn_counts(self.model, labels, int(row[CLUSTERS]), row[NUMBERS], rng)
                yield state, summary.states / (len(rows) * self.states)

    @lazy
    def estimate(self) -> Labels:
        if self._given_estimate is not None:
            return self._given_estimate
        node_count = len(self._first.labels)
        samples, shares = self.samples(min(max(_ESTIMATE_BUDGET // node_count, 32), 2048))
        candidates = [
            *(visited.labels for visited in self.top_partitions[:4]),
            *(likeliest(summary.memberships) for summary in self.summaries),
            *samples[evenly(len(samples), 3)],
            np.zeros(node_count, np.int32),
        ]
        # The loss alone would set every undecided node apart, in more clusters than the posterior supports.
        supported = np.quantile(
            list(self.k_nonempty), 0.99, weights=list(self.k_nonempty.values()), method="inverted_cdf"
        )
        found = with_isolates_together(self.model, samples, shares, candidates, int(supported))
        return canonical(held_to_known(self.model, found))

    @lazy
    def membership(self) -> sparse.csr_array:
        """Nodes by labels: first the estimate's clusters, then any label that only other states use."""
        members = indicator(self.estimate)
        if not self.states:
            return sparse.csr_array(members.T)
        widths = (summary.memberships.shape[1] for summary in self.summaries)
        total = sparse.csr_array((len(self.estimate), max(members.shape[0], *widths)))
        voters = members @ sparse.diags_array(say_of_nodes(self.model))
        for counts in (summary.memberships for summary in self.summaries):
            columns = best_labels((voters @ counts).T.toarray())[counts.indices]
            total += sparse.csr_array((counts.data, columns, counts.indptr), shape=total.shape, copy=True)
        total.data /= self.states
        return total

    def certainty(self, labels: Labels) -> Floats:
        """Each node's probability of belonging where `labels` puts it."""
        return shares_in(self.membership, best_labels((indicator(labels) @ self.membership).toarray())[labels])

    def co_clustering(self, bins: Labels, most_samples: int = 1 << 20) -> Floats:
        """The mean chance that a node of one bin shares a cluster with a node of another.

        With a bin for each node this is the N × N matrix; with fewer, nothing of that size is built.
        """
        samples, shares = self.samples(most_samples)
        sizes, width = np.bincount(bins), int(samples.max()) + 1
        total, batch = np.zeros((len(sizes), len(sizes))), max(2048 // width, 1)
        for start in range(0, len(samples), batch):
            some = samples[start : start + batch]
            columns = (some + width * np.arange(len(some))[:, np.newaxis]).ravel()
            heights = np.repeat(np.sqrt(shares[start : start + batch]), len(bins))
            members = sparse.coo_array((heights, (np.tile(bins, len(some)), columns))).toarray()
            total += members @ members.T
        return np.minimum(total / np.outer(sizes, sizes), 1.0)

    def _shares(self, tallies: list[Ints], present: int) -> dict[int, float]:
        total: Counter[int] = Counter()
        for counts in tallies:
            total.update({int(value): int(counts[value]) for value in np.flatnonzero(counts)})
        return {value: total[value] / self.states for value in sorted(total)} or {present: 1.0}
