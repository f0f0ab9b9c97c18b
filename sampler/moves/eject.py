"""Absorb and eject (AE): change K by merging two clusters or by cutting one at random."""

from numpy.random import Generator

from sampler.chance import pick, pick_two
from sampler.compiled import kernel
from sampler.counts import move_node
from sampler.journal import add_cluster, dissolve, note_members, noted_node
from sampler.model import Model
from sampler.moves import HOPELESS, IMPOSSIBLE
from sampler.score import merge_gain
from sampler.special import log_beta
from sampler.state import State


@kernel
def _log_eject_chance(state: State) -> float:
    """q = n₁! n₂! / (n + 1)!"""
    return log_beta(state.sizes[state.last.first] + 1, state.sizes[state.last.second] + 1)


@kernel
def eject(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Send a random share of one cluster to a new cluster."""
    if state.now.cluster_count >= model.max_clusters:
        return IMPOSSIBLE
    source = pick(state.now.cluster_count, rng)
    target = add_cluster(state)
    state.last.first, state.last.second = source, target
    share = rng.random()
    for index in range(note_members(state, source, source)):
        if rng.random() < share:
            move_node(state, model, noted_node(state, index), target)
    return -_log_eject_chance(state)


@kernel
def absorb(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Let one cluster take in another."""
    if state.now.cluster_count <= model.min_clusters:
        return IMPOSSIBLE
    heir, absorbed = pick_two(state.now.cluster_count, rng)
    state.last.first, state.last.second = heir, absorbed
    log_hastings = state.last.log_hastings = _log_eject_chance(state)
    if merge_gain(state, model, heir, absorbed) + log_hastings < floor:
        return HOPELESS
    dissolve(state, model, absorbed, heir)
    return log_hastings
