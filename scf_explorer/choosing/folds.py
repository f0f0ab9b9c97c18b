"""The ties that are held out, a tenth at a time."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from scf_explorer.fitting.modelling import family_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

_PARTS = 10
# So many give paired errors of about 0.02 nats a tie, against the 0.05 that counts as a difference.
_ENOUGH_TIES = 600
_FOLD_STREAM = 2**32 + 1


class Fold(NamedTuple):
    ties: Ints
    """Places among the network's ties."""
    amounts: Floats | float = math.inf
    """The weight that each loses, if not all of it."""
    worths: Floats | float = 1.0
    """What each one's score is multiplied by, so that their mean is in nats a tie."""


def reads_counts(network: Network, settings: Settings) -> bool:
    """Whether the model reads weights, and some tie between two nodes has one other than 1."""
    return bool(family_for(network, settings)[0].READS_WEIGHTS and np.any(network.weights[~network.is_loop] != 1))


def is_thinned(network: Network, settings: Settings) -> bool:
    """Where most pairs have a count, the structure is in the counts, and a tie that is gone whole would stand out."""
    ties, nodes = ~network.is_loop, network.node_count
    is_dense = 2 * np.count_nonzero(ties) >= nodes * (nodes - 1) / (1 if network.directed else 2)
    return bool(is_dense) and reads_counts(network, settings)


def _of_whole_ties(ties: Ints, rng: np.random.Generator) -> list[Fold]:
    parts = np.array_split(rng.permutation(ties), _PARTS)[: math.ceil(_PARTS * _ENOUGH_TIES / len(ties))]
    return [Fold(np.sort(part)) for part in parts]


def _of_units(network: Network, ties: Ints, rng: np.random.Generator) -> list[Fold]:
    """Each unit of weight falls in one of the ten parts at random, so what is left is again Poisson."""
    left, folds = network.weights[ties].astype(np.int64), list[Fold]()
    for parts_left in range(_PARTS, 0, -1):
        amounts = rng.binomial(left, 1 / parts_left)
        left, hit = left - amounts, np.flatnonzero(amounts)
        if len(hit):
            lost = amounts[hit].astype(np.float64)
            folds.append(Fold(ties[hit], lost, lost * (_PARTS * len(hit) / len(ties))))
        if sum(len(fold.ties) for fold in folds) >= _ENOUGH_TIES:
            break
    return folds


def folds_of(network: Network, settings: Settings) -> list[Fold]:
    """Nothing is in two folds. A small network has all ten, and loops stay."""
    rng = np.random.default_rng(np.random.SeedSequence(settings.seed, spawn_key=(_FOLD_STREAM,)))
    ties = np.flatnonzero(~network.is_loop)
    if len(ties) < _PARTS:
        return []
    return _of_units(network, ties, rng) if is_thinned(network, settings) else _of_whole_ties(ties, rng)


def without(network: Network, fold: Fold) -> Network:
    weights = network.weights.copy()
    weights[fold.ties] -= fold.amounts
    kept = np.delete(np.arange(len(weights)), fold.ties[weights[fold.ties] <= 0])
    return replace(network, sources=network.sources[kept], targets=network.targets[kept], weights=weights[kept])
