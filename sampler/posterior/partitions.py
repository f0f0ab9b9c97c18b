"""What any sample of partitions can say: the model's own states, or the communities in them."""

from abc import ABC, abstractmethod
from collections import Counter

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.model.model import Model
from sampler.posterior.agreement import best_labels
from sampler.state.labels import indicator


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


def distinct_draws(draws: list[Labels], weights: list[float], most: int) -> tuple[Labels, Floats]:
    """The distinct partitions among at most `most` evenly spread draws of these chains, and their shares."""
    shares: dict[bytes, float] = {}
    for chain, weight in zip(draws, weights, strict=True):
        rows = evenly(len(chain), max(most // len(draws), 1))
        for key, count in Counter(row.tobytes() for row in chain[rows]).items():
            shares[key] = shares.get(key, 0.0) + count * weight / len(rows)
    return np.frombuffer(bytearray().join(shares), np.int32).reshape(len(shares), -1), np.array(list(shares.values()))


def supported_count(shares: dict[int, float]) -> int:
    """The most clusters that an estimate may have. Its loss alone would set every undecided node apart."""
    return int(np.quantile(list(shares), 0.99, weights=list(shares.values()), method="inverted_cdf"))


class Partitions(ABC):
    model: Model
    weights: list[float]
    """Each chain's share of the states."""

    @property
    @abstractmethod
    def draws(self) -> list[Labels]:
        """For each chain, draws by nodes."""

    @property
    def every_draw(self) -> list[Labels]:
        """One for each state that was kept, where `draws` may be fewer."""
        return self.draws

    @property
    @abstractmethod
    def estimate(self) -> Labels: ...

    @property
    @abstractmethod
    def membership(self) -> sparse.csr_array:
        """Nodes by labels: first the estimate's clusters, then any label that only other states use."""

    @property
    @abstractmethod
    def k_nonempty(self) -> dict[int, float]: ...

    @abstractmethod
    def estimate_from(self, draws: Labels) -> Labels:
        """What these draws alone would report."""

    @property
    def count(self) -> int:
        """The estimate's clusters."""
        return int(self.estimate.max()) + 1

    def samples(self, most: int) -> tuple[Labels, Floats]:
        return distinct_draws(self.draws, self.weights, most)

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
