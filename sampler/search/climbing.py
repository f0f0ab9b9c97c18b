"""The compiled steps of a search. None of them keeps the posterior.

At a fixed threshold, log G is all but a sum of one log tail for each block. A *tilted* state adds those to its blocks'
scores, so that the SBM's own conditionals, deals and merges heed the constraint at no further cost.
"""

import math

import numpy as np
from numpy.random import BitGenerator, Generator

from sampler.arrays import Floats, Ints, Labels
from sampler.enforcement.threshold import guess_peak, log_g
from sampler.jit.compiled import entry, kernel
from sampler.jit.numba_internals import by_reference, generator_of
from sampler.model.conditional import ALL_CLUSTERS, refresh_growth
from sampler.model.constraint import is_constrained
from sampler.model.density_priors import renew_scores
from sampler.model.family import log_marginal
from sampler.model.graded import log_classes
from sampler.model.known import FREE, holds_known, keeps_known, known_label
from sampler.model.model import Model
from sampler.model.score import cluster_degree_score, log_prior, log_sbm, log_values, merge_gain
from sampler.moves.allocation.deal import Deal
from sampler.moves.allocation.launch import ANCHORS, launched_deal, put_anchors_first
from sampler.moves.gibbs import gibbs
from sampler.moves.neighbour import neighbour
from sampler.numerics.chance import pick_two
from sampler.state.census import census_entry, take_census
from sampler.state.counts import has_many_clusters, label_of, move_node
from sampler.state.state import State
from sampler.state.undo_log import forget, note_members, undo

NO_DOUBTS = np.zeros((0, 0))
_PEAK_STEPS = 6
# A logistic density's area is this many scales times its height.
_AREA_IN_SCALES = 4.0


@kernel
def _log_labellings(state: State) -> float:
    empty = 0
    for cluster in range(state.now.cluster_count):
        empty += state.sizes[cluster] == 0
    return math.lgamma(state.now.cluster_count + 1.0) - math.lgamma(empty + 1.0)


@kernel
def _summit(state: State, model: Model) -> tuple[float, float, float]:
    """About the partition's log posterior, whatever the tilt; and the peak of G and its scale."""
    height = log_prior(state, model) + _log_labellings(state) + log_values(state) + log_classes(state)
    u, scale = 0.0, 1.0
    for index in range(take_census(state)):
        block, count, cluster = census_entry(state, index)
        height += count * log_marginal(state, model, block)
        height += cluster_degree_score(state, model, cluster) if block.inside else 0.0
    if is_constrained(model):
        u, scale = guess_peak(state, model)
        best, step = log_g(state, model, u), scale
        for _ in range(_PEAK_STEPS):
            tried = log_g(state, model, u + step)
            u, best, step = (u + step, tried, 1.5 * step) if tried > best else (u, best, -0.6 * step)
        height += min(best + math.log(_AREA_IN_SCALES * scale), 0.0)
    return height, u, scale


@entry
def measure(arrays: tuple[State, Model], retilt: bool) -> float:
    """About the log posterior. With `retilt`, also move the tilt to the peak of G, unless it is there already."""
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    height, u, scale = _summit(state, model)
    if retilt and is_constrained(model) and not (state.now.tilted and abs(u - state.now.threshold) < scale):
        state.now.threshold, state.now.tilted = u, True
        renew_scores(state, model)
    return height


@kernel
def _update(
    state: State, model: Model, rng: Generator, node: int, coldness: float, doubts: Floats
) -> tuple[bool, float]:
    """Whether the node moved, and the surprise of the draw, which is not known among many clusters."""
    if known_label(model, node) != FREE:
        return False, 0.0
    if has_many_clusters(state):
        proposal = neighbour(state, model, rng, node)
        return label_of(state, node) != proposal.first, 0.0
    home, chosen, chances = gibbs(state, model, rng, node, coldness)
    total = 0.0
    for cluster in range(state.now.cluster_count):
        total += chances[cluster]
        if len(doubts) and chances[cluster] > 0:
            doubts[chosen, cluster] += math.log1p(chances[cluster] / chances[chosen])
    if chosen != home:
        refresh_growth(state, model, home, chosen)
    return chosen != home, math.log(total / chances[chosen])


@entry
def sweep_nodes(
    arrays: tuple[State, Model], bits: BitGenerator, nodes: Ints, coldness: float, doubts: Floats
) -> tuple[int, float]:
    """Update these nodes. Return how many moved, and the entropy of the draws.

    `doubts`, unless it is empty, gains at [k, l] the entropy that k's nodes would lose if k and l were one.
    """
    state, model, rng = by_reference(arrays[0]), by_reference(arrays[1]), generator_of(bits)
    moves, entropy = 0, 0.0
    for node in nodes:
        moved, surprise = _update(state, model, rng, node, coldness, doubts)
        moves += moved
        entropy += surprise
    return moves, entropy


@entry
def relabel(arrays: tuple[State, Model], labels: Labels, count: int) -> float:
    """Give the state these labels. Return its tilted log mass, which is a cheap guide to its height."""
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for node in range(len(labels)):
        move_node(state, node, labels[node] + 0)
    state.now.cluster_count = count
    refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
    return log_sbm(state, model) + _log_labellings(state)


@entry
def weigh_merges(arrays: tuple[State, Model], one: Ints, two: Ints, gains: Floats) -> None:
    """Fill in what each merge would add to the log mass of the partition."""
    state, model = by_reference(arrays[0]), by_reference(arrays[1])
    for index in range(len(gains)):
        gains[index] = merge_gain(state, model, one[index], two[index]) - math.log(state.now.cluster_count)
        if holds_known(state, model, one[index]) and holds_known(state, model, two[index]):
            gains[index] = -math.inf


@entry
def split_clusters(arrays: tuple[State, Model], bits: BitGenerator, clusters: Ints, slack: float) -> None:
    """Deal each of these in two while there is room. A split is undone if it adds a cluster and loses over `slack`."""
    state, model, rng = by_reference(arrays[0]), by_reference(arrays[1]), generator_of(bits)
    for source in clusters:
        count, target = state.now.cluster_count, 0
        while target < count and state.sizes[target] > 0:
            target += 1
        if target < len(state.sizes) and state.sizes[source] >= ANCHORS:
            forget(state)
            state.now.cluster_count = max(count, target + 1)
            one, two = pick_two(note_members(state, source, source), rng)
            put_anchors_first(state, one, two)
            launched_deal(state, model, rng, Deal(source, target, ANCHORS, False), False)
            loses = target == count and merge_gain(state, model, source, target) - math.log(count + 1) > slack
            if loses or not keeps_known(state, model):
                undo(state, count)
    refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
