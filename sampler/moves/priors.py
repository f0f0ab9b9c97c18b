"""The move of one of the numbers that the priors learn."""

import math

from numpy.random import Generator

from sampler.jit.compiled import kernel
from sampler.model.learned_numbers import is_inside, is_mean, is_of_classes, totals_of_side
from sampler.numerics.chance import draw_logistic
from sampler.state.state import CONCENTRATION, State

_WIDEST = 2.0
# The data can say far less of a shape than the count of blocks suggests, so steps are of many lengths.
_LOG_STRETCH = 2.0


@kernel
def propose_number(state: State, rng: Generator, number: int) -> float:
    """A logistic step from the number, about as wide as its posterior (ours).

    The width depends on the counts and on the other numbers, so the proposal is symmetric and the Hastings ratio is 1.
    """
    blocks, weight, _ = totals_of_side(state, is_inside(number))
    if is_of_classes(number):
        blocks = min(blocks, weight)
    if is_mean(number):
        width = math.sqrt(1 / (blocks * math.exp(state.numbers[number - 1]) + 0.25) + 1 / (weight + 1))
    else:
        members = state.graph.node_count if number == CONCENTRATION else blocks
        width = math.sqrt(2 / (members + 1)) * math.exp(_LOG_STRETCH * rng.random())
    return draw_logistic(state.numbers[number], min(width, _WIDEST), rng)
