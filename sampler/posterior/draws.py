"""The kept states as tables of chains by draws, for analyses of the user's own."""

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.chain.tally import NUMBERS
from sampler.model.known import say_of_nodes
from sampler.model.learned_numbers import numbers_in_use
from sampler.posterior.agreement import best_labels
from sampler.posterior.diagnostics import QUANTITIES, series_by_chain
from sampler.posterior.posterior import Posterior, evenly
from sampler.state.labels import indicator

# In the order of `State.numbers`, which holds their logs.
_NUMBER_NAMES = ("inside_shape", "inside_mean", "between_shape", "between_mean", "concentration")


def relabelled_draws(posterior: Posterior) -> Labels:
    """Chains by draws by nodes. Each draw takes the labels that agree with the estimate on the most nodes.

    Among equally good choices it follows `membership`, so a cluster that the estimate lacks keeps one label too.
    """
    summaries, shares = posterior.summaries, posterior.membership
    targets = sparse.csr_array(indicator(posterior.estimate).T)
    targets.resize(shares.shape)
    targets = sparse.diags_array(say_of_nodes(posterior.model)) @ (targets + shares / (2 * shares.shape[0]))
    length = min(len(summary.samples) for summary in summaries)
    draws = np.stack([summary.samples[evenly(len(summary.samples), length)] for summary in summaries])
    renamed: dict[bytes, Labels] = {}
    for labels in draws.reshape(-1, draws.shape[2]):
        if (key := labels.tobytes()) not in renamed:
            renamed[key] = best_labels((indicator(labels) @ targets).toarray()).astype(np.int32)
        labels[:] = renamed[key][labels]
    return draws


def label_free_draws(posterior: Posterior) -> dict[str, Floats]:
    """Chains by draws, for each quantity that the verdict rests on and each number that the priors learn."""
    summaries, model = posterior.summaries, posterior.model
    draws = {name: series_by_chain(summaries, column) for name, column in QUANTITIES.items()}
    draws |= {name: draws[name].astype(np.int64) for name in ("k", "k_nonempty")}
    for column, name in enumerate(_NUMBER_NAMES[: numbers_in_use(model) * model.prior.learned], NUMBERS.start):
        draws[name] = np.exp(series_by_chain(summaries, column))
    return draws
