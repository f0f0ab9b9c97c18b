"""Turn labels into a state, and score it exactly."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from sampler.arrays import Floats, Labels
from sampler.enforcement.threshold import guess_peak, log_g
from sampler.jit.compiled import entry, kernel
from sampler.jit.numba_internals import by_reference
from sampler.model.constraint import is_constrained
from sampler.model.density_priors import renew_scores, set_density_priors
from sampler.model.family import Densities, densities_of
from sampler.model.learned_numbers import fit_class_numbers, fit_numbers, try_numbers
from sampler.model.model import Model
from sampler.model.score import log_likelihood, log_prior
from sampler.model.unknown_counts import guess_counts, renew_log_filled
from sampler.numerics.quadrature import Grid, integrate
from sampler.state.blocks import blocks_where
from sampler.state.counts import move_node
from sampler.state.graph import filled
from sampler.state.state import FEW_CLUSTERS, State, blank_state

_REFITS, _STRAINED_LOG_G = 3, -3.0


@kernel
def _fit_numbers(state: State, model: Model) -> None:
    """Where the best numbers strain the constraint, they are fitted again with its tails counted."""
    fit_numbers(state, model)
    for _ in range(_REFITS * is_constrained(model)):
        state.now.threshold = guess_peak(state, model)[0]
        if log_g(state, model, state.now.threshold) > _STRAINED_LOG_G:
            break
        state.now.tilted = True
        fit_numbers(state, model)
        state.now.tilted = False
        renew_scores(state, model)
    state.now.threshold = 0.0


@entry
def _fill(arrays: tuple[State, Model], labels: Labels, has_numbers: bool) -> tuple[float, float, float, float]:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for node in range(len(labels)):
        move_node(state, node, labels[node] + 0)
    state.now.concentration = 1.0
    if state.graph.marks.is_filled:
        renew_log_filled(state, model)
    if not model.prior.learned:
        set_density_priors(state, model, model.prior.inside, model.prior.between)
    if has_numbers:
        try_numbers(state, model)
        renew_scores(state, model)
    elif model.prior.learned:
        _fit_numbers(state, model)
    if state.graph.classes.size and not has_numbers:
        fit_class_numbers(state, model)
    centre, scale = guess_peak(state, model) if is_constrained(model) else (0.0, 1.0)
    return log_prior(state, model), log_likelihood(state, model), centre, scale


@entry
def _tabulate_g(arrays: tuple[State, Model], points: Floats, values: Floats) -> None:
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for index in range(len(points)):
        values[index, 0] = log_g(state, model, points[index])
        for cluster in range(state.now.cluster_count):
            values[index, 1 + cluster] = state.scratch.hazards[cluster]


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
    """A labelling with K clusters, its block counts, and what follows from them.

    Its `state` has room for `spare` more clusters, and can be handed to any move. The hyperparameters are the given
    `numbers`, or else those that suit the labelling best. Where a model `draws_counts` for its unknown pairs, scores
    are exact only given some `counts`.
    """

    def __init__(
        self,
        model: Model,
        labels: Labels,
        cluster_count: int | None = None,
        spare: int = 0,
        numbers: Floats | None = None,
        few_clusters: int = FEW_CLUSTERS,
        counts: Floats | None = None,
    ) -> None:
        self.model = model
        self.cluster_count = max(cluster_count or 0, int(labels.max()) + 1, model.prior.min_clusters)
        graph = model.graph if counts is None else filled(model.graph, counts)
        self.state = blank_state(graph, self.cluster_count + spare, few_clusters)
        self.state.now.cluster_count = self.cluster_count
        if numbers is not None:
            self.state.numbers[:] = numbers
        scores = _fill((self.state, model), np.array(labels, dtype=np.int32), numbers is not None)
        self.log_prior, self.log_likelihood, self.peak, self.peak_scale = scores
        self.log_numbers = float(self.state.now.log_numbers)
        self.log_marks = float(self.state.now.log_filled + self.state.census.size.log_values)
        """The part of the likelihood that is the real values' and the unknown counts' alone."""

    def guessed_counts(self, rng: Generator) -> Floats:
        """A plausible start for the counts of unknown pairs, in a partition that has none yet."""
        return rng.poisson(guess_counts(self.state, self.model)[0]).astype(np.float64)

    def densities(self, where: Any = ...) -> Densities:
        """The blocks' posteriors without the constraint: all K × K, or those that an index of that square picks."""
        return densities_of(self.state, self.model, blocks_where(self.state, where))

    def log_g(self, points: Floats) -> Floats:
        return self.log_g_and_hazards(points)[:, 0]

    def log_g_and_hazards(self, points: Floats) -> Floats:
        """For each point: log G, then each cluster's log g / S."""
        values = np.empty((len(points), 1 + self.cluster_count))
        _tabulate_g((self.state, self.model), np.array(points, dtype=np.float64), values)
        return values

    def threshold_grid(self) -> Grid:
        heaviest = np.divmod(np.array([self.state.weights.argmax(), 0]), len(self.state.weights))
        return integrate(self.log_g, self.peak, self.peak_scale, noise=self.densities(heaviest).rounding_error())

    def log_constraint(self) -> float:
        """log P(v = 1 | x, z, K)."""
        if not is_constrained(self.model) or self.cluster_count == 1:
            return 0.0
        return min(self.threshold_grid().log_integral, 0.0)

    def log_labellings(self) -> float:
        empty = self.cluster_count - int(np.count_nonzero(self.state.sizes))
        return math.lgamma(self.cluster_count + 1) - math.lgamma(empty + 1)

    def score(self) -> Score:
        return Score(self.log_prior + self.log_likelihood + self.log_labellings(), self.log_constraint())
