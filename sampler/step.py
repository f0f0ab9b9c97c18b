"""The one place where a proposal is accepted or undone."""

import math

from numpy.random import Generator

from sampler.compiled import kernel
from sampler.conditional import refresh_growth
from sampler.counts import label_of, move_node
from sampler.journal import noted_node, old_label, undo
from sampler.model import Model
from sampler.moves import HOPELESS
from sampler.moves.gibbs import gibbs
from sampler.moves.kinds import propose
from sampler.plan import BY_DRAWING, BY_THRESHOLD
from sampler.published import draw_meets_constraint
from sampler.score import log_sbm
from sampler.state import State
from sampler.threshold import draw_logistic, guess_peak, log_g, log_logistic

ACCEPTED, STAYED, REJECTED_BY_SBM, REJECTED_BY_CONSTRAINT, NOT_POSSIBLE = range(5)

# G(u) / r(u) estimates a probability. Refusing cluster moves from or to a point where it exceeds this cap
# is symmetric, so it keeps the chain exact, and it bounds what the constraint can give back to a bad move.
_LOG_WEIGHT_CAP = 6.0
_WALK_SCALES = 2.0


@kernel
def _log_uniform(rng: Generator) -> float:
    return math.log1p(-rng.random())


@kernel
def _threshold_agrees(state: State, model: Model, u: float, log_needed: float) -> bool:
    """Take on the threshold u if the log ratio of G reaches what is needed."""
    proposed = log_g(state, model, u)
    state.last.threshold, state.last.log_g_ratio = u, proposed - state.now.log_g
    if not state.last.log_g_ratio >= log_needed:
        return False
    state.now.threshold, state.now.log_g = u, proposed
    return True


@kernel
def update_node(state: State, model: Model, enforcement: int, rng: Generator, node: int) -> int:
    home = label_of(state, node)
    chosen = gibbs(state, model, rng, node)
    state.last.node, state.last.first, state.last.second = node, home, chosen
    if chosen == home:
        return STAYED
    allowed = True
    if enforcement == BY_THRESHOLD:
        allowed = _threshold_agrees(state, model, state.now.threshold, _log_uniform(rng))
    elif enforcement == BY_DRAWING:
        allowed = draw_meets_constraint(state, model, rng)
    if not allowed:
        move_node(state, model, node, home)
        return REJECTED_BY_CONSTRAINT
    refresh_growth(state, model, home, chosen)
    return ACCEPTED


@kernel
def update_threshold(state: State, model: Model, rng: Generator) -> int:
    """A random walk on u, with steps about as wide as G."""
    u = draw_logistic(state.now.threshold, _WALK_SCALES * guess_peak(state, model)[1], rng)
    return ACCEPTED if _threshold_agrees(state, model, u, _log_uniform(rng)) else REJECTED_BY_CONSTRAINT


@kernel
def _note_proposal(state: State) -> bool:
    """Keep the proposed labels for `sampler.move_record`; return whether any differs from its old one."""
    changed = False
    for index in range(state.journal.size.count):
        label = label_of(state, noted_node(state, index))
        state.journal.proposed_labels[index] = label
        changed |= label != old_label(state, index)
    return changed


@kernel
def _judge_with_threshold(state: State, model: Model, rng: Generator, margin: float, log_r: float) -> int:
    """Propose u' from r' and multiply in G'(u') r(u) / (G(u) r'(u')); `margin` is what the SBM left over."""
    centre, scale = guess_peak(state, model)
    u = draw_logistic(centre, scale, rng)
    log_new_r = log_logistic(u, centre, scale)
    capped = max(state.now.log_g - log_r, log_g(state, model, u) - log_new_r) > _LOG_WEIGHT_CAP
    agrees = _threshold_agrees(state, model, u, math.inf if capped else log_new_r - log_r - margin)
    state.last.log_g_ratio += log_r - log_new_r
    return ACCEPTED if agrees else REJECTED_BY_SBM if margin < 0 else REJECTED_BY_CONSTRAINT


@kernel
def update_clusters(state: State, model: Model, enforcement: int, rng: Generator) -> int:
    cluster_count, before = state.now.cluster_count, log_sbm(state, model)
    floor = log_needed = _log_uniform(rng)
    log_r = 0.0
    if enforcement == BY_THRESHOLD:
        centre, scale = guess_peak(state, model)
        log_r = log_logistic(state.now.threshold, centre, scale)
        floor += state.now.log_g - log_r - _LOG_WEIGHT_CAP
    state.journal.size.count, state.journal.size.steered = 0, False
    log_hastings = propose(state, model, rng, floor)
    if math.isnan(log_hastings):
        return NOT_POSSIBLE
    if log_hastings == HOPELESS:
        return REJECTED_BY_SBM
    state.last.log_hastings = log_hastings
    if not _note_proposal(state) and state.now.cluster_count == cluster_count:
        return STAYED
    log_ratio = log_sbm(state, model) - before + log_hastings
    if log_ratio < floor:
        outcome = REJECTED_BY_SBM
    elif enforcement == BY_THRESHOLD:
        outcome = _judge_with_threshold(state, model, rng, log_ratio - log_needed, log_r)
    elif enforcement == BY_DRAWING and not draw_meets_constraint(state, model, rng):
        outcome = REJECTED_BY_CONSTRAINT
    else:
        outcome = ACCEPTED
    if outcome == ACCEPTED:
        refresh_growth(state, model, -1, -1)
    else:
        undo(state, model, cluster_count)
    return outcome
