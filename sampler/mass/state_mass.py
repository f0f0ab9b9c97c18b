"""The score of a partition with so many clusters, with any learned numbers integrated out by importance sampling."""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import logsumexp

from sampler.arrays import Floats, Labels
from sampler.mass.measured import Measured, mean_of
from sampler.mass.number_proposal import NumberProposal
from sampler.mass.number_scores import draw_log_constraints, score_parts
from sampler.model.constraint import is_constrained
from sampler.model.learned_numbers import LOG_PRIOR_CONSTANT
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.state.graph import total_weight

FEWEST_DRAWS = 64
_MOST_DRAWS, _MOST_BLOCKS_SCORED = 8000, 300_000
_STRAINED_NATS = 2.0
_SLIDING_CLUSTERS, _SLIDING_STEPS = 6, 3


def affordable_draws(cluster_count: int) -> int:
    """As many as take about a tenth of a second."""
    return int(np.clip(_MOST_BLOCKS_SCORED // cluster_count**2, FEWEST_DRAWS, _MOST_DRAWS))


def _log_weights(
    partition: Partition, proposals: list[NumberProposal], count: int, rng: Generator
) -> tuple[Floats, Floats]:
    """Of draws from an even mixture of the proposals: their weights under the SBM, and the constraint's factors."""
    numbers = np.vstack([proposal.draw(count // len(proposals), rng) for proposal in proposals])
    log_mixture = logsumexp([proposal.log_density(numbers) for proposal in proposals], axis=0, b=1 / len(proposals))
    log_free = score_parts(partition, numbers).sum(axis=1) + LOG_PRIOR_CONSTANT - log_mixture
    binds = is_constrained(partition.model) and partition.cluster_count > 1
    return log_free, draw_log_constraints(partition, numbers, rng) if binds else np.zeros(len(numbers))


def _tilts(partition: Partition) -> list[float]:
    """Thresholds at which a strained constraint holds the numbers. With few clusters, they can all slide together."""
    step = math.hypot(partition.peak_scale, (1 + total_weight(partition.model.graph)) ** -0.5)
    reach = _SLIDING_STEPS if partition.cluster_count <= _SLIDING_CLUSTERS else 0
    return [partition.peak + step * steps for steps in range(-reach, reach + 1)]


def state_mass(model: Model, labels: Labels, cluster_count: int, draws: int, rng: Generator) -> Measured:
    """All its labellings are counted. It lacks only `constants.log_constant`."""
    partition = Partition(model, labels, cluster_count)
    if not model.prior.learned:
        return Measured(partition.score().log_posterior)
    fitted = partition.state.numbers.copy()
    log_of_labels = partition.log_prior - partition.state.now.log_numbers + partition.log_labellings()
    proposals = [NumberProposal(partition, fitted)]
    log_free, log_factors = _log_weights(partition, proposals, FEWEST_DRAWS, rng)
    if logsumexp(log_free + log_factors) < logsumexp(log_free) - _STRAINED_NATS:
        proposals += [NumberProposal(partition, fitted, tilt) for tilt in _tilts(partition)]
    log_free, log_factors = _log_weights(partition, proposals, max(draws, FEWEST_DRAWS), rng)
    return mean_of(log_of_labels + log_free + log_factors)
