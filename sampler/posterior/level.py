"""The estimate, or a coarser partition made by merging its clusters, with what is reported of it."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from sampler.arrays import Floats
from sampler.lazy import lazy
from sampler.posterior.block_densities import BlockDensities, block_densities
from sampler.posterior.merges import Merge, groups_after, with_any_count
from sampler.posterior.posterior import Posterior, shares_in
from sampler.state.labels import indicator


class Level:
    def __init__(self, posterior: Posterior, merges: Sequence[Merge]) -> None:
        self._posterior, self._merged = posterior, bool(merges)
        self._groups = groups_after(merges, int(posterior.estimate.max()) + 1)
        self.labels = self._groups[posterior.estimate]
        self.count = len(self._groups) - len(merges)

    @lazy
    def membership(self) -> sparse.csr_array:
        """As the posterior's, with the columns of merged clusters added up."""
        shares = self._posterior.membership
        if not self._merged:
            return shares
        others = self.count + np.arange(shares.shape[1] - len(self._groups), dtype=np.int32)
        summed = sparse.csr_array(shares @ indicator(np.append(self._groups, others)).T)
        # Rounding must not lift a sum above 1.
        return summed.minimum(1.0)

    @property
    def certainty(self) -> Floats:
        return shares_in(self.membership, self.labels)

    @lazy
    def densities(self) -> BlockDensities:
        model = self._posterior.model
        return block_densities(with_any_count(model) if self._merged else model, self.labels)
