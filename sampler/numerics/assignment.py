"""The linear assignment problem, for use inside kernels, where SciPy's solver cannot be called."""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.jit.compiled import kernel

_FREE = -1


class Assignment(NamedTuple):
    """The problem in `profits`, the answer in `column_of`, and the solver's working arrays."""

    profits: Floats
    column_of: Ints
    row_of: Ints
    reached_from: Ints
    settled: Ints
    prices: Floats
    distances: Floats


def blank_assignment(capacity: int) -> Assignment:
    column_of, row_of, reached_from, settled = np.zeros((4, capacity), np.int64)
    prices, distances = np.zeros((2, capacity))
    return Assignment(np.zeros((capacity,) * 2), column_of, row_of, reached_from, settled, prices, distances)


@kernel
def _nearest_free_column(work: Assignment, row: int, columns: int) -> int:
    """Dijkstra's search from an unassigned row, over costs that the prices keep non-negative."""
    for column in range(columns):
        work.distances[column], work.settled[column] = math.inf, 0
    offset = 0.0
    while True:
        nearest, least = 0, math.inf
        for column in range(columns):
            if not work.settled[column]:
                distance = offset + work.prices[column] - work.profits[row, column]
                if distance < work.distances[column]:
                    work.distances[column], work.reached_from[column] = distance, row
                distance = work.distances[column]
                # Most profits are zero, and to settle every taken column that ties with a free one would cost O(K²).
                if distance < least or (distance == least and work.row_of[column] == _FREE != work.row_of[nearest]):
                    nearest, least = column, distance
        if work.row_of[nearest] == _FREE:
            return nearest
        work.settled[nearest] = 1
        row = work.row_of[nearest]
        offset = work.distances[nearest] - work.prices[nearest] + work.profits[row, nearest]


@kernel
def assign(work: Assignment, rows: int, columns: int) -> None:
    """Give each row its own column so that the total profit is greatest. Needs rows <= columns."""
    for column in range(columns):
        work.row_of[column], work.prices[column] = _FREE, 0.0
    for new_row in range(rows):
        end = _nearest_free_column(work, new_row, columns)
        for column in range(columns):
            if work.settled[column]:
                work.prices[column] += work.distances[end] - work.distances[column]
        work.column_of[new_row] = _FREE
        while end != _FREE:
            row = work.reached_from[end]
            work.row_of[end] = row
            work.column_of[row], end = end, work.column_of[row]
