"""The likeliest absent ties as a table, for CSV and pandas alike."""

import reprlib
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

from sampler.posterior.likeliest_ties import likeliest_absent_ties
from sampler.posterior.tie_chances import TieChances
from scf_explorer.errors import InputError


def prediction_columns(chances: TieChances, names: Sequence[Hashable], n: int) -> dict[str, Any]:
    if isinstance(n, bool) or not isinstance(n, Integral) or n < 1:
        raise InputError(f"n must be a whole number of ties, 1 or more, not {reprlib.repr(n)}")
    ties = likeliest_absent_ties(chances, int(n))
    return {
        "source": [names[node] for node in ties.sources.tolist()],
        "target": [names[node] for node in ties.targets.tolist()],
        "probability": ties.chances,
    }
