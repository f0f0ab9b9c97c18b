"""Which of a network's edges are drawn, and which hold its layout together."""

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.state.values import highest_values
from scf_explorer.networks.network import Network

_STRONG_EACH_NODE, _PULLING_EACH_NODE = 6, 8


def most_worth_drawing(network: Network) -> int:
    return _STRONG_EACH_NODE * network.node_count if network.is_full else len(network.sources)


def first_edges(network: Network, most: int) -> Ints:
    """All but self-loops, or `most` of them: the strongest first in a full network, or else an unbiased choice."""
    ties = np.flatnonzero(~network.is_loop)
    if network.is_full:
        return ties[np.argsort(-np.abs(network.weights[ties]), kind="stable")[:most]]
    return ties if len(ties) <= most else np.sort(np.random.default_rng(0).choice(ties, most, replace=False))


def drawn_edges(network: Network, most: int) -> Ints:
    return first_edges(network, min(most, most_worth_drawing(network)))


def weight_shares(network: Network) -> Floats:
    """Each edge's weight on a scale from 0 to 1, for widths. The root keeps light ones visible."""
    magnitudes = np.abs(network.weights)
    return np.asarray(np.sqrt(np.minimum(magnitudes / magnitudes[~network.is_loop].max(initial=1e-300), 1)))


def pulling_edges(network: Network) -> Ints:
    """Negative ties do not pull, and in a full network only each node's highest do."""
    ties = np.flatnonzero(~network.is_loop)
    if network.is_full:
        weights = network.weights[ties]
        return ties[
            highest_values(network.sources[ties], network.targets[ties], weights - weights.mean(), _PULLING_EACH_NODE)
        ]
    positive = ties[network.weights[ties] > 0]
    return positive if len(positive) else ties
