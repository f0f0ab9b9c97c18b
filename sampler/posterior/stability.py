"""What can be relied on when a posterior is too large for its chains to converge."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Labels
from sampler.chain.snapshot import Snapshot, Summary
from sampler.posterior.agreement import best_labels
from sampler.posterior.estimate import with_isolates_together
from sampler.posterior.posterior import Posterior, evenly
from sampler.state.labels import indicator, shared_company

MAX_DRIFT = 0.02
_FEWEST_SAMPLES, _SAMPLES_OF_A_HALF = 8, 32
_PLAIN_CHANGE = 0.25


class Stability(NamedTuple):
    placed_alike: NDArray[np.bool_]
    """For each node, whether each chain's own estimate places it as the pooled one does. A lone chain is halved."""
    drift: float
    """The share of nodes whose company differs plainly between the earlier and the later half of the states."""

    @property
    def share(self) -> float:
        return float(self.placed_alike.mean())

    @property
    def is_steady(self) -> bool:
        """The earlier and later halves of the run agree, which a much longer run still might not."""
        return self.drift <= MAX_DRIFT


def _halves(summary: Summary) -> list[Labels]:
    return [half[evenly(len(half), _SAMPLES_OF_A_HALF)] for half in np.array_split(summary.samples, 2)]


def _opinions(posterior: Posterior, snapshots: Sequence[Snapshot]) -> list[Labels]:
    """Each chain's own estimate."""
    if len(snapshots) > 1:
        return [Posterior(posterior.model, [chain]).estimate for chain in snapshots]
    halves, model = [half for half in _halves(snapshots[0].summary) if len(half)], posterior.model
    most = int(posterior.estimate.max()) + 1
    return [
        with_isolates_together(model, half, np.full(len(half), 1 / len(half)), [half[-1], posterior.estimate], most)
        for half in halves
    ]


def _company_kept(estimate: Labels, labels: Labels) -> Floats:
    """For each node, the overlap of its two clusters as a share of their union."""
    shared = shared_company(estimate, labels)
    return np.asarray(shared / (np.bincount(estimate)[estimate] + np.bincount(labels)[labels] - shared))


def _drift(posterior: Posterior) -> float:
    if min((len(summary.samples) for summary in posterior.summaries), default=0) < _FEWEST_SAMPLES:
        return 1.0
    earlier, later = (
        sum(_company_kept(posterior.estimate, labels) for half in halves for labels in half) / sum(map(len, halves))
        for halves in zip(*map(_halves, posterior.summaries), strict=True)
    )
    return float(np.mean(np.abs(later - earlier) > _PLAIN_CHANGE))


def stability_of(posterior: Posterior, snapshots: Sequence[Snapshot]) -> Stability:
    """`snapshots` has all the chains, even those that the posterior leaves out."""
    alike, members = np.ones(len(posterior.estimate), bool), indicator(posterior.estimate)
    for labels in _opinions(posterior, snapshots):
        alike &= best_labels((indicator(labels) @ members.T).toarray())[labels] == posterior.estimate
    return Stability(alike, _drift(posterior))
