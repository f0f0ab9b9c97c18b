"""The posterior predictive chance that a pair of nodes is tied."""

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.posterior.posterior import Posterior
from sampler.posterior.state_chances import BlockChances, CorrectedChances

_LABEL_BUDGET, _BLOCK_BUDGET = 1 << 18, 1 << 15
_STATES = (32, 1024)


class TieChances:
    """Everything random is drawn here, from a fixed seed, so a pair's chance never depends on what else is asked."""

    def __init__(self, posterior: Posterior) -> None:
        model, rng = posterior.model, np.random.default_rng(0)
        self.graph = model.graph
        affordable = min(_LABEL_BUDGET // model.graph.node_count, _BLOCK_BUDGET // posterior.modal_k[0] ** 2)
        given = CorrectedChances if model.prior.degree_corrected else BlockChances
        self.ceiling = given.ceiling
        self.states: list[tuple[BlockChances | CorrectedChances, float]] = [
            (given(partition, share, rng), share)
            for partition, share in posterior.whole_states(int(np.clip(affordable, *_STATES)))
        ]

    def of(self, sources: Ints, targets: Ints) -> Floats:
        total = np.zeros(len(sources))
        for state, share in self.states:
            total += share * state.of(sources, targets)
        return np.clip(total, 0.0, 1.0)
