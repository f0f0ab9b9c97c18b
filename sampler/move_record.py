"""Make one move of the real chain and report everything about it."""

import math
from dataclasses import dataclass

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.block_densities import draw_unconstrained, to_density
from sampler.chain import Chain
from sampler.moves.kinds import GIBBS, LOWERING_K, MERGE, MOVE_NAMES, RAISING_K, REMOVE_EMPTY, THRESHOLD
from sampler.partition import Partition
from sampler.plan import BY_DRAWING, BY_THRESHOLD
from sampler.step import ACCEPTED, NOT_POSSIBLE, REJECTED_BY_CONSTRAINT, STAYED

OUTCOME_NAMES = (
    "accepted",
    "stayed",
    "rejected by the SBM ratio",
    "rejected by the constraint",
    "not possible",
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

    @property
    def log_sbm_ratio(self) -> float:
        return self.log_prior_ratio + self.log_likelihood_ratio + self.log_proposal_ratio


def _proposed_labels(chain: Chain, before: Labels) -> tuple[Labels, Ints]:
    last, journal, proposed = chain.state.last, chain.state.journal, before.copy()
    if last.outcome == NOT_POSSIBLE or last.kind in (THRESHOLD, REMOVE_EMPTY):
        return proposed, np.zeros(0, np.int64)
    if last.kind == GIBBS:
        proposed[last.node] = last.second
        return proposed, np.array([last.node])
    if last.kind in LOWERING_K:
        proposed[before == last.second] = last.first
    else:
        proposed[journal.nodes[: journal.size.count]] = journal.proposed_labels[: journal.size.count]
    return proposed, np.flatnonzero((before == last.first) | (before == last.second))


def _drawn_densities(chain: Chain, proposal: Partition, raw_labels: Ints) -> Floats:
    """The kernel stops drawing at the first violation; the rest, being independent, are drawn here."""
    count = proposal.cluster_count
    drawn = to_density(chain.model, chain.state.densities[:count, :count])[np.ix_(raw_labels, raw_labels)]
    rest = draw_unconstrained(proposal, 1, np.random.default_rng(chain.moves))[0]
    if not chain.model.directed:
        drawn, rest = np.fmax(drawn, drawn.T), np.triu(rest) + np.triu(rest, 1).T
    return np.where(np.isnan(drawn), rest, drawn)


def inspect_move(chain: Chain, kind: str | None = None, node: int = 0) -> MoveRecord:
    """Make the chain's next move, or an extra one of the given kind."""
    model, before, count = chain.model, chain.state.labels.copy(), int(chain.state.now.cluster_count)
    if kind is None:
        chain.advance(1)
    else:
        chain.make_extra_move(MOVE_NAMES.index(kind), node)
    last = chain.state.last
    proposed, touched = _proposed_labels(chain, before)
    possible, name = last.outcome != NOT_POSSIBLE, MOVE_NAMES[last.kind]
    labels = np.arange(count + (possible and last.kind in RAISING_K))
    raw_labels = labels
    if possible and last.kind in LOWERING_K:
        labels = np.delete(labels, last.second)
        raw_labels = np.where(labels == count - 1, last.second, labels)
    old = Partition(model, before, count)
    new = Partition(model, np.searchsorted(labels, proposed).astype(np.int32), len(labels))
    log_prior, log_likelihood = new.log_prior - old.log_prior, new.log_likelihood - old.log_likelihood
    by_ratio = possible and last.kind not in (GIBBS, THRESHOLD) and last.outcome != STAYED
    drew = chain.plan.enforcement == BY_DRAWING and last.outcome in (ACCEPTED, REJECTED_BY_CONSTRAINT)
    judged = not math.isnan(last.log_g_ratio)
    u = last.threshold if judged else chain.state.now.threshold
    chances = chain.state.chances[:count]
    return MoveRecord(
        kind=name,
        outcome=OUTCOME_NAMES[last.outcome],
        clusters=(int(last.first), int(last.second)),
        touched=touched,
        before=before,
        proposed=proposed,
        proposal=new,
        proposal_labels=labels,
        log_prior_ratio=log_prior,
        log_likelihood_ratio=log_likelihood,
        log_proposal_ratio=float(last.log_hastings) if by_ratio else -(log_prior + log_likelihood),
        is_bound=bool(possible and last.kind == MERGE and chain.state.journal.size.count == 0),
        chances=chances / chances.sum() if last.kind == GIBBS else None,
        densities=_drawn_densities(chain, new, raw_labels) if drew else None,
        threshold=float(to_density(model, u)) if chain.plan.enforcement == BY_THRESHOLD else None,
        log_g_ratio=float(last.log_g_ratio) if judged else None,
    )
