"""The number of clusters, as a caption, a histogram and a report all give it."""

from typing import NamedTuple

import numpy as np

from scf_explorer.fitting.result import Result


class Counts(NamedTuple):
    title: str
    shares: dict[int, float]
    nonempty: dict[int, float]
    """Only where `shares` counts empty clusters."""
    now: int | None
    """That of the chain's state, where the shares are of such states."""


def shown_counts(run: Result) -> Counts:
    """The paper counts empty clusters. Learned priors make those cheap, so then they are left out."""
    if run.shows_communities:
        return Counts("Communities", run.k_reported, {}, None)
    if run.model.prior.learned and not run.settings.clusters:
        return Counts("Clusters", run.k_nonempty, {}, len(np.unique(run.shown_state.labels)))
    return Counts("Clusters, K", run.k, run.k_nonempty, run.shown_state.cluster_count)
