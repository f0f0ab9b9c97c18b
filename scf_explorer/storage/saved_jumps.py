"""A chain's jumps in a saved run."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.search.atlas import MOST_JUMPING_NODES, MOST_JUMPS
from sampler.state.jumps import MOST_OWN_CLUSTERS, Jumps
from scf_explorer.files.archive import FLOAT64, INT32, INT64, Archive, require

_WEIGHT_BOUNDS = (1e-9, 1e9)


def write_jumps(jumps: Jumps, folder: str, arrays: dict[str, NDArray[Any]]) -> None:
    arrays.update({f"{folder}/{name}": table for name, table in jumps._asdict().items()})


def _is_sound(nodes: list[int], sides: list[list[int]]) -> bool:
    """No node is listed twice or is a place, and no side skips a number among its own clusters."""
    owned = [{place for place in side if place < 0} for side in sides]
    apart = len(set(nodes) - {*sides[0], *sides[1]}) == len(nodes)
    return apart and all(len(own) == -min(own, default=0) for own in owned)


def read_jumps(archive: Archive, folder: str, node_count: int) -> Jumps:
    nodes = archive.array(f"{folder}/nodes", INT32, (None,), 0, node_count - 1)
    places = archive.array(f"{folder}/places", INT32, (len(nodes), 2), -MOST_OWN_CLUSTERS, node_count - 1)
    weights = archive.array(f"{folder}/weights", FLOAT64, (None, 2), *_WEIGHT_BOUNDS)
    starts = archive.array(f"{folder}/starts", INT64, (len(weights) + 1,), 0, len(nodes))
    lengths = np.diff(starts)
    fits = len(weights) <= MOST_JUMPS and np.all((lengths > 0) & (lengths <= MOST_JUMPING_NODES))
    require(fits and starts[0] == 0 and starts[-1] == len(nodes), f"{folder} has wrong starts")
    for rows in map(slice, starts[:-1], starts[1:]):
        require(_is_sound(nodes[rows].tolist(), places[rows].T.tolist()), f"{folder} has a jump that cannot be made")
    return Jumps(starts, nodes, places, weights)
