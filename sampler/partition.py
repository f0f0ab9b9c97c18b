"""Turn labels into a state, and score it exactly."""

import math
from dataclasses import dataclass

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.compiled import entry
from sampler.conditional import refresh_growth
from sampler.counts import move_node, pairs
from sampler.density import posterior
from sampler.model import Model
from sampler.quadrature import Grid, integrate
from sampler.reference import by_reference
from sampler.score import log_likelihood, log_prior
from sampler.state import State, blank_state
from sampler.threshold import guess_peak, log_g


@entry
def _fill(arrays: tuple[State, Model], labels: Labels, parameters: Floats) -> tuple[float, float, float, float]:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for node in range(len(labels)):
        move_node(state, model, node, labels[node] + 0)
    refresh_growth(state, model, -1, -1)
    for row in range(state.now.cluster_count):
        for column in range(state.now.cluster_count):
            block = posterior(model, state.weights[row, column], pairs(state, model, row, column))
            parameters[0, row, column], parameters[1, row, column] = block
    centre, scale = guess_peak(state, model) if model.inside_sign else (0.0, 1.0)
    return log_prior(state, model), log_likelihood(state, model), centre, scale


@entry
def _tabulate_g(arrays: tuple[State, Model], points: Floats, values: Floats) -> None:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for index in range(len(points)):
        values[index, 0] = log_g(state, model, points[index])
        for cluster in range(state.now.cluster_count):
            values[index, 1 + cluster] = state.cache.tails[cluster, cluster, 4]


@dataclass(frozen=True)
class Score:
    """The parts of a partition's unnormalised log posterior."""

    log_sbm: float
    """Its mass under the SBM, all its labellings counted."""
    log_constraint: float

    @property
    def log_posterior(self) -> float:
        return self.log_sbm + self.log_constraint


class Partition:
    """A labelling with K clusters, its block counts, and what follows from them."""

    def __init__(self, model: Model, labels: Labels, cluster_count: int | None = None, spare: int = 0) -> None:
        self.model = model
        self.cluster_count = max(cluster_count or 0, int(labels.max()) + 1, model.min_clusters)
        self.state = blank_state(len(labels), self.cluster_count + spare)
        self.state.now.cluster_count = self.cluster_count
        self.parameters = np.zeros((2, self.cluster_count, self.cluster_count))
        """The two parameters of each block's posterior Beta or Gamma."""
        filled = _fill((self.state, model), np.array(labels, dtype=np.int32), self.parameters)
        self.log_prior, self.log_likelihood, self.peak, self.peak_scale = filled

    def log_g(self, points: Floats) -> Floats:
        return self.log_g_and_hazards(points)[:, 0]

    def log_g_and_hazards(self, points: Floats) -> Floats:
        """For each point: log G, then each cluster's log g / S."""
        values = np.empty((len(points), 1 + self.cluster_count))
        _tabulate_g((self.state, self.model), np.array(points, dtype=np.float64), values)
        return values

    def threshold_grid(self) -> Grid:
        # A block's log density is a difference of terms of about y log y.
        return integrate(self.log_g, self.peak, self.peak_scale, noise=1e-14 * self.parameters[0].max())

    def log_constraint(self) -> float:
        """log P(v = 1 | x, z, K)."""
        if self.model.inside_sign == 0 or self.cluster_count == 1:
            return 0.0
        return min(self.threshold_grid().log_integral, 0.0)

    def score(self) -> Score:
        empty = self.cluster_count - int(np.count_nonzero(self.state.sizes))
        log_labellings = math.lgamma(self.cluster_count + 1) - math.lgamma(empty + 1)
        return Score(self.log_prior + self.log_likelihood + log_labellings, self.log_constraint())
