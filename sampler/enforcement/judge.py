"""The constraint's say in whether a move is kept, under either sampler. docs/derivations.md derives each rule."""

import math
from typing import NamedTuple

from numpy.random import Generator

from sampler.arrays import Floats
from sampler.enforcement.drawing import draw_meets_constraint
from sampler.enforcement.threshold import guess_peak, log_g
from sampler.jit.compiled import inlined, kernel
from sampler.model.model import Model
from sampler.numerics.chance import draw_log_uniform, draw_logistic, log_logistic
from sampler.state.state import State

UNCONSTRAINED, BY_DRAWING, BY_THRESHOLD = range(3)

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
    """What G, and any proposal of u, add to the log acceptance ratio; NaN if no u was tried."""


class Baseline(NamedTuple):
    """What the constraint needs to remember of the state before a cluster move."""

    log_r: float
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
def judge_node_move(state: State, model: Model, enforcement: int, rng: Generator, drawn: Floats) -> Ruling:
    """A node has moved by its SBM conditional. The threshold stays where it is, so the ratio is G'(u) / G(u)."""
    if enforcement == BY_THRESHOLD:
        return _try_threshold(state, model, state.now.threshold, draw_log_uniform(rng))
    return _judge_without_threshold(state, model, enforcement, rng, drawn)


@kernel
def walk_threshold(state: State, model: Model, rng: Generator) -> Ruling:
    """A random walk on u, with logistic steps about as wide as G (not in the paper).

    The width depends on the counts alone, so the proposal is symmetric: the Hastings ratio is 1, and the
    step is accepted by G(u') / G(u).
    """
    u = draw_logistic(state.now.threshold, _WALK_SCALES * guess_peak(state, model)[1], rng)
    return _try_threshold(state, model, u, draw_log_uniform(rng))


@inlined
def baseline(state: State, model: Model, enforcement: int) -> Baseline:
    if enforcement != BY_THRESHOLD:
        return Baseline(0.0, 0.0)
    centre, scale = guess_peak(state, model)
    log_r = log_logistic(state.now.threshold, centre, scale)
    return Baseline(log_r, _LOG_WEIGHT_CAP - (state.now.log_g - log_r))


@inlined
def judge_cluster_move(
    state: State, model: Model, enforcement: int, rng: Generator, before: Baseline, margin: float, drawn: Floats
) -> Ruling:
    """`margin` is the log SBM ratio less the log of the uniform draw that decides the move.

    G is sharply peaked, so u' is proposed too, from r', and the ratio gains G'(u') r(u) / (G(u) r'(u')).
    """
    if enforcement != BY_THRESHOLD:
        return _judge_without_threshold(state, model, enforcement, rng, drawn)
    centre, scale = guess_peak(state, model)
    u = draw_logistic(centre, scale, rng)
    log_new_r = log_logistic(u, centre, scale)
    capped = max(state.now.log_g - before.log_r, log_g(state, model, u) - log_new_r) > _LOG_WEIGHT_CAP
    tried = _try_threshold(state, model, u, math.inf if capped else log_new_r - before.log_r - margin)
    return Ruling(tried.allowed, u, tried.log_ratio + (before.log_r - log_new_r))
