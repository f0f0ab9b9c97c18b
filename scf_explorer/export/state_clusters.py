"""The current state, with what data files report of an estimate."""

import numpy as np
from scipy import sparse

from sampler.arrays import Floats
from sampler.lazy import lazy
from sampler.posterior.agreement import best_labels
from sampler.posterior.block_densities import BlockDensities, block_densities
from sampler.posterior.level import Level
from sampler.posterior.partitions import shares_in
from sampler.state.labels import indicator
from scf_explorer.drawing.arrangement import shown_labels
from scf_explorer.fitting.result import Result


class StateClusters:
    """It has the attributes of a `Level`."""

    def __init__(self, run: Result) -> None:
        self._run, self.labels = run, shown_labels(run)
        self.count = int(self.labels.max()) + 1

    @lazy
    def membership(self) -> sparse.csr_array:
        """The posterior's columns: first that which best matches each cluster, or zeros if none is left."""
        shares = self._run.posterior.membership
        matched = best_labels((indicator(self.labels) @ shares).toarray())
        width = max(shares.shape[1], self.count)
        places = np.argsort(np.append(matched, np.setdiff1d(np.arange(width), matched)))
        parts = (shares.data, places[shares.indices], shares.indptr)
        return sparse.csr_array(parts, shape=(len(self.labels), width), copy=True)

    @property
    def certainty(self) -> Floats:
        return shares_in(self.membership, self.labels)

    @property
    def densities(self) -> BlockDensities:
        return block_densities(self._run.model, self.labels)


ShownClusters = Level | StateClusters


def shown_clusters(run: Result) -> ShownClusters:
    return StateClusters(run) if run.view.showing == "state" else run.level
