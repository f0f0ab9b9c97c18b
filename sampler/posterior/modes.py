"""Rank the chains' modes by mass, so that a chain in a lesser one cannot outvote the others."""

from collections.abc import Sequence

import numpy as np
from scipy.special import entr

from sampler.chain.snapshot import Snapshot, Summary
from sampler.chain.tally import LOG_G, LOG_MASS

_FEWEST_STATES = 8
_PLAIN_NATS = 10.0
# Nodes' memberships are not independent, so their entropies overstate the mode's. Two like errors cancel.
_ENTROPY_ERROR = 0.5


def _measures(summary: Summary) -> tuple[float, float, float]:
    """The mean and the standard deviation of the log posterior, and the entropy of the nodes' memberships."""
    levels = summary.series[:, LOG_MASS] + summary.series[:, LOG_G]
    return float(levels.mean()), float(levels.std()), float(entr(summary.memberships.data / summary.states).sum())


def lesser_chains(snapshots: Sequence[Snapshot]) -> dict[int, float]:
    """The chains whose modes plainly have less mass than another's, each with about how many nats less.

    A mode's log mass is its mean log posterior plus its entropy. Only chains that began with a search are judged.
    """
    judged = (index for index, chain in enumerate(snapshots) if chain.jumps and chain.summary.states >= _FEWEST_STATES)
    measures = {index: _measures(snapshots[index].summary) for index in judged}
    if not measures:
        return {}
    level, spread, entropy = max(measures.values(), key=lambda found: found[0] + found[2])
    lesser = {}
    for index, (own_level, own_spread, own_entropy) in measures.items():
        deficit = level + entropy - own_level - own_entropy
        if deficit > _PLAIN_NATS + _ENTROPY_ERROR * abs(entropy - own_entropy) + np.hypot(spread, own_spread):
            lesser[index] = deficit
    return lesser
