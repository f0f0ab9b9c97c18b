"""The constraint as the paper's Table 1 enforces it: draw the densities and look."""

import math

from numpy.random import Generator

from sampler.compiled import kernel
from sampler.counts import first_column, pairs
from sampler.density import draw_density
from sampler.model import Model
from sampler.state import State


@kernel
def draw_meets_constraint(state: State, model: Model, rng: Generator) -> bool:
    """Draw π given the state into `state.densities`, stopping at the first violation."""
    count, sign = state.now.cluster_count, model.inside_sign
    weakest = math.inf
    for row in range(count):
        for column in range(count):
            state.densities[row, column] = math.nan
        drawn = draw_density(model, state.weights[row, row], pairs(state, model, row, row), rng)
        state.densities[row, row] = drawn
        weakest = min(weakest, sign * drawn)
    for row in range(count):
        for column in range(first_column(model, row), count):
            if column != row:
                drawn = draw_density(model, state.weights[row, column], pairs(state, model, row, column), rng)
                state.densities[row, column] = drawn
                if sign * drawn >= weakest:
                    return False
    return True
