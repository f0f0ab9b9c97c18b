"""What a network says of its pairs besides their ties: that they have real values, or that they are unknown."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Ints, Labels
from sampler.state.unknown import Unknown
from sampler.state.values import Scale, Values

COUNT, TOTAL, SQUARES, GAPS = range(4)
LAYERS = 4
"""What is added up for each block: the number of listed values, their sum and squares, and listed unknown pairs."""
OUTWARD, INWARD = range(2)
VALUE_RUNS, GAP_RUNS, RUNS = 0, 2, 4
"""A node has four runs of entries: its values outward and inward, and then its unknown pairs likewise."""


class Marks(NamedTuple):
    """If the network is undirected, every entry is in an outward run, and each pair has one at either end."""

    is_plain: bool
    """There are no marks at all, and kernels take a shorter way."""
    has_values: bool
    silent_count: float
    is_filled: bool
    """Each listed unknown pair counts as known, with the weight in `values`. Only a state's own graph is filled."""
    scale: Scale
    offsets: Ints
    neighbours: Labels
    values: Floats
    is_silent: NDArray[np.bool_]
    loop_values: Floats
    """These two are by node, and a node with no loop has NaN."""
    gaps: Ints
    """[listed unknown pair]: its entries at its source and at its target."""


def build_marks(node_count: int, directed: bool, values: Values, unknown: Unknown) -> Marks:
    has_values = values.scale.spread > 0
    is_plain = not (has_values or len(unknown.rows) or len(unknown.sources))
    nodes, is_loop = 0 if is_plain else node_count, values.sources == values.targets
    is_silent, loop_values = np.zeros(nodes, np.bool_), np.full(nodes, np.nan)
    is_silent[unknown.rows], loop_values[values.sources[is_loop]] = True, values.values[is_loop]

    sources = np.concatenate([values.sources[~is_loop], unknown.sources])
    targets = np.concatenate([values.targets[~is_loop], unknown.targets])
    amounts = np.concatenate([values.values[~is_loop], np.zeros(len(unknown.sources))])
    is_gap = np.arange(len(sources)) >= len(sources) - len(unknown.sources)
    kinds = np.where(is_gap, GAP_RUNS, VALUE_RUNS)
    runs = np.concatenate([RUNS * sources + kinds, RUNS * targets + kinds + (INWARD if directed else OUTWARD)])
    order, places = np.argsort(runs, kind="stable"), np.empty(len(runs), np.int64)
    places[order] = np.arange(len(runs))
    return Marks(
        is_plain=is_plain,
        has_values=has_values,
        silent_count=float(len(unknown.rows)),
        is_filled=False,
        scale=values.scale,
        offsets=np.append(0, np.bincount(runs, minlength=RUNS * nodes).cumsum()),
        neighbours=np.concatenate([targets, sources])[order].astype(np.int32, copy=False),
        values=np.tile(amounts, 2)[order],
        is_silent=is_silent,
        loop_values=loop_values,
        gaps=np.ascontiguousarray(places.reshape(2, -1).T[is_gap]),
    )


def unknown_of(marks: Marks) -> Unknown:
    targets, sources = marks.neighbours[marks.gaps.T]
    return Unknown(sources, targets, np.flatnonzero(marks.is_silent).astype(np.int32))
