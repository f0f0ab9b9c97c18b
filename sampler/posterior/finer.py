"""Would learned priors find more? The paper's priors charge for each block, and so merge distinct clusters."""

import numpy as np

from sampler.arrays import Labels
from sampler.model.model import Model
from sampler.search.climber import heaviest
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher

_PLAIN_NATS = 10.0
_PLAINLY_MORE = 1.2


def finer_count(learned: Model, estimate: Labels) -> int | None:
    """About how many clusters a quick search finds under that model, if plainly more and plainly better."""
    searcher = Searcher(learned, np.random.default_rng(0), Meter())
    present = searcher.swept(estimate)
    found = heaviest([searcher.glance(), searcher.shaken(present, until=0)])
    is_finer = (
        found.cluster_count > _PLAINLY_MORE * (int(estimate.max()) + 1) and found.lead_over(present) > _PLAIN_NATS
    )
    return found.cluster_count if is_finer else None
