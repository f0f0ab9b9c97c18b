"""The factors that a chain can do without, since all its states share them."""

import math

import numpy as np
from numpy.random import BitGenerator, Generator
from scipy.special import gammaln, logsumexp, softmax

from sampler.arrays import Floats, Ints
from sampler.jit.compiled import entry
from sampler.jit.numba_internals import by_reference, generator_of
from sampler.mass.measured import Measured, mean_of, sum_of
from sampler.model.constraint import is_constrained, lies_above, oriented
from sampler.model.family import draw_u, family_of, log_tail
from sampler.model.known import FREE
from sampler.model.learned_numbers import draw_from_prior, try_numbers
from sampler.model.model import Model
from sampler.model.prior import prior_kind_of
from sampler.state.blocks import EMPTY_INSIDE, counted_block, pairs_inside
from sampler.state.state import State, blank_state

# Each further K has at most half the prior mass of the one before, once known labels have room enough.
_COUNTS_SUMMED = 50
_MOST_DRAWS, _MOST_DENSITIES_DRAWN = 40_000, 2_000_000


def _blocks_between(model: Model, counts: Ints) -> Ints:
    return counts * (counts - 1) // (1 if model.graph.directed else 2)


@entry
def _draw_log_chances(
    arrays: tuple[State, Model], bits: BitGenerator, counts: Ints, between: Ints, log_chances: Floats
) -> None:
    """For each K, draw the numbers and the densities inside clusters. Given those, the chance is a power of a tail."""
    state, model, rng = by_reference(arrays[0]), by_reference(arrays[1]), generator_of(bits)
    for draw in range(len(counts)):
        draw_from_prior(state, model, rng)
        try_numbers(state, model)
        weakest = math.inf
        for _ in range(counts[draw]):
            weakest = min(weakest, oriented(model, draw_u(state, model, EMPTY_INSIDE, rng)))
        empty, above = counted_block(0.0, 0.0, False), lies_above(model, False)
        log_chances[draw] = between[draw] * log_tail(state, model, empty, oriented(model, weakest), above)[0]


def draw_log_chances(model: Model, counts: Ints, rng: Generator) -> Floats:
    """For each K, the log of an unbiased estimate of P(v = 1 | K) under learned priors."""
    # Without degree correction a draw of the numbers costs nothing for each degree.
    plain, logs = model._replace(prior=model.prior._replace(degree_corrected=False)), np.empty(len(counts))
    arrays = blank_state(model.graph, 1), plain
    _draw_log_chances(arrays, rng.bit_generator, counts, _blocks_between(model, counts), logs)
    return logs


def _constraint_chance(model: Model, counts: Ints, log_weights: Floats) -> Measured:
    """Σ weight(K) P(v = 1 | K), which is C once the weights add up to 1."""
    if not is_constrained(model) or counts[-1] == 1:
        return Measured(float(logsumexp(log_weights)))
    if not model.prior.learned:
        # All the densities share one prior, so each choice of the K highest is as likely as any other.
        between = _blocks_between(model, counts)
        log_choices = gammaln(counts + between + 1) - gammaln(counts + 1) - gammaln(between + 1)
        return Measured(float(logsumexp(log_weights - log_choices)))
    rng, binds = np.random.default_rng(0), counts > 1
    draws = min(_MOST_DRAWS, _MOST_DENSITIES_DRAWN // int(counts[0]))
    log_chances = draw_log_chances(model, rng.choice(counts[binds], draws, p=softmax(log_weights[binds])), rng)
    return sum_of([mean_of(log_chances + logsumexp(log_weights[binds])), *map(Measured, log_weights[~binds])])


def _log_known_chances(model: Model, counts: Ints) -> Floats:
    """For each K, the prior chance that the known nodes are divided as their labels say."""
    sizes, alpha = np.bincount(model.known.labels[model.known.labels != FREE]), model.prior.alpha
    homes = gammaln(counts + 1) - gammaln(counts - len(sizes) + 1)
    spread = gammaln(counts * alpha + sizes.sum()) - gammaln(counts * alpha)
    return np.asarray(homes - spread + (gammaln(sizes + alpha) - gammaln(alpha)).sum())


def log_normaliser(model: Model) -> Measured:
    """The sum over the allowed K of its prior as scores have it, times the chance of the constraint and labels."""
    lowest, reach = model.prior.min_clusters, _COUNTS_SUMMED + 2 * len(model.known.firsts)
    counts = np.arange(lowest, min(lowest + reach, model.prior.max_clusters) + 1)
    log_weights = np.array([prior_kind_of(model).log_cluster_count(count) for count in counts.tolist()])
    return _constraint_chance(model, counts, log_weights + _log_known_chances(model, counts))


def log_data_constant(model: Model) -> float:
    """What the ties' likelihood holds that no partition changes."""
    graph, of_weights = model.graph, family_of(model).log_weight_constant
    total = of_weights(graph.out_weights) / (1 if graph.directed else 2) + of_weights(graph.loops)
    total += graph.marks.scale.log_jacobian
    if model.prior.degree_corrected:
        total += float(graph.degree_counts @ gammaln(1 + graph.degree_values))
        # A node makes half a pair with itself if ties have no direction, and its loops have half the rate.
        total += math.log(pairs_inside(graph, 1.0)) * float(graph.loops.sum())
    return total


def log_constant(model: Model) -> Measured:
    """What turns a state's score into the joint probability of that state and the ties."""
    normaliser = log_normaliser(model)
    return Measured(log_data_constant(model) - normaliser.log, normaliser.error)
