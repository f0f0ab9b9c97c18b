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
from sampler.posterior.partitions import Partitions, evenly, likeliest, supported_count
from sampler.state.labels import canonical, indicator

TOP_PARTITIONS = 10
_ESTIMATE_BUDGET = 1 << 19
_MOST_FILLED_STATES = 256


class Visited(NamedTuple):
    share: float
    labels: Labels
    fingerprint: int


def series_of_samples(summary: Summary) -> Floats:
    """The row of the series that belongs to each sample. Both are thinned by powers of two, samples the more."""
    of_samples, of_series = (thinning(summary.states, len(table))[0] for table in (summary.samples, summary.series))
    return summary.series[:: of_samples // of_series]


class Posterior(Partitions):
    """Before any sweep is finished, the first chain's current state stands for everything.

    An `estimate` that is given, such as that of the same chains a moment ago, spares the search for one.
    """

    def __init__(self, model: Model, snapshots: Sequence[Snapshot], estimate: Labels | None = None) -> None:
        self.model, self._first, self._given_estimate = model, snapshots[0], estimate
        # A chain that is still climbing would only blur those that have finished.
        counted = [snapshot for snapshot in snapshots if not snapshot.warming_up] or snapshots
        self.summaries = [snapshot.summary for snapshot in counted if snapshot.summary.states]
        self.states = sum(summary.states for summary in self.summaries)
        self.weights = [summary.states / self.states for summary in self.summaries] or [1.0]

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

    @lazy
    def draws(self) -> list[Labels]:
        return [summary.samples for summary in self.summaries] or [canonical(self._first.labels)[np.newaxis]]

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
        found = with_isolates_together(self.model, samples, shares, candidates, supported_count(self.k_nonempty))
        return canonical(held_to_known(self.model, found))

    def estimate_from(self, draws: Labels) -> Labels:
        shares = np.full(len(draws), 1 / len(draws))
        return with_isolates_together(self.model, draws, shares, [draws[-1], self.estimate], self.count)

    @lazy
    def membership(self) -> sparse.csr_array:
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

    def _shares(self, tallies: list[Ints], present: int) -> dict[int, float]:
        total: Counter[int] = Counter()
        for counts in tallies:
            total.update({int(value): int(counts[value]) for value in np.flatnonzero(counts)})
        return {value: total[value] / self.states for value in sorted(total)} or {present: 1.0}
