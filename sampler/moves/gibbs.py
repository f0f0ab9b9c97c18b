"""The move of one node."""

import math
from typing import NamedTuple

from numpy.random import Generator

from sampler.arrays import Floats
from sampler.jit.compiled import inlined
from sampler.model.conditional import all_joining_gains
from sampler.model.model import Model
from sampler.numerics.special import LOG_NEGLIGIBLE
from sampler.state.counts import label_of, lift, place, read_links
from sampler.state.state import State


class NodeDraw(NamedTuple):
    home: int
    chosen: int
    chances: Floats
    """Its first K entries are in proportion to each cluster's chance. The next move overwrites them."""


@inlined
def gibbs(state: State, model: Model, rng: Generator, node: int, coldness: float) -> NodeDraw:
    """Put the node in a cluster drawn from its SBM conditional over all K (Nobile and Fearnside 2007).

    The proposal is in proportion to P_SBM, so the Hastings ratio is P / P', and the whole SBM ratio is 1.
    A search may raise the conditional to a power, `coldness`, which is 1 in a chain.
    """
    count, home, chances = state.now.cluster_count, label_of(state, node), state.scratch.by_cluster
    read_links(state, node)
    lift(state, node)
    all_joining_gains(state, model, node, home, chances)
    best, total = -math.inf, 0.0
    for cluster in range(count):
        best = max(best, chances[cluster])
    for cluster in range(count):
        log_chance = coldness * (chances[cluster] - best)
        chances[cluster] = math.exp(log_chance) if log_chance > LOG_NEGLIGIBLE else 0.0
        total += chances[cluster]
    remaining, chosen = rng.random() * total, home
    for cluster in range(count):
        remaining -= chances[cluster]
        if remaining < 0:
            chosen = cluster
            break
    place(state, node, chosen)
    return NodeDraw(home, chosen, chances)
