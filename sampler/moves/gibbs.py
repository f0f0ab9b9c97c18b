"""Draw one node's cluster from its SBM conditional."""

import math

from numpy.random import Generator

from sampler.compiled import kernel
from sampler.conditional import all_joining_gains
from sampler.counts import label_of, lift, place, read_links
from sampler.model import Model
from sampler.state import State

# A chance this far below the best is lost in the rounding of their sum.
_LOG_NEGLIGIBLE = -38.0


@kernel
def gibbs(state: State, model: Model, rng: Generator, node: int) -> int:
    """Put the node in a cluster drawn over all K, and return that cluster. The SBM ratio is 1."""
    count, chances, home = state.now.cluster_count, state.chances, label_of(state, node)
    read_links(state, model, node)
    lift(state, model, node)
    all_joining_gains(state, model, node, home)
    best, total = -math.inf, 0.0
    for cluster in range(count):
        best = max(best, chances[cluster])
    for cluster in range(count):
        log_chance = chances[cluster] - best
        chances[cluster] = math.exp(log_chance) if log_chance > _LOG_NEGLIGIBLE else 0.0
        total += chances[cluster]
    remaining, chosen = rng.random() * total, home
    for cluster in range(count):
        remaining -= chances[cluster]
        if remaining < 0:
            chosen = cluster
            break
    place(state, model, node, chosen)
    return chosen
