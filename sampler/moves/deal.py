"""Deal the journal's nodes between two clusters by their SBM conditionals, for M3, split and merge."""

import math

from numpy.random import Generator

from sampler.compiled import kernel
from sampler.conditional import joining_gain
from sampler.counts import UNPLACED, lift, place, read_links
from sampler.journal import noted_node, old_label
from sampler.model import Model
from sampler.moves.strain import strain
from sampler.special import softplus
from sampler.state import State


@kernel
def deal(state: State, model: Model, rng: Generator, start: int, replay: bool) -> float:
    """Deal each noted node from `start` on to `last.first` or `last.second`; return the deal's log chance.

    With `replay`, each node gets its old label, and the chance is that of having dealt it so. A journal that
    is `steered` also leans away from breaking the constraint.
    """
    first, second = state.last.first, state.last.second
    log_chance = 0.0
    for index in range(start, state.journal.size.count):
        node = noted_node(state, index)
        read_links(state, model, node)
        if state.labels[node] != UNPLACED:
            lift(state, model, node)
        log_odds = joining_gain(state, model, node, first) - joining_gain(state, model, node, second)
        if state.journal.size.steered:
            log_odds -= strain(state, model, first, second) - strain(state, model, second, first)
        log_first = -softplus(-log_odds)
        to_first = old_label(state, index) == first if replay else rng.random() < math.exp(log_first)
        place(state, model, node, first if to_first else second)
        log_chance += log_first if to_first else log_first - log_odds
    return log_chance


@kernel
def swap_entries(state: State, one: int, two: int) -> None:
    """Exchange two nodes' places in the order of the deal."""
    nodes, labels = state.journal.nodes, state.journal.old_labels
    nodes[one], nodes[two] = nodes[two], nodes[one]
    labels[one], labels[two] = labels[two], labels[one]
