"""The estimate, or a coarser partition made by merging its clusters, with what is reported of it."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.lazy import lazy
from sampler.model.constraint import CONSTRAINTS
from sampler.model.model import reports_communities
from sampler.posterior.block_densities import BlockDensities, block_densities
from sampler.posterior.merges import Merge, groups_after, with_any_count
from sampler.posterior.partitions import Partitions, shares_in
from sampler.posterior.posterior import Posterior
from sampler.state.labels import indicator


class Level:
    def __init__(self, source: Partitions, merges: Sequence[Merge]) -> None:
        self.source, self._merged = source, bool(merges)
        self._groups = groups_after(merges, source.count)
        self.labels = self._groups[source.estimate]
        self.count = len(self._groups) - len(merges)

    def renamed(self, labels: Labels) -> Labels:
        """The source's labels as this level has them."""
        others = self.count + np.arange(max(labels.max() + 1 - len(self._groups), 0), dtype=np.int32)
        return np.append(self._groups, others)[labels]

    @lazy
    def membership(self) -> sparse.csr_array:
        """As the source's, with the columns of merged clusters added up."""
        shares = self.source.membership
        if not self._merged:
            return shares
        summed = sparse.csr_array(shares @ indicator(self.renamed(np.arange(shares.shape[1], dtype=np.int32))).T)
        # Rounding must not lift a sum above 1.
        return summed.minimum(1.0)

    @property
    def certainty(self) -> Floats:
        return shares_in(self.membership, self.labels)

    @lazy
    def densities(self) -> BlockDensities:
        """The constraint is on the model's own clusters, and the communities that they form need not meet it."""
        model = self.source.model
        if reports_communities(model) and (self._merged or not isinstance(self.source, Posterior)):
            # Learned priors would pull a small community's density towards those of the others.
            model = model._replace(constraint=CONSTRAINTS["sbm"], prior=model.prior._replace(learned=False))
            return block_densities(with_any_count(model), self.labels)
        return block_densities(with_any_count(model) if self._merged else model, self.labels)
