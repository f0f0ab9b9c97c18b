"""Named scalars that kernels can change in place, which a named tuple's fields cannot be."""

from functools import cache
from typing import TypeVar, cast, get_type_hints

import numpy as np

Record = TypeVar("Record")

_STORAGE = {int: np.int64, float: np.float64, bool: np.bool_}


@cache
def _layout(fields: type) -> np.dtype[np.void]:
    return np.dtype([(name, _STORAGE[kind]) for name, kind in get_type_hints(fields).items()], align=True)


def blank_record(fields: type[Record]) -> Record:
    """A NumPy record of zeros, with a field for each annotation of the class."""
    return cast(Record, np.zeros(1, _layout(cast(type, fields))).view(np.recarray)[0])
