"""The hyperparameters of learned priors and of graded weights: their meaning, their score and their best values."""

import math

from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel
from sampler.model.density_priors import renew_scores, try_density_priors
from sampler.model.family import prior_with, typical_mean
from sampler.model.graded import log_classes_on, set_class_prior
from sampler.model.model import Model
from sampler.model.prior import LOG_MEAN_DEVIATION, LOG_SHAPE_RANGE
from sampler.model.score import cluster_degree_score, fresh_score
from sampler.numerics.special import log_rising
from sampler.state.census import census_entry, take_census
from sampler.state.state import (
    BETWEEN_MEAN,
    BETWEEN_SHAPE,
    CLASS_BETWEEN_MEAN,
    CLASS_BETWEEN_SHAPE,
    CLASS_INSIDE_MEAN,
    CLASS_INSIDE_SHAPE,
    CONCENTRATION,
    INSIDE_MEAN,
    INSIDE_SHAPE,
    NUMBER_COUNT,
    State,
)

NUMBER_NAMES = (
    "inside_shape", "inside_mean", "between_shape", "between_mean", "concentration",
    "class_inside_shape", "class_inside_tilt", "class_between_shape", "class_between_tilt",
)  # fmt: skip
"""`State.numbers` holds their logs. A tilt is exp(μ)."""
_TILT_REACH = 3.0

_GOLDEN = (math.sqrt(5) - 1) / 2
_SECTIONS = 9


@inlined
def has_numbers(model: Model) -> bool:
    return model.prior.learned or model.graph.classes.size > 0


@inlined
def is_of_classes(number: int) -> bool:
    return number >= CLASS_INSIDE_SHAPE


@inlined
def is_in_use(model: Model, number: int) -> bool:
    if is_of_classes(number):
        return model.graph.classes.size > 0
    return model.prior.learned and (model.prior.degree_corrected or number != CONCENTRATION)


def numbers_in_use(model: Model) -> list[int]:
    return [number for number in range(NUMBER_COUNT) if is_in_use(model, number)]


@inlined
def is_inside(number: int) -> bool:
    return number in (INSIDE_SHAPE, INSIDE_MEAN, CLASS_INSIDE_SHAPE, CLASS_INSIDE_MEAN)


@inlined
def is_mean(number: int) -> bool:
    return number in (INSIDE_MEAN, BETWEEN_MEAN, CLASS_INSIDE_MEAN, CLASS_BETWEEN_MEAN)


@inlined
def mean_prior(model: Model, number: int) -> tuple[float, float]:
    """The centre and the standard deviation of its normal prior."""
    return (0.0, 1.0) if is_of_classes(number) else (model.prior.log_typical_mean, LOG_MEAN_DEVIATION)


def log_prior_constant(model: Model) -> float:
    """What scores leave out of the log prior of the numbers."""
    shapes = LOG_SHAPE_RANGE[1] - LOG_SHAPE_RANGE[0]
    widths = (math.sqrt(math.tau) * mean_prior(model, n)[1] if is_mean(n) else shapes for n in numbers_in_use(model))
    return -sum(map(math.log, widths))


@inlined
def is_allowed(number: int, value: float) -> bool:
    return is_mean(number) or LOG_SHAPE_RANGE[0] <= value <= LOG_SHAPE_RANGE[1]


@kernel
def draw_from_prior(state: State, model: Model, rng: Generator) -> None:
    """Only the numbers of the densities, which are all that the constraint reads."""
    lowest, highest = LOG_SHAPE_RANGE
    for number in range(CONCENTRATION):
        if is_mean(number):
            state.numbers[number] = model.prior.log_typical_mean + LOG_MEAN_DEVIATION * rng.standard_normal()
        else:
            state.numbers[number] = lowest + (highest - lowest) * rng.random()


@inlined
def log_mean_prior(state: State, model: Model, number: int) -> float:
    centre, deviation = mean_prior(model, number)
    return -(((state.numbers[number] - centre) / deviation) ** 2) / 2 if is_in_use(model, number) else 0.0


@kernel
def log_node_terms(state: State, model: Model) -> float:
    """The sum of each node's term under degree correction, less what it is at c = 1."""
    total, graph = 0.0, state.graph
    for index in range(len(graph.degree_values) * is_in_use(model, CONCENTRATION)):
        degree = graph.degree_values[index]
        total += graph.degree_counts[index] * (log_rising(state.now.concentration, degree) - math.lgamma(1 + degree))
    return total


@kernel
def try_numbers(state: State, model: Model) -> None:
    """Put `state.numbers` in force, on the terms of `try_density_priors`."""
    numbers = state.numbers
    if model.prior.learned:
        inside = prior_with(model, math.exp(numbers[INSIDE_SHAPE]), math.exp(numbers[INSIDE_MEAN]))
        between = prior_with(model, math.exp(numbers[BETWEEN_SHAPE]), math.exp(numbers[BETWEEN_MEAN]))
        try_density_priors(state, inside, between)
        state.now.concentration = math.exp(numbers[CONCENTRATION])
    if state.graph.classes.size:
        set_class_prior(state, True, math.exp(numbers[CLASS_INSIDE_SHAPE]), numbers[CLASS_INSIDE_MEAN])
        set_class_prior(state, False, math.exp(numbers[CLASS_BETWEEN_SHAPE]), numbers[CLASS_BETWEEN_MEAN])
    state.now.log_numbers = log_node_terms(state, model)
    for number in range(NUMBER_COUNT):
        state.now.log_numbers += log_mean_prior(state, model, number) if is_mean(number) else 0.0


@kernel
def score_with(state: State, model: Model, number: int, value: float) -> float:
    """Try a value of one number, and return the part of log P_SBM that depends on it."""
    state.numbers[number] = value
    try_numbers(state, model)
    total = state.now.log_numbers
    if is_of_classes(number):
        return total + log_classes_on(state, is_inside(number))
    for index in range(take_census(state)):
        block, count, cluster = census_entry(state, index)
        if number == CONCENTRATION:
            total += cluster_degree_score(state, model, cluster) if block.inside else 0.0
        elif block.inside == is_inside(number):
            total += count * fresh_score(state, model, block)
    return total


@kernel
def totals_of_side(state: State, inside: bool) -> tuple[float, float, float]:
    """The number of blocks with pairs inside clusters, or between them, and their weight and pairs."""
    blocks = weight = pairs = 0.0
    for index in range(take_census(state)):
        block, count, _ = census_entry(state, index)
        if block.inside == inside and block.pairs > 0:
            blocks += count
            weight += count * block.weight
            pairs += count * block.pairs
    return blocks, weight, pairs


@kernel
def _maximise(state: State, model: Model, number: int, low: float, high: float) -> None:
    """By golden sections."""
    near, far = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_near, at_far = score_with(state, model, number, near), score_with(state, model, number, far)
    for _ in range(_SECTIONS):
        if at_near >= at_far:
            high, far, at_far = far, near, at_near
            near = high - _GOLDEN * (high - low)
            at_near = score_with(state, model, number, near)
        else:
            low, near, at_near = near, far, at_far
            far = low + _GOLDEN * (high - low)
            at_far = score_with(state, model, number, far)
    state.numbers[number] = near if at_near >= at_far else far


@kernel
def fit_class_numbers(state: State, model: Model) -> None:
    for shape, tilt in ((CLASS_INSIDE_SHAPE, CLASS_INSIDE_MEAN), (CLASS_BETWEEN_SHAPE, CLASS_BETWEEN_MEAN)):
        state.numbers[shape] = 1.0
        _maximise(state, model, tilt, -_TILT_REACH, _TILT_REACH)
        _maximise(state, model, shape, LOG_SHAPE_RANGE[0], LOG_SHAPE_RANGE[1])
        # The more alike the blocks, the more an error in their tilt costs.
        reach = _TILT_REACH / math.sqrt(4 + math.exp(state.numbers[shape])) + 0.1
        _maximise(state, model, tilt, state.numbers[tilt] - reach, state.numbers[tilt] + reach)
    try_numbers(state, model)


@kernel
def fit_numbers(state: State, model: Model) -> None:
    """Set the numbers of learned priors near those that give the state its highest P_SBM."""
    lowest, highest = LOG_SHAPE_RANGE
    for shape, mean in ((INSIDE_SHAPE, INSIDE_MEAN), (BETWEEN_SHAPE, BETWEEN_MEAN)):
        blocks, weight, pairs = totals_of_side(state, shape == INSIDE_SHAPE)
        state.numbers[shape], state.numbers[mean] = 0.0, model.prior.log_typical_mean
        if blocks > 0:
            pooled = state.numbers[mean] = math.log(typical_mean(model, weight, pairs))
            _maximise(state, model, shape, lowest, highest)
            # Blocks that are alike have the pooled mean, and any error in it is multiplied by all their weight.
            reach = 3 / (1 + math.exp(state.numbers[shape]))
            _maximise(state, model, mean, pooled - reach, pooled + reach)
            _maximise(
                state, model, shape, max(state.numbers[shape] - 1, lowest), min(state.numbers[shape] + 1, highest)
            )
    if model.prior.degree_corrected:
        _maximise(state, model, CONCENTRATION, lowest, highest)
    try_numbers(state, model)
    renew_scores(state, model)
