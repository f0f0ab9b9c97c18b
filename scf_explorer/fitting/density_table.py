"""Block densities as a table, for JSON, CSV and pandas alike."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.posterior.block_densities import BlockDensities

# Beyond this many clusters there are millions of blocks, and nearly all of them have no tie.
EVERY_BLOCK_UP_TO = 1000


def density_columns(found: BlockDensities, directed: bool) -> dict[str, NDArray[Any]]:
    count = len(found.row_of)
    listed = ((np.abs(found.observed) > 0) | (count <= EVERY_BLOCK_UP_TO))[found.row_of]
    np.fill_diagonal(listed, True)
    sources, targets = np.nonzero(listed if directed else np.triu(listed))
    values = {**found.intervals._asdict(), "observed": found.observed, "imposed": found.imposed}
    if found.weights:
        values |= dict(zip(("weight", "weight_low", "weight_high"), found.weights, strict=True))
    return {"from": sources, "to": targets} | {name: x[found.row_of[sources, targets]] for name, x in values.items()}


def density_rows(found: BlockDensities, directed: bool) -> list[dict[str, Any]]:
    """Plain values, with None for what a block has no pairs or no ties to show."""
    columns = {name: values.tolist() for name, values in density_columns(found, directed).items()}
    columns = {name: [None if math.isnan(value) else value for value in values] for name, values in columns.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
