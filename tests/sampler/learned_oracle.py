"""The oracle with the five numbers of learned priors integrated out, by quadrature.

Given a partition, the blocks inside clusters depend on two numbers, those between on two others and the degrees on
the fifth. Only the constraint ties the two sides together, and it does so through one threshold.
"""

import math
from functools import cache

import numpy as np
from scipy import special

from tests.sampler.oracle import Oracle, prior_from

SHAPE_EDGES, MEAN_EDGES = np.linspace(-4, 12, 9) * math.log(2), np.linspace(-9, 9, 109)
"""The panels of the quadrature: of log s and log c, and of log m about log ρ."""
_THRESHOLDS = np.sinh(np.linspace(-6.5, 6.5, 181))


def _gauss_points(edges):
    """Two in each panel, all of equal weight."""
    return (edges[:-1, np.newaxis] + np.diff(edges)[0] * (1 + np.array([-1, 1]) / math.sqrt(3)) / 2).ravel()


class LearnedOracle(Oracle):
    def __init__(self, edges, variant):
        super().__init__(edges, variant)
        self._block = cache(self._block)
        self._shapes, offsets = np.exp(_gauss_points(SHAPE_EDGES)), _gauss_points(MEAN_EDGES)
        self._priors = prior_from(variant.family, self._shapes[:, np.newaxis], np.exp(self.log_rho + offsets))
        self._chances = np.ones((len(self._shapes), 1)) * special.softmax(-(offsets**2) / 8) / len(self._shapes)

    def _block(self, weight, pairs):
        """By (s, m): the block's marginal likelihood, and its posterior cdf at each threshold."""
        (a, b), poisson = self._priors, self.variant.family == "poisson"
        new_a, new_b = a + weight, b + (pairs if poisson else pairs - weight)
        likelihood = np.exp(self.log_integral(new_a, new_b) - self.log_integral(a, b))
        new_a, new_b = new_a[..., np.newaxis], new_b[..., np.newaxis]
        if self.variant.constraint == "sbm":
            return likelihood, None
        if poisson:
            return likelihood, special.gammainc(new_a, new_b * np.exp(_THRESHOLDS))
        low = _THRESHOLDS < 0
        below = special.betainc(new_a, new_b, special.expit(_THRESHOLDS[low]))
        above = special.betainc(new_b, new_a, special.expit(-_THRESHOLDS[~low]))
        return likelihood, np.concatenate([below, 1 - above], axis=-1)

    def _side_masses(self, labels, count):
        """For inside and for between: the joint mass of its (s, m), the ties and the constraint."""
        _, weights, pairs = self.counts(labels, count)
        high_is_inside, binds = self.variant.constraint == "scf", self.variant.constraint != "sbm" and count > 1
        high, low, all_above, all_below = self._chances, self._chances, 1.0, 1.0
        for row, column in self.blocks(labels, count):
            likelihood, cdf = self._block(weights[row, column], pairs[row, column])
            if (row == column) == high_is_inside:
                high, all_above = high * likelihood, all_above * (1 - cdf) if binds else None
            else:
                low, all_below = low * likelihood, all_below * cdf if binds else None
        if binds:
            lowest_here, below = -np.diff(all_above), (all_below[..., 1:] + all_below[..., :-1]) / 2
            high, low = (
                high * (lowest_here @ np.tensordot(low, below)),
                low * (below @ np.tensordot(high, lowest_here)),
            )
        else:
            high, low = high * low.sum(), low * high.sum()
        return (high, low) if high_is_inside else (low, high)

    def _degree_masses(self, labels):
        return np.exp([self.log_degrees(labels, concentration) for concentration in self._shapes])

    def log_mass(self, labels, count):
        mass = self._side_masses(labels, count)[0].sum() * self._degree_masses(labels).mean()
        return self.log_prior(labels, count) + math.log(mass)

    def distributions(self, labels, count):
        """For each of the five logs: some values, and the posterior chance of lying below each."""
        masses = [side.sum(axis=axis) for side in self._side_masses(labels, count) for axis in (1, 0)]
        shapes, means = (SHAPE_EDGES, 1), (self.log_rho + MEAN_EDGES, 6)
        parts = zip([shapes, means, shapes, means, shapes], [*masses, self._degree_masses(labels)], strict=True)
        return [(edges[1:-1:step], (mass.cumsum() / mass.sum())[1 : -1 : 2 * step]) for (edges, step), mass in parts]
