"""The ties that are held out, a tenth at a time."""

import math
from dataclasses import replace

import numpy as np

from sampler.arrays import Ints
from scf_explorer.networks.network import Network

_PARTS = 10
# So many give paired errors of about 0.02 nats a tie, against the 0.05 that counts as a difference.
_ENOUGH_TIES = 600
_FOLD_STREAM = 2**32 + 1


def folds_of(network: Network, seed: int) -> list[Ints]:
    """Places among the network's ties, none of them in two folds. A small network has all ten, and loops stay."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_FOLD_STREAM,)))
    ties = rng.permutation(np.flatnonzero(~network.is_loop))
    if len(ties) < _PARTS:
        return []
    return [np.sort(part) for part in np.array_split(ties, _PARTS)[: math.ceil(_PARTS * _ENOUGH_TIES / len(ties))]]


def without(network: Network, ties: Ints) -> Network:
    kept = np.delete(np.arange(len(network.sources)), ties)
    return replace(network, sources=network.sources[kept], targets=network.targets[kept], weights=network.weights[kept])
