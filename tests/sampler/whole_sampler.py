"""Run whole samplers, and compare them with a case's exact figures."""

import numpy as np

from sampler.chain.chain import Chain
from sampler.posterior.posterior import Posterior
from tests.sampler.helpers import CHAINS, standard_errors_off

WARMUP, STATES = 150, 1200
PAIRS = np.triu_indices(8, 1)


def posteriors(model, algorithm, **plan_changes):
    for index in range(CHAINS):
        started = Chain.start(model, algorithm, seed=1, index=index, warmup=WARMUP)
        chain = Chain(model, started.plan._replace(**plan_changes), started.snapshot())
        chain.sweep(WARMUP + STATES)
        yield Posterior(model, [chain.snapshot()])


def worst_error(found, case):
    """Over the shares of each K, non-empty K, top partition and pair of nodes together, in standard errors."""
    exact = [
        *(case[key].get(str(k), 0) for key in ("k", "k_nonempty") for k in range(1, 9)),
        *(top["share"] for top in case["top_partitions"]),
        *np.array(case["co_clustering"])[PAIRS],
    ]
    shares = [
        [
            *(by_k.get(k, 0) for by_k in (posterior.k, posterior.k_nonempty) for k in range(1, 9)),
            *(posterior.share_of(top["z"]) for top in case["top_partitions"]),
            *posterior.co_clustering(np.arange(8))[PAIRS],
        ]
        for posterior in found
    ]
    return standard_errors_off(shares, exact, STATES).max()
