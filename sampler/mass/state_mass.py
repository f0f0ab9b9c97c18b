"""The score of a partition with so many clusters, with learned numbers and unknown counts sampled out."""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import logsumexp

from sampler.arrays import Floats, Labels
from sampler.mass.measured import Measured, mean_of
from sampler.mass.number_proposal import NumberProposal
from sampler.mass.number_scores import draw_log_constraints, score_parts
from sampler.model.constraint import is_constrained
from sampler.model.learned_numbers import has_numbers, log_prior_constant
from sampler.model.model import Model
from sampler.model.unknown_counts import draws_counts, guess_counts
from sampler.partition import Partition
from sampler.state.graph import entry_count, total_weight

FEWEST_DRAWS = 64
_MOST_DRAWS, _MOST_BLOCKS_SCORED = 8000, 300_000
_FEWEST_FILLINGS, _DRAWS_EACH_FILLING, _MOST_ENTRIES_FILLED = 16, 16, 2_000_000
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
    log_free = score_parts(partition, numbers).sum(axis=1) + log_prior_constant(partition.model) - log_mixture
    binds = is_constrained(partition.model) and partition.cluster_count > 1
    return log_free, draw_log_constraints(partition, numbers, rng) if binds else np.zeros(len(numbers))


def _tilts(partition: Partition) -> list[float]:
    """Thresholds at which a strained constraint holds the numbers. With few clusters, they can all slide together."""
    step = math.hypot(partition.peak_scale, (1 + total_weight(partition.model.graph)) ** -0.5)
    reach = _SLIDING_STEPS if partition.cluster_count <= _SLIDING_CLUSTERS else 0
    return [partition.peak + step * steps for steps in range(-reach, reach + 1)]


def _number_proposals(partition: Partition, rng: Generator) -> list[NumberProposal]:
    fitted = partition.state.numbers.copy()
    proposals = [NumberProposal(partition, fitted)]
    log_free, log_factors = _log_weights(partition, proposals, FEWEST_DRAWS, rng)
    if logsumexp(log_free + log_factors) < logsumexp(log_free) - _STRAINED_NATS:
        proposals += [NumberProposal(partition, fitted, tilt) for tilt in _tilts(partition)]
    return proposals


def _log_terms(partition: Partition, proposals: list[NumberProposal], draws: int, rng: Generator) -> Floats:
    """The logs of unbiased estimates of its mass, with the numbers integrated out."""
    log_of_labels = partition.log_prior - partition.log_numbers + partition.log_labellings()
    log_free, log_factors = _log_weights(partition, proposals, draws, rng)
    return np.asarray(log_of_labels + partition.log_marks + log_free + log_factors)


def _summed_over_counts(unfilled: Partition, draws: int, rng: Generator) -> Measured:
    """The counts of unknown pairs are drawn from independent guesses. With many, only the lower bound is of use."""
    # Slow to import, and few runs need it.
    from scipy.stats import nbinom

    model, labels, count = unfilled.model, unfilled.state.labels, unfilled.cluster_count
    means, shapes = guess_counts(unfilled.state, model)
    guesses, numbers = nbinom(shapes, shapes / (shapes + means)), unfilled.state.numbers
    proposals: list[NumberProposal] = []
    log_terms = []
    for _ in range(max(min(draws // _DRAWS_EACH_FILLING, _MOST_ENTRIES_FILLED // entry_count(model.graph)), 4)):
        counts = guesses.rvs(random_state=rng, size=len(means)).astype(np.float64)
        partition = Partition(model, labels, count, numbers=numbers, counts=counts)
        if has_numbers(model):
            proposals = proposals or _number_proposals(partition, rng)
            log_mass = mean_of(_log_terms(partition, proposals, _DRAWS_EACH_FILLING, rng)).log
        else:
            log_mass = partition.score().log_posterior
        log_terms.append(log_mass - guesses.logpmf(counts).sum())
    return mean_of(np.array(log_terms))


def state_mass(model: Model, labels: Labels, cluster_count: int, draws: int, rng: Generator) -> Measured:
    """All its labellings are counted. It lacks only `constants.log_constant`."""
    partition = Partition(model, labels, cluster_count)
    if draws_counts(model):
        return _summed_over_counts(partition, max(draws, _FEWEST_FILLINGS * _DRAWS_EACH_FILLING), rng)
    if not has_numbers(model):
        return Measured(partition.score().log_posterior)
    return mean_of(_log_terms(partition, _number_proposals(partition, rng), max(draws, FEWEST_DRAWS), rng))
