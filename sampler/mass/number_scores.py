"""Score one partition at many values of the learned numbers."""

import math

import numpy as np
from numpy.random import BitGenerator, Generator

from sampler.arrays import Floats
from sampler.enforcement.threshold import guess_peak, log_g
from sampler.jit.compiled import entry
from sampler.jit.numba_internals import by_reference, generator_of
from sampler.model.graded import log_classes_on
from sampler.model.learned_numbers import log_mean_prior, log_node_terms, try_numbers
from sampler.model.model import Model
from sampler.model.score import cluster_degree_score, fresh_score
from sampler.numerics.chance import draw_logistic, log_logistic
from sampler.partition import Partition
from sampler.state.census import census_entry, take_census
from sampler.state.state import BETWEEN_MEAN, CLASS_BETWEEN_MEAN, CLASS_INSIDE_MEAN, INSIDE_MEAN, NUMBER_COUNT, State

INSIDE, BETWEEN, DEGREES, CLASSES_INSIDE, CLASSES_BETWEEN = PARTS = range(5)
"""Without the constraint, a score is a sum of these parts, which share no number."""


@entry
def _score_parts(arrays: tuple[State, Model], numbers: Floats, parts: Floats) -> None:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for row in range(len(numbers)):
        for number in range(NUMBER_COUNT):
            state.numbers[number] = numbers[row, number]
        try_numbers(state, model)
        parts[row, INSIDE] = log_mean_prior(state, model, INSIDE_MEAN)
        parts[row, BETWEEN] = log_mean_prior(state, model, BETWEEN_MEAN)
        parts[row, CLASSES_INSIDE] = log_mean_prior(state, model, CLASS_INSIDE_MEAN) + log_classes_on(state, True)
        parts[row, CLASSES_BETWEEN] = log_mean_prior(state, model, CLASS_BETWEEN_MEAN) + log_classes_on(state, False)
        parts[row, DEGREES] = log_node_terms(state, model)
        for index in range(take_census(state)):
            block, count, cluster = census_entry(state, index)
            parts[row, INSIDE if block.inside else BETWEEN] += count * fresh_score(state, model, block)
            if block.inside:
                parts[row, DEGREES] += cluster_degree_score(state, model, cluster)


@entry
def _draw_log_constraints(arrays: tuple[State, Model], bits: BitGenerator, numbers: Floats, logs: Floats) -> None:
    state, model, rng = by_reference(arrays[0]), by_reference(arrays[1]), generator_of(bits)
    for row in range(len(numbers)):
        for number in range(NUMBER_COUNT):
            state.numbers[number] = numbers[row, number]
        try_numbers(state, model)
        centre, scale = guess_peak(state, model)
        u = draw_logistic(centre, scale, rng)
        logs[row] = log_g(state, model, u) - log_logistic(u, centre, scale)


def score_parts(partition: Partition, numbers: Floats, tilt: float = math.nan) -> Floats:
    """A row of `PARTS` for each row of numbers. With a `tilt`, the blocks' tails at that threshold count too.

    The partition is left with the last of the numbers, and is of no further use but here.
    """
    parts, now = np.empty((len(numbers), len(PARTS))), partition.state.now
    now.tilted, now.threshold = not math.isnan(tilt), tilt
    _score_parts((partition.state, partition.model), np.ascontiguousarray(numbers), parts)
    return parts


def draw_log_constraints(partition: Partition, numbers: Floats, rng: Generator) -> Floats:
    """For each row of numbers, the log of an unbiased estimate of P(v = 1 | x, z, K), from one threshold."""
    logs = np.empty(len(numbers))
    _draw_log_constraints((partition.state, partition.model), rng.bit_generator, numbers, logs)
    return logs
