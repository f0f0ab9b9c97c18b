"""Run whole samplers, and compare them with a case's exact figures."""

import numpy as np

from sampler.chain.chain import Chain
from sampler.chain.plan import ALGORITHMS
from sampler.posterior.posterior import Posterior
from tests.sampler.helpers import CHAINS, standard_errors_off, surveyed

WARMUP, STATES = 150, 1200
PAIRS = np.triu_indices(8, 1)


SAMPLERS = (*ALGORITHMS, "thorough")
"""Each algorithm under the simple strategy, and the threshold algorithm after a search."""


def posteriors(model, sampler, **plan_changes):
    algorithm, survey = ("threshold", surveyed(model, attempts=12)) if sampler == "thorough" else (sampler, None)
    for index in range(CHAINS):
        started = Chain.start(model, algorithm, seed=1, index=index, warmup=WARMUP, survey=survey)
        chain = Chain(model, started.plan._replace(**plan_changes), started.snapshot())
        chain.sweep(WARMUP + STATES)
        yield Posterior(model, [chain.snapshot()])


def worst_error(found, case):
    """Over the shares of each K, non-empty K, top partition and pair of nodes together, in standard errors."""
    counts = [key for key in ("k", "k_nonempty") if key in case]
    exact = [
        *(case[key].get(str(k), 0) for key in counts for k in range(1, 9)),
        *(top["share"] for top in case["top_partitions"]),
        *np.array(case["co_clustering"])[PAIRS],
    ]
    shares = [
        [
            *(getattr(posterior, key).get(k, 0) for key in counts for k in range(1, 9)),
            *(posterior.share_of(top["z"]) for top in case["top_partitions"]),
            *posterior.co_clustering(np.arange(8))[PAIRS],
        ]
        for posterior in found
    ]
    return standard_errors_off(shares, exact, STATES).max()
