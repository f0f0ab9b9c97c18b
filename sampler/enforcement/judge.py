"""The constraint's say in whether a move is kept, under either sampler. docs/derivations.md derives each rule."""

import math
from typing import NamedTuple

from numpy.random import Generator

from sampler.arrays import Floats
from sampler.enforcement.drawing import draw_meets_constraint
from sampler.enforcement.threshold import guess_peak, log_g, log_g_joined, log_g_with, present_log_g
from sampler.jit.compiled import kernel
from sampler.model.model import Model
from sampler.numerics.chance import draw_log_uniform, draw_logistic, log_logistic
from sampler.state.blocks import Block, block_at
from sampler.state.counts import label_of, lift, place
from sampler.state.state import State

UNCONSTRAINED, BY_DRAWING, BY_THRESHOLD = range(3)
DRAWN, CARRIED, KEPT = range(3)
"""What becomes of the threshold in a cluster move: drawn from r', kept at its offset from r's centre, or left alone."""

# A cluster move is refused if the weight w = G(u) / r(u) exceeds this cap at either of its ends. The test is the
# same for the move and its reverse, so it removes equal flows in both directions and the target stands. Nothing is
# cut off, since the threshold's walk ignores the cap and reaches thresholds below it. In return the constraint
# can repay a bad move by at most cap / w, so most are dropped before G is computed.
_LOG_WEIGHT_CAP = 6.0
_WALK_SCALES = 2.0


class Ruling(NamedTuple):
    allowed: bool
    threshold: float
    """The u that was tried; NaN if none was."""
    log_ratio: float
    """What G, and any proposal of u, add to the log acceptance ratio; NaN if no u was tried, and -∞ past the cap."""


class Baseline(NamedTuple):
    """What the constraint needs to remember of the state before a cluster move."""

    handling: int
    log_r: float
    offset: float
    """How many of r's scales the threshold lies from r's centre."""
    most_repaid: float
    """The most that the constraint can add to the log ratio of a move that it allows."""


NOT_ASKED = Ruling(False, math.nan, math.nan)


@kernel
def _try_threshold(state: State, model: Model, u: float, log_needed: float) -> Ruling:
    """Take on the threshold u if the log ratio of G reaches what is needed."""
    proposed = log_g(state, model, u)
    log_ratio = proposed - state.now.log_g
    if log_ratio >= log_needed:
        state.now.threshold, state.now.log_g = u, proposed
    return Ruling(log_ratio >= log_needed, u, log_ratio)


@kernel
def _judge_without_threshold(state: State, model: Model, enforcement: int, rng: Generator, drawn: Floats) -> Ruling:
    return Ruling(enforcement == UNCONSTRAINED or draw_meets_constraint(state, model, rng, drawn), math.nan, math.nan)


@kernel
def judge_node_move(
    state: State, model: Model, enforcement: int, rng: Generator, node: int, home: int, drawn: Floats
) -> Ruling:
    """The SBM has let a node, whose links have been read, move. The threshold stays, so the ratio is G'(u) / G(u)."""
    if enforcement != BY_THRESHOLD:
        return _judge_without_threshold(state, model, enforcement, rng, drawn)
    chosen = label_of(state, node)
    lift(state, node)
    log_ratio = log_g_joined(state, model, node, chosen) - log_g_joined(state, model, node, home)
    place(state, node, chosen)
    allowed = log_ratio >= draw_log_uniform(rng)
    if allowed:
        state.now.log_g = math.nan
    return Ruling(allowed, state.now.threshold, log_ratio)


@kernel
def judge_block_change(
    state: State, model: Model, enforcement: int, rng: Generator, old: Block, row: int, column: int, drawn: Floats
) -> bool:
    """The SBM has let one block change its weight. The threshold stays, so the ratio is G'(u) / G(u)."""
    if enforcement != BY_THRESHOLD:
        return _judge_without_threshold(state, model, enforcement, rng, drawn).allowed
    log_ratio = log_g_with(state, model, block_at(state, row, column), row) - log_g_with(state, model, old, row)
    state.now.log_g = math.nan
    return log_ratio >= draw_log_uniform(rng)


@kernel
def walk_threshold(state: State, model: Model, rng: Generator) -> Ruling:
    """A random walk on u, with logistic steps about as wide as G (not in the paper).

    The width depends on the counts alone, so the proposal is symmetric: the Hastings ratio is 1, and the
    step is accepted by G(u') / G(u).
    """
    present_log_g(state, model)
    u = draw_logistic(state.now.threshold, _WALK_SCALES * guess_peak(state, model)[1], rng)
    return _try_threshold(state, model, u, draw_log_uniform(rng))


@kernel
def baseline(state: State, model: Model, enforcement: int, handling: int) -> Baseline:
    if enforcement != BY_THRESHOLD:
        return Baseline(handling, 0.0, 0.0, 0.0)
    u, height = state.now.threshold, present_log_g(state, model)
    if handling == KEPT:
        return Baseline(handling, 0.0, 0.0, math.inf)
    centre, scale = guess_peak(state, model)
    log_r = -math.log(scale) if handling == CARRIED else log_logistic(u, centre, scale)
    return Baseline(handling, log_r, (u - centre) / scale, _LOG_WEIGHT_CAP - (height - log_r))


@kernel
def judge_cluster_move(
    state: State, model: Model, enforcement: int, rng: Generator, before: Baseline, margin: float, drawn: Floats
) -> Ruling:
    """`margin` is the log SBM ratio less the log of the uniform draw that decides the move.

    G is sharply peaked, so u' is proposed too, from r', and the ratio gains G'(u') r(u) / (G(u) r'(u')). A threshold
    that is carried keeps its offset from the centre. The Jacobian of that map is the same with 1 / scale for r.
    """
    if enforcement != BY_THRESHOLD:
        return _judge_without_threshold(state, model, enforcement, rng, drawn)
    if before.handling == KEPT:
        return _try_threshold(state, model, state.now.threshold, -margin)
    centre, scale = guess_peak(state, model)
    if before.handling == DRAWN:
        u = draw_logistic(centre, scale, rng)
        log_new_r = log_logistic(u, centre, scale)
    else:
        u, log_new_r = centre + before.offset * scale, -math.log(scale)
    capped = max(state.now.log_g - before.log_r, log_g(state, model, u) - log_new_r) > _LOG_WEIGHT_CAP
    tried = _try_threshold(state, model, u, math.inf if capped else log_new_r - before.log_r - margin)
    return Ruling(tried.allowed, u, -math.inf if capped else tried.log_ratio + (before.log_r - log_new_r))
