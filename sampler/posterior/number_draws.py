"""Posterior draws of the numbers of learned priors, given a partition.

A chain's own numbers belong to the partitions that it visited. The estimate need not be one of them, and a coarser
level has blocks of quite other densities. The best fit will not do either: it takes a few blocks to be all alike,
and gives them intervals many times too narrow.
"""

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.chain.chain import Chain, first_snapshot
from sampler.chain.plan import make_plan
from sampler.model.constraint import is_constrained
from sampler.model.model import Model
from sampler.moves.register import PRIORS, THRESHOLD

_STEPS_BETWEEN_DRAWS = 12
_DISCARDED_DRAWS = 2


def draw_numbers(model: Model, labels: Labels, count: int, rng: Generator) -> list[Floats]:
    """By a chain that makes no move but those of the numbers and the threshold."""
    start = first_snapshot(labels, int(labels.max()) + 1, np.random.default_rng(rng.integers(1 << 62)), None)
    chain, draws = Chain(model, make_plan(model, "threshold"), start), []
    for _ in range(_DISCARDED_DRAWS + count):
        for kind in ([PRIORS, THRESHOLD] if is_constrained(model) else [PRIORS]) * _STEPS_BETWEEN_DRAWS:
            chain.step(kind)
        draws.append(chain.state.numbers.copy())
    return draws[_DISCARDED_DRAWS:]
