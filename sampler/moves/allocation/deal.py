"""Deal the noted nodes between two clusters by their SBM conditionals."""

import math
from typing import NamedTuple

from numpy.random import Generator

from sampler.enforcement.strain import strain
from sampler.jit.compiled import kernel
from sampler.model.conditional import joining_gain
from sampler.model.known import FREE, known_label
from sampler.model.model import Model
from sampler.numerics.special import softplus
from sampler.state.counts import lift, place, read_links
from sampler.state.state import UNPLACED, State
from sampler.state.undo_log import noted_node, old_label


class Deal(NamedTuple):
    first: int
    second: int
    """The two clusters."""
    start: int
    """The nodes before this place in the undo log stay where they are."""
    steered: bool
    """It also leans away from breaking the constraint."""


@kernel
def deal(state: State, model: Model, rng: Generator, terms: Deal, replay: bool) -> float:
    """Give each noted node in turn to one of the two clusters; return the log chance of the whole deal.

    With `replay`, each node gets its old label, and the chance is that of having dealt it so. A node with a known
    label has no choice once any such node is on a side: it joins its like, or else takes the other side.
    """
    first, second, start, steered = terms
    log_chance, led_by, leader_is_first = 0.0, FREE, False
    for index in range(start):
        if known_label(model, noted_node(state, index)) != FREE:
            led_by, leader_is_first = known_label(model, noted_node(state, index)), index == 0
    for index in range(start, state.undo_log.size.count):
        node = noted_node(state, index)
        read_links(state, node)
        if state.labels[node] != UNPLACED:
            lift(state, node)
        label = known_label(model, node)
        if label != FREE and led_by != FREE:
            place(state, node, first if (label == led_by) == leader_is_first else second)
            continue
        log_odds = joining_gain(state, model, node, first) - joining_gain(state, model, node, second)
        if steered:
            log_odds -= strain(state, model, first, second) - strain(state, model, second, first)
        log_first = -softplus(-log_odds)
        to_first = old_label(state, index) == first if replay else rng.random() < math.exp(log_first)
        place(state, node, first if to_first else second)
        log_chance += log_first if to_first else log_first - log_odds
        if label != FREE:
            led_by, leader_is_first = label, to_first
    return log_chance
