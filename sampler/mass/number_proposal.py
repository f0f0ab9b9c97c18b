"""A density near the posterior of the learned numbers given a partition, which can be drawn from and evaluated.

That posterior is a funnel: the larger a shape, the more narrowly the blocks fix their mean. So each shape is drawn
from a table, and its mean from a logistic density that is fitted to that shape.
"""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import softmax

from sampler.arrays import Floats
from sampler.mass.number_scores import PARTS, score_parts
from sampler.model.learned_numbers import is_in_use, is_mean
from sampler.model.prior import LOG_MEAN_DEVIATION, LOG_SHAPE_RANGE
from sampler.partition import Partition
from sampler.state.state import NUMBER_COUNT

# Each part has a shape, and any mean comes next among the numbers.
_SHAPES = dict(enumerate(number for number in range(NUMBER_COUNT) if not is_mean(number)))
_MEANS = {part: shape + 1 for part, shape in _SHAPES.items() if is_mean(shape + 1)}
_POINTS, _NEWTON_STEPS, _MOST_ZOOMS = 17, 5, 4
_NEGLIGIBLE_NATS = 16.0
# Too wide costs a few draws, and too narrow costs the estimate.
_TEMPERING, _SCALE_PER_DEVIATION = 0.8, 0.7


class NumberProposal:
    """`start` holds numbers that suit the partition. `tilt` is as for `score_parts`."""

    def __init__(self, partition: Partition, start: Floats, tilt: float = math.nan) -> None:
        self._partition, self._start, self._tilt = partition, start, tilt
        self._used = {part: shape for part, shape in _SHAPES.items() if is_in_use(partition.model, shape)}
        # These four tables have a row for each point, and a column for each part.
        self._shapes = np.outer(np.linspace(*LOG_SHAPE_RANGE, _POINTS), np.ones(len(PARTS)))
        for zoom in range(_MOST_ZOOMS + 1):
            self._centres, self._deviations, log_masses = self._fit_means()
            if zoom == _MOST_ZOOMS or not self._zoom(log_masses):
                break
        self._chances = softmax(_TEMPERING * np.logaddexp(log_masses[1:], log_masses[:-1]), axis=0)

    def _scores(self, means: Floats) -> Floats:
        numbers = np.empty((*means.shape[:-1], NUMBER_COUNT))
        numbers[..., list(_SHAPES.values())] = self._shapes
        numbers[..., list(_MEANS.values())] = means[..., list(_MEANS)]
        return score_parts(self._partition, numbers.reshape(-1, NUMBER_COUNT), self._tilt).reshape(means.shape)

    def _fit_means(self) -> tuple[Floats, Floats, Floats]:
        """At each shape: the best mean, its standard deviation and the log mass, by Newton's and Laplace's methods."""
        centres, deviations = np.zeros(self._shapes.shape), np.full(self._shapes.shape, 0.25)
        centres[:, list(_MEANS)] = self._start[list(_MEANS.values())]
        for _ in range(_NEWTON_STEPS):
            below, at, above = self._scores(np.array([centres - deviations, centres, centres + deviations]))
            curvature = np.maximum((2 * at - below - above) / deviations**2, LOG_MEAN_DEVIATION**-2)
            step = (above - below) / (2 * deviations * curvature)
            centres, deviations = centres + np.clip(step, -LOG_MEAN_DEVIATION, LOG_MEAN_DEVIATION), curvature**-0.5
        return centres, deviations, at + np.log(deviations)

    def _zoom(self, log_masses: Floats) -> bool:
        """Narrow each table to where its mass lies, if that is only a small part of it."""
        zoomed = False
        for part in self._used:
            first, last = np.flatnonzero(log_masses[:, part] > log_masses[:, part].max() - _NEGLIGIBLE_NATS)[[0, -1]]
            if last - first < _POINTS // 3:
                ends = self._shapes[[max(first - 1, 0), min(last + 1, _POINTS - 1)], part]
                self._shapes[:, part], zoomed = np.linspace(ends[0], ends[1], _POINTS), True
        return zoomed

    def _logistic_at(self, part: int, shapes: Floats) -> tuple[Floats, Floats]:
        points = self._shapes[:, part]
        centres, deviations = (np.interp(shapes, points, each[:, part]) for each in (self._centres, self._deviations))
        return centres, _SCALE_PER_DEVIATION * deviations

    def draw(self, count: int, rng: Generator) -> Floats:
        numbers = np.zeros((count, NUMBER_COUNT))
        for part, place in self._used.items():
            cells = rng.choice(_POINTS - 1, count, p=self._chances[:, part])
            numbers[:, place] = rng.uniform(self._shapes[cells, part], self._shapes[cells + 1, part])
            if part in _MEANS:
                numbers[:, _MEANS[part]] = rng.logistic(*self._logistic_at(part, numbers[:, place]))
        return numbers

    def log_density(self, numbers: Floats) -> Floats:
        total = np.zeros(len(numbers))
        for part, place in self._used.items():
            points = self._shapes[:, part]
            heights = np.pad(self._chances[:, part] / np.diff(points), 1)[np.searchsorted(points, numbers[:, place])]
            total += np.log(heights, where=heights > 0, out=np.full(len(numbers), -math.inf))
            if part in _MEANS:
                centres, scales = self._logistic_at(part, numbers[:, place])
                distances = np.abs(numbers[:, _MEANS[part]] - centres) / scales
                total -= distances + 2 * np.log1p(np.exp(-distances)) + np.log(scales)
        return total
