"""Posterior draws of what a state holds besides its partition: learned numbers, and the counts of unknown pairs.

A chain's own numbers belong to the partitions that it visited. The estimate need not be one of them, and a coarser
level has blocks of quite other densities. The best fit will not do either: it takes a few blocks to be all alike,
and gives them intervals many times too narrow.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.chain.chain import Chain, first_snapshot
from sampler.chain.plan import make_plan
from sampler.model.constraint import is_constrained
from sampler.model.learned_numbers import has_numbers
from sampler.model.model import Model
from sampler.model.unknown_counts import counts_of, draws_counts
from sampler.moves.register import PRIORS, THRESHOLD, UNKNOWN_COUNTS
from sampler.partition import Partition

_STEPS_BETWEEN_DRAWS = 12
_DISCARDED_DRAWS = 2
# Where unknown pairs are many, their errors average out, and a step costs as much as a sweep.
_PAIRS_REDRAWN = 300_000


def _wander(chain: Chain, moves_numbers: bool) -> None:
    model = chain.model
    count_steps = max(_PAIRS_REDRAWN // len(model.graph.marks.gaps), 1) if draws_counts(model) else 0
    for step in range(_STEPS_BETWEEN_DRAWS):
        for kind in (
            [PRIORS] * moves_numbers + [UNKNOWN_COUNTS] * (step < count_steps) + [THRESHOLD] * is_constrained(model)
        ):
            chain.step(kind)


def _chain_at(model: Model, labels: Labels, cluster_count: int, numbers: Floats | None, rng: Generator) -> Chain:
    start = first_snapshot(labels, cluster_count, np.random.default_rng(rng.integers(1 << 62)), None)
    return Chain(model, make_plan(model, "threshold"), replace(start, numbers=numbers))


def _partition_of(chain: Chain) -> Partition:
    state, counts = chain.state, counts_of(chain.state, chain.model)
    return Partition(chain.model, state.labels, int(state.now.cluster_count), numbers=state.numbers, counts=counts)


def draw_states(model: Model, labels: Labels, count: int, rng: Generator) -> list[Partition]:
    """By a chain that leaves the partition alone. With nothing to draw, there is only one."""
    if not (has_numbers(model) or draws_counts(model)):
        return [Partition(model, labels)]
    chain, draws = _chain_at(model, labels, int(labels.max()) + 1, None, rng), []
    for done in range(_DISCARDED_DRAWS + count):
        _wander(chain, has_numbers(model))
        if done >= _DISCARDED_DRAWS:
            draws.append(_partition_of(chain))
    return draws


def with_drawn_counts(model: Model, labels: Labels, cluster_count: int, numbers: Floats, rng: Generator) -> Partition:
    """A sampled state, whose counts were not kept."""
    chain = _chain_at(model, labels, cluster_count, numbers, rng)
    _wander(chain, moves_numbers=False)
    return _partition_of(chain)
