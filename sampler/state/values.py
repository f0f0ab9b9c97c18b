"""Real weights, brought to mean 0 and standard deviation 1 so that their unit does not matter."""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels

# Values are multiples of 2⁻¹², so their sums and sums of squares are exact, and a move can be undone exactly.
_BITS = 12
_EXACT_BITS = 52
# Values that differ by less than this share of their size differ only by rounding.
_ROUNDING = 1e-13


class Scale(NamedTuple):
    """A value v stands for `centre` + v × `spread`."""

    centre: float
    spread: float
    """0 if all were equal. They then say nothing, and none is kept."""
    is_everywhere: bool
    """Every known pair has a value, and not only the ties."""
    blank: float
    """That of an unlisted pair, if so."""
    log_jacobian: float
    """Turns a density of the values into one of the weights."""


class Values(NamedTuple):
    sources: Labels
    targets: Labels
    values: Floats
    scale: Scale


NO_VALUES = Values(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0), Scale(0.0, 0.0, False, 0.0, 0.0))


def standardised(sources: Labels, targets: Labels, raw: Floats, pairs: float | None = None) -> Values:
    """With a number of `pairs`, those that are not listed count too, as zeros."""
    count = len(raw) if pairs is None else pairs
    # Squares of the raw numbers might overflow or vanish.
    size = float(np.abs(raw).max(initial=0.0))
    if not size:
        return NO_VALUES
    mean = float((raw / size).sum()) / count
    deviations = raw / size - mean
    spread = math.sqrt((float(deviations @ deviations) + (count - len(raw)) * mean**2) / count)
    if spread < _ROUNDING:
        return NO_VALUES._replace(scale=NO_VALUES.scale._replace(centre=mean * size))
    # The squares add up to about `count`, so past 2²⁸ pairs the grid must be coarser.
    steps = 2.0 ** min(_BITS, (_EXACT_BITS - math.ceil(math.log2(count))) // 2)
    log_jacobian = -count * (math.log(spread) + math.log(size))
    scale = Scale(mean * size, spread * size, pairs is not None, -mean / spread, log_jacobian)
    return Values(sources, targets, np.round(deviations / spread * steps) / steps, scale)


def highest_values(sources: Labels, targets: Labels, values: Floats, most: int) -> Ints:
    """The places of those above zero that are among the `most` highest of either node. Loops are left out."""
    high = np.flatnonzero((values > 0) & (sources != targets))
    # Equal values must not all favour the first nodes.
    high = np.random.default_rng(0).permutation(high)
    high = high[np.argsort(-values[high], kind="stable")]
    ends = np.column_stack([sources[high], targets[high]]).ravel()
    order = np.argsort(ends, kind="stable")
    ranks = np.arange(len(order)) - np.searchsorted(ends[order], ends[order])
    return np.unique(high[order[ranks < most] // 2])
