"""The communities that the states' clusters form, summarised as the states are.

Nodes with no tie are in no community. They are one group apart, which `k_nonempty` does not count.
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sampler.arrays import Floats, Ints, Labels
from sampler.lazy import lazy
from sampler.model.known import FREE, held_to_known, say_of_nodes
from sampler.posterior.agreement import best_labels
from sampler.posterior.coarsening import communities_in
from sampler.posterior.estimate import least_expected_vi
from sampler.posterior.partitions import Partitions, distinct_draws, evenly, shares_in, supported_count
from sampler.posterior.posterior import Posterior
from sampler.state.labels import canonical, cells_of, compact, main_overlaps

_ENTRY_BUDGET = 1 << 21
_FEWEST_STATES, _MOST_STATES = 32, 1024
_CANDIDATES = 6
# A table of blocks has the square of this.
_MOST_COMPONENTS = 1000
# A cluster of the estimate that its nodes are in less often than this only lies between communities.
_STRAY_SHARE = 0.2


def _matched_shares(estimate: Labels, samples: Labels, shares: Floats, say: Floats) -> sparse.csr_array:
    """Nodes by labels, once each sample has taken those that agree best with the estimate."""
    count, columns = int(estimate.max()) + 1, np.empty_like(samples)
    for row, labels in enumerate(samples):
        overlaps = np.bincount(cells_of(labels, estimate), say, (labels.max() + 1) * count).reshape(-1, count)
        columns[row] = best_labels(overlaps.astype(np.float64))[labels]
    cells = np.tile(np.arange(len(estimate)), len(samples)), columns.ravel()
    shape = len(estimate), max(count, int(columns.max()) + 1)
    return sparse.csr_array((np.repeat(shares, len(estimate)), cells), shape=shape).minimum(1.0)


class Communities(Partitions):
    """Its private partitions are of the nodes that are scored, which leaves and isolates are not."""

    def __init__(self, posterior: Posterior, estimate: Labels | None = None, share: float = 1.0) -> None:
        """An `estimate` that is given spares the search. `share` is of the usual number of states."""
        self._given_estimate, self._share = estimate, share
        self.model, self.weights, self._fine = posterior.model, posterior.weights, posterior.draws
        dyads, known = self.model.dyads, self.model.known
        self._scored = np.diff(dyads.offsets) > 0
        self._scored[np.flatnonzero(known.labels != FREE)] = True
        self._scored |= not self._scored.any()
        self.placed = self._scored[dyads.hosts]
        """The nodes that can be in a community."""
        places = (np.cumsum(self._scored) - 1).astype(np.int32)
        self._dyads = dyads._replace(
            offsets=np.append(0, dyads.offsets[1:][self._scored]), neighbours=places[dyads.neighbours]
        )
        self._known_nodes: Ints = places[known.firsts].astype(np.int64)

    @lazy
    def _components(self) -> Labels:
        offsets, neighbours = self._dyads[:2]
        ties = sparse.csr_array((np.ones(len(neighbours), bool), neighbours, offsets), shape=(len(offsets) - 1,) * 2)
        return np.asarray(connected_components(ties, connection="strong")[1], np.int32)

    def _mended(self, labels: Labels) -> Labels:
        """Unless labels are known, none spans two components, and one with no tie inside joins a neighbour."""
        if len(self._known_nodes) or labels.min() == labels.max():
            return canonical(labels)
        if 0 < self._components.max() < min(_MOST_COMPONENTS, self.model.prior.max_clusters):
            labels = canonical(cells_of(labels, self._components))
        labels, (offsets, neighbours) = canonical(labels), self._dyads[:2]
        has_company = np.logical_or.reduceat(np.repeat(labels, np.diff(offsets)) == labels[neighbours], offsets[:-1])
        loose = np.flatnonzero(np.bincount(labels, has_company) == 0)
        if not len(loose):
            return labels
        hosts = labels[neighbours[offsets[np.unique_all(labels).indices[loose]]]]
        joined = sparse.coo_array((np.ones(len(loose)), (loose, hosts)), shape=(labels.max() + 1,) * 2)
        return canonical(connected_components(joined, directed=False)[1][labels])

    def _coarsened(self, most: int) -> list[Labels]:
        found: dict[bytes, Labels] = {}

        def of(labels: Labels) -> Labels:
            if (key := labels.tobytes()) not in found:
                found[key] = self._mended(communities_in(self._dyads, compact(labels[self._scored]), self._known_nodes))
            return found[key]

        return [np.array([of(labels) for labels in chain[evenly(len(chain), most)]]) for chain in self._fine]

    @lazy
    def _states(self) -> list[Labels]:
        affordable = _ENTRY_BUDGET // (len(self._dyads.neighbours) + len(self._scored))
        states = self._share * np.clip(affordable, _FEWEST_STATES, _MOST_STATES)
        return self._coarsened(math.ceil(states / len(self._fine)))

    def _whole(self, labels: Labels, is_apart: bool = False) -> Labels:
        """Where there are no communities, there is nothing to stand apart from."""
        whole = np.full(len(self._scored), (labels.max() + 1) * (is_apart or labels.any()), np.int32)
        whole[self._scored] = labels
        return canonical(whole[self.model.dyads.hosts])

    def _of_all_nodes(self, chains: list[Labels]) -> list[Labels]:
        if self._scored.all():
            return chains
        return [np.array([self._whole(labels, self.count > 1) for labels in chain]) for chain in chains]

    @lazy
    def draws(self) -> list[Labels]:
        return self._of_all_nodes(self._states)

    @lazy
    def every_draw(self) -> list[Labels]:
        return self._of_all_nodes(self._coarsened(max(map(len, self._fine))))

    @lazy
    def k_nonempty(self) -> dict[int, float]:
        return _count_shares(*distinct_draws(self._states, self.weights, _MOST_STATES))

    def _consensus(self, samples: Labels, shares: Floats) -> Labels:
        counts, is_divided = _count_shares(samples, shares), samples.any(axis=1)
        if counts.get(1, 0.0) >= 0.5:
            return np.zeros(len(self._scored), np.int32)
        samples, shares = samples[is_divided], shares[is_divided] / shares[is_divided].sum()
        candidates = samples[np.argsort(samples.max(axis=1), kind="stable")[evenly(len(samples), _CANDIDATES)]]
        labels = least_expected_vi(samples, shares, [samples[shares.argmax()], *candidates], supported_count(counts))
        membership = _matched_shares(labels, samples, shares, say_of_nodes(self.model)[self._scored])
        is_sound = np.bincount(labels, shares_in(membership, labels)) >= _STRAY_SHARE * np.bincount(labels)
        if is_sound.any() and len(strays := np.flatnonzero(~is_sound[labels])):
            labels[strays] = np.flatnonzero(is_sound)[membership[strays][:, np.flatnonzero(is_sound)].argmax(axis=1)]
        return canonical(held_to_known(self.model, self._whole(self._mended(labels))))

    @lazy
    def estimate(self) -> Labels:
        if self._given_estimate is not None:
            return self._given_estimate
        return self._consensus(*distinct_draws(self._states, self.weights, _MOST_STATES))

    def estimate_from(self, draws: Labels) -> Labels:
        scored = np.array([canonical(labels) for labels in draws[:, self._scored]])
        return self._consensus(*distinct_draws([scored], [1.0], _MOST_STATES))

    @lazy
    def membership(self) -> sparse.csr_array:
        return _matched_shares(self.estimate, *self.samples(_MOST_STATES), say_of_nodes(self.model))

    def nested(self, posterior: Posterior) -> Labels:
        """Its estimate, where a node outside its cluster's community takes the likeliest cluster in its own."""
        fine, coarse = posterior.estimate, self.estimate
        homes = main_overlaps(fine, coarse)
        outside = np.flatnonzero(homes[fine] != coarse)
        moved, shares = fine.copy(), posterior.membership[outside][:, : len(homes)].tocoo()
        # Failing any that it was ever in, a node takes the community's first cluster, or a new one.
        firsts = len(homes) + np.arange(self.count)
        np.minimum.at(firsts, homes, np.arange(len(homes)))
        moved[outside] = firsts[coarse[outside]]
        rising = np.flatnonzero(homes[shares.col] == coarse[outside[shares.row]])
        rising = rising[np.argsort(shares.data[rising], kind="stable")]
        moved[outside[shares.row[rising]]] = shares.col[rising]
        return canonical(moved)


def _count_shares(samples: Labels, shares: Floats) -> dict[int, float]:
    totals = np.bincount(samples.max(axis=1) + 1, shares)
    return {int(count): float(totals[count] / totals.sum()) for count in np.flatnonzero(totals)}
