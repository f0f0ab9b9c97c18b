"""Say how the weights are read. It is worded with flags."""

from dataclasses import replace

import numpy as np

from scf_explorer.fitting.modelling import edge_model_for, is_correlation_matrix, is_read_above_median, modelled_weights
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

_READ_AS = {"normal": "a value on every pair", "lognormal": "ties, each with a positive weight"}


def choice_note(network: Network, settings: Settings) -> str | None:
    """What `auto` chose, where that changes what a tie is, or assumes a distribution for weights that are no counts."""
    name, weights = edge_model_for(network, settings).name, modelled_weights(network, settings)
    if is_read_above_median(network, settings):
        return "Most pairs have a weight, so a tie is a pair whose weight is above the median."
    if name not in _READ_AS or name != edge_model_for(network, replace(settings, edge_model="auto")).name:
        return None
    if is_correlation_matrix(network):
        cause = "The weights look like correlations"
    elif np.any(weights < 0):
        cause = "Some weights are negative"
    else:
        cause = "The weights are no counts" if np.any(weights % 1) else "The weights are too large for counts"
        cause += ", and nearly all pairs have one" * (name == "normal")
    zeros = " An unlisted pair is 0." if name == "normal" and network.tied_share < 1 else ""
    return f"{cause}, so the {name} edge model reads them as {_READ_AS[name]} (see --edge-model).{zeros}"


def notes_on(network: Network, settings: Settings) -> list[str]:
    """The network's own, and then any on its edge model."""
    return [*network.notes, *filter(None, [choice_note(network, settings)])]
