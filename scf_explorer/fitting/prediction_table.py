"""What a run foretells of pairs, as tables for CSV and pandas alike."""

import reprlib
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from sampler.arrays import Ints
from sampler.model.build import edge_model_of
from sampler.posterior.likeliest_ties import likeliest_absent_ties
from sampler.posterior.pair_means import pair_means
from sampler.posterior.tie_chances import TieChances
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result

_MOST_UNKNOWN_ROWS = 5_000_000


def tie_chances(run: Result) -> TieChances:
    if not edge_model_of(run.model).has_ties:
        raise InputError(
            "the normal edge model gives every pair a value, and so no chance of a tie; "
            "the tables of densities and of unknown pairs have their means"
        )
    return run.analysis.tie_chances


def _ends(names: Sequence[Hashable], sources: Ints, targets: Ints) -> dict[str, Any]:
    return {"source": [names[node] for node in sources.tolist()], "target": [names[node] for node in targets.tolist()]}


def prediction_columns(run: Result, names: Sequence[Hashable], n: int) -> dict[str, Any]:
    """The likeliest absent ties."""
    if isinstance(n, bool) or not isinstance(n, Integral) or n < 1:
        raise InputError(f"n must be a whole number of ties, 1 or more, not {reprlib.repr(n)}")
    ties = likeliest_absent_ties(tie_chances(run), int(n))
    return _ends(names, ties.sources, ties.targets) | {"probability": ties.chances}


def unknown_columns(run: Result, names: Sequence[Hashable]) -> dict[str, Any]:
    """Each unknown pair, with its chance of a tie or else its mean value."""
    network = run.network
    if network.unknown_pairs > _MOST_UNKNOWN_ROWS:
        raise InputError(
            f"there are {network.unknown_pairs:,} unknown pairs, and a table holds {_MOST_UNKNOWN_ROWS:,} at most; "
            "in Python, run.predict takes any of them"
        )
    sources, targets = (
        ends.astype(np.int64) for ends in network.unknown.listed(network.node_count, network.directed)[:2]
    )
    if not edge_model_of(run.model).has_ties:
        return _ends(names, sources, targets) | {"mean": pair_means(run.posterior, sources, targets)}
    chances = run.analysis.tie_chances.of(sources, targets) if len(sources) else np.zeros(0)
    return _ends(names, sources, targets) | {"probability": chances}
