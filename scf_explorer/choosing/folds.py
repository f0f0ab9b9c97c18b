"""The ties that are held out, a tenth at a time."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.model.edge_models import graded_ties
from sampler.posterior.held_out import HeldOut
from scf_explorer.fitting.modelling import edge_model_for, edges_of, is_read_above_median
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

_PARTS = 10
# So many give paired errors of about 0.02 nats a tie, against the 0.05 that counts as a difference.
_ENOUGH_TIES = 600
_FOLD_STREAM = 2**32 + 1


class Fold(NamedTuple):
    ties: Ints
    """Places among the network's ties, as `as_tied` gives them."""
    amounts: Floats | float = math.inf
    """The weight that each loses, if not all of it."""
    worths: Floats | float = 1.0
    """What each one's score is multiplied by, so that their mean is in nats a tie."""
    blanks: Ints | None = None
    """Where every pair has a value, the ties become unknown, and so do these unlisted pairs, by their keys."""


def reads_counts(network: Network, settings: Settings) -> bool:
    """Whether the model reads counts, and some tie between two nodes has one other than 1."""
    return bool(edge_model_for(network, settings).name == "poisson" and np.any(network.weights[~network.is_loop] != 1))


def is_thinned(network: Network, settings: Settings) -> bool:
    """Where most pairs have a count, the structure is in the counts, and a tie that is gone whole would stand out."""
    return network.tied_share >= 0.5 and reads_counts(network, settings)


def as_tied(network: Network, settings: Settings) -> Network:
    """With only the pairs that the model takes for ties, so that holding some out does not move the median."""
    if not is_read_above_median(network, settings):
        return network
    ties = graded_ties(edges_of(network))
    return replace(network, sources=ties.sources, targets=ties.targets, weights=ties.weights)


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


def _some_blanks(network: Network, wanted: int, blanks: int, rng: np.random.Generator) -> Ints:
    """The keys of about so many of the known pairs that are not listed, at random."""
    cells, directed = network.node_count**2, network.directed
    # Twice the cells that should hold so many, since a list of all the blanks could take N².
    tried = rng.choice(cells, min(2 * wanted * cells // max(blanks, 1), cells), replace=False)
    sources, targets = np.divmod(tried, network.node_count)
    is_pair = sources != targets if directed else sources < targets
    is_listed = np.isin(tried, network.sources.astype(np.int64) * network.node_count + network.targets)
    return tried[is_pair & ~is_listed & ~network.unknown.covers(sources, targets, directed)][:wanted]


def _with_blanks(network: Network, folds: list[Fold], rng: np.random.Generator) -> list[Fold]:
    """Zeros are values too. Where they outnumber the ties, a sample of them stands for a tenth."""
    ties = int(np.count_nonzero(~network.is_loop))
    blanks = network.known_pairs - ties
    found = _some_blanks(network, math.ceil(min(blanks, ties) / _PARTS) * len(folds), blanks, rng)
    stands_for, padded = blanks * len(folds) / _PARTS / max(len(found), 1), []
    for fold, own in zip(folds, np.array_split(found, len(folds)), strict=True):
        pairs = np.append(np.ones(len(fold.ties)), np.full(len(own), stands_for))
        padded.append(fold._replace(blanks=own, worths=pairs * len(pairs) / len(fold.ties)))
    return padded


def folds_of(network: Network, settings: Settings) -> list[Fold]:
    """Nothing is in two folds. A small network has all ten, and loops stay."""
    rng = np.random.default_rng(np.random.SeedSequence(settings.seed, spawn_key=(_FOLD_STREAM,)))
    ties = np.flatnonzero(~as_tied(network, settings).is_loop)
    if len(ties) < _PARTS:
        return []
    if not edge_model_for(network, settings).has_ties:
        return _with_blanks(network, _of_whole_ties(ties, rng), rng)
    return _of_units(network, ties, rng) if is_thinned(network, settings) else _of_whole_ties(ties, rng)


def held_pairs(network: Network, fold: Fold) -> HeldOut:
    blanks = np.divmod(np.zeros(0, np.int64) if fold.blanks is None else fold.blanks, network.node_count)
    sources, targets = (
        np.append(ends[fold.ties], more).astype(np.int32)
        for ends, more in zip((network.sources, network.targets), blanks, strict=True)
    )
    return HeldOut(sources, targets, np.append(network.weights[fold.ties], np.zeros(len(blanks[0]))))


def without(network: Network, fold: Fold) -> Network:
    if fold.blanks is not None:
        network = replace(network, unknown=network.unknown.with_pairs(*held_pairs(network, fold)[:2]))
    weights = network.weights.copy()
    weights[fold.ties] -= fold.amounts
    kept = np.delete(np.arange(len(weights)), fold.ties[weights[fold.ties] <= 0])
    return replace(network, sources=network.sources[kept], targets=network.targets[kept], weights=weights[kept])
