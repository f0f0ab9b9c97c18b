"""Integrate a smooth, single-peaked function that is known by its log and may be e⁻¹⁰⁰⁰ at its highest."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats

_DEPTH = 32.0
_FIRST_POINTS = 33
_MAX_POINTS = 1 << 15
_TOLERANCE = 1e-8
_MAX_ZOOMS = 60


class Grid(NamedTuple):
    """Points that cover the function's mass, and each one's share of the integral."""

    points: Floats
    shares: Floats
    log_integral: float


def _cover(log_function: Callable[[Floats], Floats], centre: float, scale: float) -> tuple[float, float]:
    """An interval outside which the function is negligible, and which it fills at least half of."""
    low, high = centre - 16 * scale, centre + 16 * scale
    for _ in range(_MAX_ZOOMS):
        points = np.linspace(low, high, 17)
        values = log_function(points)
        first, last = np.flatnonzero(values >= values.max() - _DEPTH)[[0, -1]]
        if first == 0 or last == len(points) - 1:
            low, high = low - (high - low) * (first == 0), high + (high - low) * (last == len(points) - 1)
            continue
        low, high = points[first - 1], points[last + 1]
        if last - first >= 4:
            break
    return low, high


def integrate(log_function: Callable[[Floats], Floats], centre: float, scale: float, noise: float) -> Grid:
    """The trapezoid rule, halving the step until it settles: for such functions it converges exponentially.

    `noise` is the rounding error in the function's values, which no finer step can remove.
    """
    points = np.linspace(*_cover(log_function, centre, scale), _FIRST_POINTS)
    values, previous = log_function(points), math.inf
    while True:
        heights = np.exp(values - values.max())
        log_integral = float(values.max() + math.log(heights.sum() * (points[1] - points[0])))
        # The last term allows for rounding in a log that is itself huge.
        tolerance = _TOLERANCE + noise + 1e-9 * abs(log_integral)
        if abs(log_integral - previous) < tolerance or len(points) > _MAX_POINTS:
            return Grid(points, heights / heights.sum(), log_integral)
        previous, middles, gaps = log_integral, (points[1:] + points[:-1]) / 2, np.arange(1, len(points))
        points, values = np.insert(points, gaps, middles), np.insert(values, gaps, log_function(middles))
