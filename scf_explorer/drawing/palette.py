"""Colours and shapes, and how clusters keep their colours from frame to frame."""

import colorsys
from collections.abc import Sequence
from functools import cache

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.posterior.agreement import best_labels, indicator
from sampler.state.labels import canonical, cells_of

INK, MUTED, FAINT = "#1f2933", "#616e7c", "#e4e7eb"
# Okabe and Ito's colours, then Paul Tol's: both sets were made for colour-blind readers.
_SAFE_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"),
    *("#332288", "#999933", "#882255", "#44aa99", "#ddcc77", "#aa4499", "#117733", "#cc6677", "#777777"),
)
SHAPES = ("circle", "square", "triangle", "diamond", "hex", "inverted_triangle", "plus", "star")

_MEMORY = 0.85
_LEADER_PULL = 1.5
# Up to this many nodes, making a sparse matrix takes longer than a dense product.
_MOST_DENSE = 200


def colour(index: int) -> str:
    """A hex colour for any index; past the safe ones, hues are a golden angle apart."""
    if index < len(_SAFE_COLOURS):
        return _SAFE_COLOURS[index]
    channels = colorsys.hls_to_rgb(index * 0.381966 % 1, (0.38, 0.55, 0.7)[index % 3], 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


@cache
def tint(hex_colour: str, strength: float) -> str:
    """The colour mixed with white."""
    return "#" + "".join(f"{round(255 - (255 - part) * strength):02x}" for part in bytes.fromhex(hex_colour[1:]))


def _matched(shared: Sequence[Floats], most: int | None = None) -> Labels:
    """A colour for each cluster, given tables of how much each cluster has of each colour."""
    count = len(shared[0])
    width = max(count, *(table.shape[1] for table in shared))
    # With nothing else to go by, earlier clusters take earlier colours.
    profits = -1e-6 * np.outer(1 / np.arange(1, count + 1), np.arange(width))
    for table in shared:
        profits[:, : table.shape[1]] += table
    return best_labels(profits[:, :most]).astype(np.int32)


def _summed_by_cluster(labels: Labels, of_nodes: Floats) -> Floats:
    if len(labels) > _MOST_DENSE:
        return np.asarray(indicator(labels) @ of_nodes)
    return np.asarray((labels == np.arange(labels.max() + 1)[:, np.newaxis]) @ of_nodes)


def colours_like(labels: Labels, hint: Labels | None) -> Labels:
    """A palette index for each node: one for each cluster, agreeing with `hint` as far as possible."""
    labels = canonical(labels)
    if hint is None:
        return labels
    shape = (int(labels.max()) + 1, int(hint.max()) + 1)
    overlaps = np.bincount(cells_of(labels, hint), minlength=shape[0] * shape[1]).reshape(shape)
    if np.count_nonzero(overlaps) == shape[0] == np.count_nonzero(overlaps.any(axis=0)):
        return hint.astype(np.int32)
    return _matched([overlaps.astype(np.float64)])[labels]


class ColourMemory:
    """Remembers each node's recent colours. A follower also leans towards its leader's, so sides match."""

    def __init__(self, node_count: int, leader: "ColourMemory | None" = None) -> None:
        self.recent, self._leader = np.zeros((node_count, 0)), leader
        self.in_use = 0

    def remember(self, colours: Labels, strength: float = 1.0) -> None:
        wider = int(colours.max()) + 1 - self.recent.shape[1]
        self.recent = self.recent * (1 - strength)
        if wider > 0:
            self.recent = np.pad(self.recent, ((0, 0), (0, wider)))
        self.recent[np.arange(len(colours)), colours] += strength

    def colours(self, labels: Labels, compact: bool = False) -> Labels:
        """With `compact`, no gap is left in the palette, so that a search ends in its most distinct colours."""
        labels, affinities = canonical(labels), [self.recent]
        if self._leader:
            affinities.append(_LEADER_PULL * self._leader.recent)
        most = max(int(labels.max()) + 1, self._leader.in_use if self._leader else 0)
        shared = [_summed_by_cluster(labels, table) for table in affinities]
        colours = _matched(shared, most if compact else None)[labels]
        self.in_use = int(colours.max()) + 1
        self.remember(colours, 1 - _MEMORY)
        return colours
