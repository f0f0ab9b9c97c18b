"""The cluster graph's bands: one between two discs for the ties that join them, as wide as those ties."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from sampler.arrays import Floats
from scf_explorer.drawing.discs import Discs

_WIDEST, _THINNEST = 0.055, 0.0015
_BANDS_PER_CLUSTER, _FEWEST_BANDS, _MOST_BANDS = 2.5, 30, 250
_BEND, _STEPS = 0.14, 12
_FINE_STEPS = np.linspace(0, 1, 200)[:, np.newaxis]


class Band(NamedTuple):
    source: int
    target: int
    weight: float
    outline: Floats
    """The corners of a polygon. In a directed network it ends in an arrowhead."""


class Bands(NamedTuple):
    drawn: list[Band]
    """The heaviest, lightest first so that they lie beneath."""
    total: int
    """Of all the pairs of clusters that have ties."""
    share: float
    """Of the weight between clusters, how much is drawn."""
    width_per_weight: float


def _outline(discs: Discs, source: int, target: int, width: float, directed: bool) -> Floats:
    """It bends to its right, so that the band that comes back runs beside it."""
    start, end = discs.centres[source], discs.centres[target]
    right = (end - start)[::-1] * (1, -1)
    bend = _BEND + directed * 1.2 * width / np.hypot(*right)
    path = start + _FINE_STEPS * (end - start) + 2 * _FINE_STEPS * (1 - _FINE_STEPS) * bend * right
    head = min(0.016 + 0.8 * width, 0.45 * (np.hypot(*right) - discs.radii[[source, target]].sum()))
    to_rim = np.hypot(*(path - end).T) - discs.radii[target]
    last = max(int(np.argmax(to_rim <= head)), 1) if directed else len(path) - 1
    spine = path[np.unique(np.linspace(0, last, _STEPS).round().astype(int))]
    along = np.gradient(spine, axis=0)
    sideways = along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, np.newaxis]
    barb, tip = sideways[-1] * (0.007 + 0.75 * width), path[np.argmax(to_rim <= 0)]
    arrowhead = [spine[-1] + barb, tip, spine[-1] - barb] if directed else []
    return np.vstack([spine + sideways * width / 2, *arrowhead, (spine - sideways * width / 2)[::-1]])


def bands_between(discs: Discs, weights: sparse.csr_array, directed: bool) -> Bands:
    """`weights` is the weight from each cluster to each."""
    blocks = weights.tocoo()
    between = np.flatnonzero((blocks.row != blocks.col) if directed else (blocks.row < blocks.col))
    most = int(np.clip(_BANDS_PER_CLUSTER * len(discs.radii), _FEWEST_BANDS, _MOST_BANDS))
    kept = between[np.argsort(blocks.data[between], kind="stable")[-most:]]
    if not len(kept):
        return Bands([], 0, 1.0, 0.0)
    # Bands that are light beside the ties inside clusters must not look heavy.
    scale = min(_WIDEST, 0.8 * discs.radii.max()) / max(blocks.data[kept].max(), 0.15 * blocks.data.max())
    ends = zip(blocks.row[kept].tolist(), blocks.col[kept].tolist(), blocks.data[kept].tolist(), strict=True)
    drawn = [
        Band(source, target, weight, _outline(discs, source, target, max(scale * weight, _THINNEST), directed))
        for source, target, weight in ends
    ]
    return Bands(drawn, len(between), float(blocks.data[kept].sum() / blocks.data[between].sum()), float(scale))
