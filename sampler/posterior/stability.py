"""What can be relied on when a posterior is too large for its chains to converge."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Labels
from sampler.posterior.agreement import best_labels, nmi
from sampler.posterior.partitions import Partitions, evenly
from sampler.state.labels import indicator, shared_company

MAX_DRIFT = 0.02
# The chains share one search, so they agree somewhat better than two seeds do.
MIN_AGREEMENT = 0.95
_FEWEST_SAMPLES, _SAMPLES_OF_A_HALF = 8, 32
_PLAIN_CHANGE = 0.25


class Stability(NamedTuple):
    placed_alike: NDArray[np.bool_]
    """For each node, whether each chain's own estimate places it as the pooled one does. A lone chain is halved."""
    drift: float
    """The share of nodes whose company differs plainly between the earlier and the later half of the states."""
    agreement: float
    """The mean NMI of the chains' own estimates with the pooled one, or 0 if they are too short to have any."""

    @property
    def is_reliable(self) -> bool:
        return self.agreement >= MIN_AGREEMENT

    @property
    def share(self) -> float:
        return float(self.placed_alike.mean())

    @property
    def is_steady(self) -> bool:
        """The earlier and later halves of the run agree, which a much longer run still might not."""
        return self.drift <= MAX_DRIFT


def _halves(draws: Labels) -> list[Labels]:
    return [half[evenly(len(half), _SAMPLES_OF_A_HALF)] for half in np.array_split(draws, 2)]


def _company_kept(estimate: Labels, labels: Labels) -> Floats:
    """For each node, the overlap of its two clusters as a share of their union."""
    shared = shared_company(estimate, labels)
    return np.asarray(shared / (np.bincount(estimate)[estimate] + np.bincount(labels)[labels] - shared))


def _drift(found: Partitions) -> float:
    if min(map(len, found.draws)) < _FEWEST_SAMPLES:
        return 1.0
    earlier, later = (
        sum(_company_kept(found.estimate, labels) for half in halves for labels in half) / sum(map(len, halves))
        for halves in zip(*map(_halves, found.draws), strict=True)
    )
    return float(np.mean(np.abs(later - earlier) > _PLAIN_CHANGE))


def stability_of(found: Partitions, opinions: Sequence[Labels] = ()) -> Stability:
    """`opinions` are the chains' own estimates, if they are not to be made from the draws."""
    parts = found.draws if len(found.draws) > 1 else _halves(found.draws[0])
    opinions = opinions or [found.estimate_from(draws) for draws in parts if len(draws)]
    alike, members = np.ones(len(found.estimate), bool), indicator(found.estimate)
    for labels in opinions:
        alike &= best_labels((indicator(labels) @ members.T).toarray())[labels] == found.estimate
    has_enough = min(map(len, found.draws)) >= _FEWEST_SAMPLES
    return Stability(alike, _drift(found), has_enough * float(np.mean([nmi(found.estimate, x) for x in opinions])))
