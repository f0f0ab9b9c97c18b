"""The kept states as tables of chains by draws, for analyses of the user's own."""

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.chain.tally import NUMBERS
from sampler.model.known import say_of_nodes
from sampler.model.learned_numbers import NUMBER_NAMES, numbers_in_use
from sampler.posterior.agreement import best_labels
from sampler.posterior.diagnostics import QUANTITIES, series_by_chain
from sampler.posterior.partitions import Partitions, evenly
from sampler.posterior.posterior import Posterior
from sampler.state.labels import indicator


def relabelled_draws(found: Partitions) -> Labels:
    """Chains by draws by nodes. Each draw takes the labels that agree with the estimate on the most nodes.

    Among equally good choices it follows `membership`, so a cluster that the estimate lacks keeps one label too.
    """
    chains, shares = found.every_draw, found.membership
    targets = sparse.csr_array(indicator(found.estimate).T)
    targets.resize(shares.shape)
    targets = sparse.diags_array(say_of_nodes(found.model)) @ (targets + shares / (2 * shares.shape[0]))
    length = min(map(len, chains))
    draws = np.stack([chain[evenly(len(chain), length)] for chain in chains])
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
    for number in numbers_in_use(model):
        draws[NUMBER_NAMES[number]] = np.exp(series_by_chain(summaries, NUMBERS.start + number))
    return draws
