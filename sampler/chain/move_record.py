"""Make one move of the real chain and report everything about it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from sampler.arrays import Floats, Ints, Labels
from sampler.chain.chain import Chain
from sampler.chain.step import (
    ACCEPTED,
    NOT_POSSIBLE,
    REJECTED_BY_CONSTRAINT,
    REJECTED_BY_KNOWN,
    REJECTED_BY_SBM,
    STAYED,
    Step,
    Transcript,
)
from sampler.chain.sweep import AS_PLANNED
from sampler.enforcement.judge import BY_DRAWING, BY_THRESHOLD, DRAWN, baseline
from sampler.model.family import family_of
from sampler.model.unknown_counts import counts_of
from sampler.moves.proposal import HOPELESS_BY_BOUND
from sampler.moves.register import ADDED_CLUSTERS, GIBBS, JUMP, MOVE_NAMES, NEIGHBOUR, PRIORS, THRESHOLD, UNKNOWN_COUNTS
from sampler.partition import Partition

OUTCOME_NAMES = (
    "accepted",
    "stayed",
    "rejected by the SBM ratio",
    "rejected by the constraint",
    "not possible",
    "ruled out by the known labels",
)


@dataclass(frozen=True)
class MoveRecord:
    kind: str
    outcome: str
    clusters: tuple[int, int]
    """The two clusters concerned, by their labels in `before`; a new cluster has the next label."""
    touched: Ints
    before: Labels
    proposed: Labels
    """As `before`, for every cluster that is not concerned."""
    proposal: Partition
    """The proposed state, with its clusters in the order of `proposed`'s labels."""
    proposal_labels: Ints
    """For each cluster of `proposal`, its label in `proposed`."""
    log_prior_ratio: float
    log_likelihood_ratio: float
    log_proposal_ratio: float
    is_bound: bool
    """A merge was dropped before its reverse deal was made, so the proposal ratio is an upper bound."""
    chances: Floats | None
    """Gibbs: the probability of each cluster."""
    densities: Floats | None
    """The published sampler's draw, if the move got that far."""
    threshold: float | None
    """The threshold sampler's t, as proposed."""
    log_g_ratio: float | None
    most_repaid: float | None
    """The most that the constraint could have added, where the threshold sampler dropped a move without asking it."""
    numbers_before: Floats
    """`State.numbers`. Those of `proposal` differ only after the priors' move, where they are the ones kept."""

    @property
    def log_sbm_ratio(self) -> float:
        return self.log_prior_ratio + self.log_likelihood_ratio + self.log_proposal_ratio

    @property
    def chance(self) -> float:
        """Of accepting this proposal; or under the published sampler, of going on to its draw of the densities."""
        constraint = (self.most_repaid or 0.0) if self.log_g_ratio is None else self.log_g_ratio
        if self.kind == MOVE_NAMES[NEIGHBOUR]:
            # The SBM and the constraint each have a test of their own.
            return math.exp(min(self.log_sbm_ratio, 0.0) + min(constraint, 0.0))
        return math.exp(min(self.log_sbm_ratio + constraint, 0.0))

    @property
    def is_chance_a_bound(self) -> bool:
        """The move was dropped early, or is a neighbour move, which must first pass a rough ratio."""
        return self.is_bound or self.most_repaid is not None or self.kind == MOVE_NAMES[NEIGHBOUR]


def _proposed_labels(step: Step, node: int, before: Labels, notes: Transcript) -> tuple[Labels, Ints]:
    """The labels, and the nodes that the move concerned."""
    first, second = step.proposal.first, step.proposal.second
    if step.outcome == NOT_POSSIBLE or step.kind in (THRESHOLD, PRIORS, UNKNOWN_COUNTS):
        return before, np.zeros(0, np.int64)
    if step.kind in (GIBBS, NEIGHBOUR):
        second = before[node] if step.outcome == REJECTED_BY_KNOWN else second
        return np.where(np.arange(len(before)) == node, np.int32(second), before), np.array([node])
    touched = np.flatnonzero((before == first) | (before == second))
    # A merge that was made has renamed the last cluster, and a hopeless one was never made.
    merged = ADDED_CLUSTERS[step.kind] < 0
    return np.where(before == second, np.int32(first), before) if merged else notes.labels, touched


def _after_jump(before: Labels, count: int, raw: Labels) -> tuple[Labels, Ints, Ints]:
    """A jump may add, remove and rename clusters. Give the labels that agree best with `before`, the nodes that
    move, and the clusters' labels."""
    new_count = count + len(np.unique(raw)) - len(np.unique(before))
    overlaps = np.zeros((new_count, max(count, new_count)))
    np.add.at(overlaps, (raw, before), 1)
    names = linear_sum_assignment(overlaps, maximize=True)[1]
    return names[raw].astype(np.int32), np.flatnonzero(names[raw] != before), np.sort(names)


def _drawn_densities(drawn: Floats, proposal: Partition, rng: np.random.Generator) -> Floats:
    """The kernel stops drawing at the first violation; the rest, being independent, are drawn here."""
    densities, rest = family_of(proposal.model).to_density(drawn), proposal.densities().draw(drawn.shape, rng)
    if not proposal.model.graph.directed:
        densities, rest = np.fmax(densities, densities.T), np.triu(rest) + np.triu(rest, 1).T
    return np.where(np.isnan(densities), rest, densities)


def inspect_move(chain: Chain, kind: str | None = None, node: int = 0) -> MoveRecord:
    """Make the chain's next move, or an extra one of the given kind."""
    model, before, count = chain.model, chain.state.labels.copy(), int(chain.state.now.cluster_count)
    notes = Transcript(np.zeros(count), before.copy(), np.full((count + 1, count + 1), np.nan))
    node, numbers = chain.position if kind is None else node, chain.state.numbers.copy()
    counts = counts_of(chain.state, model)
    step = chain.step(AS_PLANNED if kind is None else MOVE_NAMES.index(kind), node, notes)
    proposed, touched = _proposed_labels(step, node, before, notes)
    added = 0 if step.outcome == NOT_POSSIBLE else ADDED_CLUSTERS[step.kind]
    labels = raw_labels = np.arange(count + max(added, 0))
    if added < 0:
        labels = np.delete(labels, step.proposal.second)
        raw_labels = np.where(labels == count - 1, step.proposal.second, labels)
    if step.kind == JUMP and step.outcome != NOT_POSSIBLE:
        proposed, touched, labels = _after_jump(before, count, notes.labels)
    old = Partition(model, before, count, numbers=numbers, counts=counts)
    renamed = np.searchsorted(labels, proposed).astype(np.int32)
    counts = counts_of(chain.state, model)
    new = Partition(model, renamed, len(labels), numbers=chain.state.numbers, counts=counts)
    log_prior, log_likelihood = new.log_prior - old.log_prior, new.log_likelihood - old.log_likelihood
    by_ratio = not math.isnan(step.proposal.log_hastings) and step.outcome != STAYED
    densities = None
    # The moves of the priors and the counts draw afresh for each one, so no one draw decided it.
    if (
        chain.plan.enforcement == BY_DRAWING
        and step.kind not in (PRIORS, UNKNOWN_COUNTS)
        and step.outcome in (ACCEPTED, REJECTED_BY_CONSTRAINT)
    ):
        drawn = notes.drawn[np.ix_(raw_labels, raw_labels)]
        densities = _drawn_densities(drawn, new, np.random.default_rng(chain.moves))
    judged = not math.isnan(step.ruling.log_ratio)
    u = step.ruling.threshold if judged else chain.state.now.threshold
    is_dropped = step.outcome == REJECTED_BY_SBM and step.kind not in (NEIGHBOUR, PRIORS) and not judged
    is_dropped &= chain.plan.enforcement == BY_THRESHOLD
    return MoveRecord(
        kind=MOVE_NAMES[step.kind],
        outcome=OUTCOME_NAMES[step.outcome],
        clusters=(int(step.proposal.first), int(step.proposal.second)),
        touched=touched,
        before=before,
        proposed=proposed,
        proposal=new,
        proposal_labels=labels,
        log_prior_ratio=log_prior,
        log_likelihood_ratio=log_likelihood,
        log_proposal_ratio=float(step.proposal.log_hastings) if by_ratio else -(log_prior + log_likelihood),
        is_bound=step.proposal.status == HOPELESS_BY_BOUND,
        chances=notes.chances / notes.chances.sum()
        if step.kind == GIBBS and step.outcome != REJECTED_BY_KNOWN
        else None,
        densities=densities,
        threshold=float(family_of(model).to_density(u)) if chain.plan.enforcement == BY_THRESHOLD else None,
        log_g_ratio=float(step.ruling.log_ratio) if judged else None,
        # A move that keeps its threshold is never dropped early.
        most_repaid=float(baseline(chain.state, model, BY_THRESHOLD, DRAWN).most_repaid) if is_dropped else None,
        numbers_before=numbers,
    )
