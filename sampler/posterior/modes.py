"""Rank the chains' modes by mass, so that a chain in a lesser one cannot outvote the others.

A mode's log mass is its mean log posterior plus its entropy. The entropy of the nodes' conditionals is too low, since
it misses nodes that move together, and that of their memberships is too high, since it counts each of them. So a
chain is lesser only if both say so.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np
from scipy.special import entr

from sampler.chain.snapshot import Snapshot
from sampler.chain.tally import LOG_G, LOG_MASS
from sampler.model.model import Model
from sampler.search.climber import Mode
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher, noise_of

_FEWEST_STATES = 8
_PLAIN_NATS = 10.0


def lesser_chains(model: Model, snapshots: Sequence[Snapshot]) -> dict[int, float]:
    """The chains whose modes plainly have less mass than another's, each with about how many nats less.

    Only chains that began with a search are judged.
    """
    judged = {index: chain.summary for index, chain in enumerate(snapshots) if chain.searched}
    judged = {index: summary for index, summary in judged.items() if summary.states >= _FEWEST_STATES}
    levels = {index: summary.series[:, LOG_MASS] + summary.series[:, LOG_G] for index, summary in judged.items()}

    @cache
    def by_memberships(index: int) -> float:
        return float(levels[index].mean() + entr(judged[index].memberships.data / judged[index].states).sum())

    @cache
    def by_conditionals(index: int) -> Mode:
        mode = Searcher(model, np.random.default_rng(0), Meter()).swept(judged[index].samples[-1])
        return mode._replace(height=float(levels[index].mean()))

    lesser: dict[int, float] = {}
    for index, rival in permutations(judged, 2):
        margin = _PLAIN_NATS + math.hypot(levels[index].std(), levels[rival].std())
        if (deficit := by_memberships(rival) - by_memberships(index)) > margin:
            own, theirs = by_conditionals(index), by_conditionals(rival)
            if theirs.lead_over(own) > margin + noise_of(theirs):
                lesser[index] = max(min(deficit, theirs.lead_over(own)), lesser.get(index, 0.0))
    return lesser
