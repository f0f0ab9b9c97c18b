"""The posterior mean of a pair's value, where every pair has one."""

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.model.build import in_users_units
from sampler.posterior.mean_densities import mean_densities
from sampler.posterior.posterior import Posterior

_LABEL_BUDGET, _BLOCK_BUDGET, _STATES = 1 << 18, 1 << 14, (16, 256)
_THRESHOLDS = 16


def pair_means(posterior: Posterior, sources: Ints, targets: Ints) -> Floats:
    """In the unit of the weights."""
    graph, total = posterior.model.graph, np.zeros(len(sources))
    affordable = min(_LABEL_BUDGET // graph.node_count, _BLOCK_BUDGET // posterior.modal_k[0] ** 2)
    for partition, share in posterior.whole_states(int(np.clip(affordable, *_STATES))):
        labels = partition.state.labels
        total += share * mean_densities(partition, _THRESHOLDS)[labels[sources], labels[targets]]
    return in_users_units(posterior.model, total)
