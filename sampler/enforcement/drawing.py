"""The constraint as Table 1 of McDaid et al. (2012) enforces it: draw the densities and look."""

import math

from numpy.random import Generator

from sampler.arrays import Floats
from sampler.jit.compiled import kernel
from sampler.model.constraint import oriented
from sampler.model.family import draw_u
from sampler.model.model import Model
from sampler.state.blocks import block_at, first_column
from sampler.state.state import State


@kernel
def _draw(state: State, model: Model, rng: Generator, row: int, column: int, drawn: Floats) -> float:
    u = draw_u(state, model, block_at(state, row, column), rng)
    if len(drawn):
        drawn[row, column] = u
    return oriented(model, u)


@kernel
def draw_meets_constraint(state: State, model: Model, rng: Generator, drawn: Floats) -> bool:
    """Draw π given the state, stopping at the first violation. `drawn`, unless it is empty, gets each u."""
    count, weakest = state.now.cluster_count, math.inf
    for row in range(count):
        weakest = min(weakest, _draw(state, model, rng, row, row, drawn))
    for row in range(count):
        for column in range(first_column(state, row), count):
            if column != row and _draw(state, model, rng, row, column, drawn) >= weakest:
                return False
    return True
