"""Colours and shapes, and how clusters keep their colours from frame to frame."""

import colorsys
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Labels
from sampler.posterior.agreement import best_labels, indicator
from sampler.state.labels import canonical

INK, MUTED, FAINT = "#1f2933", "#616e7c", "#e4e7eb"
# Okabe and Ito's colours, then Paul Tol's: both sets were made for colour-blind readers.
_SAFE_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"),
    *("#332288", "#999933", "#882255", "#44aa99", "#ddcc77", "#aa4499", "#117733", "#cc6677", "#777777"),
)
SHAPES = ("circle", "square", "triangle", "diamond", "hex", "inverted_triangle", "plus", "star")

_MEMORY = 0.85
_LEADER_PULL = 1.5


def colour(index: int) -> str:
    """A hex colour for any index; past the safe ones, hues are a golden angle apart."""
    if index < len(_SAFE_COLOURS):
        return _SAFE_COLOURS[index]
    channels = colorsys.hls_to_rgb(index * 0.381966 % 1, (0.38, 0.55, 0.7)[index % 3], 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def tint(hex_colour: str, strength: float) -> str:
    """The colour mixed with white."""
    return "#" + "".join(f"{round(255 - (255 - part) * strength):02x}" for part in bytes.fromhex(hex_colour[1:]))


def _matched(labels: Labels, affinities: Sequence[Floats | sparse.csr_array], most: int | None = None) -> Labels:
    members = indicator(labels)
    width = max(members.shape[0], *(affinity.shape[1] for affinity in affinities))
    # With nothing else to go by, earlier clusters take earlier colours.
    profits = -1e-6 * np.outer(1 / np.arange(1, members.shape[0] + 1), np.arange(width))
    for affinity in affinities:
        shared = members @ affinity
        profits[:, : affinity.shape[1]] += shared.toarray() if sparse.issparse(shared) else shared
    return best_labels(profits[:, :most]).astype(np.int32)[labels]


def colours_like(labels: Labels, hint: Labels | None) -> Labels:
    """A palette index for each node: one for each cluster, agreeing with `hint` as far as possible."""
    return canonical(labels) if hint is None else _matched(canonical(labels), [indicator(hint).T])


class ColourMemory:
    """Remembers each node's recent colours. A follower also leans towards its leader's, so sides match."""

    def __init__(self, node_count: int, leader: "ColourMemory | None" = None) -> None:
        self.recent, self._leader = np.zeros((node_count, 0)), leader
        self.in_use = 0

    def remember(self, colours: Labels, strength: float = 1.0) -> None:
        wider = max(int(colours.max()) + 1 - self.recent.shape[1], 0)
        self.recent = np.pad(self.recent * (1 - strength), ((0, 0), (0, wider)))
        self.recent[np.arange(len(colours)), colours] += strength

    def colours(self, labels: Labels, compact: bool = False) -> Labels:
        """With `compact`, no gap is left in the palette, so that a search ends in its most distinct colours."""
        labels, affinities = canonical(labels), [self.recent]
        if self._leader:
            affinities.append(_LEADER_PULL * self._leader.recent)
        most = max(int(labels.max()) + 1, self._leader.in_use if self._leader else 0)
        colours = _matched(labels, affinities, most if compact else None)
        self.in_use = int(colours.max()) + 1
        self.remember(colours, 1 - _MEMORY)
        return colours
