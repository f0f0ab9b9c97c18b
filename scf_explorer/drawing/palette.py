"""Colours, and how clusters keep their colours from frame to frame."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import count

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.posterior.agreement import best_labels
from sampler.posterior.merges import Merge
from sampler.state.labels import canonical, cells_of, indicator
from scf_explorer.drawing.tree import branches_of

INK, MUTED, FAINT = "#1f2933", "#616e7c", "#e4e7eb"
BAR, NOW, WARMUP = "#486581", "#d55e00", "#ededed"
"""In charts: the data, the present state, and the ground of the warm-up."""
NEGATIVE, NOT_KNOWN = "#b2182b", "#cfc6ea"
"""For negative weights, and for unknown pairs."""
# Okabe and Ito's colours, then Paul Tol's: both sets were made for colour-blind readers.
_SAFE_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"),
    *("#332288", "#999933", "#882255", "#44aa99", "#ddcc77", "#aa4499", "#117733", "#cc6677", "#777777"),
)
HUES = len(_SAFE_COLOURS)
# How far the first shades of a hue go towards white, or if negative towards black.
_SHADES = (-0.33, 0.33, -0.55, -0.16, 0.5)

_MEMORY = 0.85
_LEADER_PULL, _HUE_PULL = 1.5, 1e-3
# Up to this many nodes, making a sparse matrix takes longer than a dense product.
_MOST_DENSE = 200
# Among more clusters, a preference for earlier colours would make the assignment take seconds.
_MOST_IN_ORDER = 250


@cache
def colour(index: int) -> str:
    """A hex colour for any index. Past the safe ones, they come round again in lighter and darker shades."""
    shade, hue = divmod(index, HUES)
    if not shade:
        return _SAFE_COLOURS[hue]
    towards = _SHADES[shade - 1] if shade <= len(_SHADES) else 1.2 * (shade * 0.618034 % 1) - 0.55
    channels = np.array(list(bytes.fromhex(_SAFE_COLOURS[hue][1:])), np.float64)
    channels += abs(towards) * (255 * (towards > 0) - channels)
    if shade > len(_SHADES):
        # There are too few shades of one hue for hundreds of clusters, so later ones stray a little from it.
        channels += np.random.default_rng(index).uniform(-20, 20, 3)
    return "#" + bytes(np.rint(channels.clip(0, 255)).astype(np.uint8)).hex()


@cache
def tint(hex_colour: str, strength: float) -> str:
    """The colour mixed with white."""
    return "#" + "".join(f"{round(255 - (255 - part) * strength):02x}" for part in bytes.fromhex(hex_colour[1:]))


def colours_by_branch(labels: Labels, merges: Sequence[Merge]) -> Labels:
    """A palette index for each node, where there are more clusters than hues. A branch of the tree shares one."""
    sizes = np.bincount(labels)
    colours, taken = np.empty(len(sizes), np.int32), np.zeros(HUES, np.int64)
    branches = branches_of(merges, int(np.clip(np.ceil(len(sizes) / 12), 2, len(_SHADES))))
    for branch in sorted(branches, key=lambda branch: -sizes[branch].sum()):
        hue = int(taken.argmin())
        colours[sorted(branch, key=lambda cluster: -sizes[cluster])] = hue + HUES * (
            taken[hue] + np.arange(len(branch))
        )
        taken[hue] += len(branch)
    return colours[labels]


def commonest_inks(colours: Labels, of_nodes: Sequence[str]) -> dict[int, str]:
    """For each palette index, the hex colour that most of its nodes were given, or "" for none. No two share one."""
    inks: dict[int, str] = {}
    for (index, ink), _ in Counter(zip(colours.tolist(), of_nodes, strict=True)).most_common():
        if ink and index not in inks and ink not in inks.values():
            inks[index] = ink
    return with_spare_inks(inks, np.unique(colours).tolist())


def with_spare_inks(inks: dict[int, str], indices: Sequence[int]) -> dict[int, str]:
    """The indices that lack a colour take their usual one, unless it has been given to another."""
    taken = {*inks.values(), *map(colour, indices)}
    spare = (ink for ink in map(colour, count()) if ink not in taken)
    clashing = (index for index in indices if index not in inks and colour(index) in inks.values())
    return inks | dict(zip(clashing, spare, strict=False))


def _matched(shared: Sequence[Floats], most: int | None = None) -> Labels:
    """A colour for each cluster, given tables of how much each cluster has of each colour."""
    clusters = len(shared[0])
    width = max(clusters + HUES * (clusters > HUES), *(table.shape[1] for table in shared))
    profits = np.zeros((clusters, -(-width // HUES) * HUES))
    for table in shared:
        profits[:, : table.shape[1]] += table
    if clusters > HUES:
        # A cluster that finds its nodes' colour taken has another shade of it.
        profits += _HUE_PULL * np.tile(profits.reshape(clusters, -1, HUES).sum(axis=1), profits.shape[1] // HUES)
    if clusters > _MOST_IN_ORDER:
        return best_labels(profits[:, :width][:, :most]).astype(np.int32)
    # With nothing else to go by, earlier clusters take earlier colours.
    profits = profits[:, :width] - 1e-6 * np.outer(1 / np.arange(1, clusters + 1), np.arange(width))
    return best_labels(profits[:, :most]).astype(np.int32)


def _summed_by_cluster(labels: Labels, of_nodes: Floats) -> Floats:
    if len(labels) > _MOST_DENSE:
        return np.asarray(indicator(labels) @ of_nodes)
    return np.asarray((labels == np.arange(labels.max() + 1)[:, np.newaxis]) @ of_nodes)


def _overlaps(labels: Labels, colours: Labels) -> Floats:
    shape = (int(labels.max()) + 1, int(colours.max()) + 1)
    return np.bincount(cells_of(labels, colours), minlength=shape[0] * shape[1]).reshape(shape).astype(np.float64)


def colours_like(labels: Labels, hint: Labels | None, beside: Labels | None = None) -> Labels:
    """A palette index for each node, one for each cluster. They agree with `beside` first, and then with `hint`."""
    labels = canonical(labels)
    if beside is not None:
        own = [] if hint is None else [_overlaps(labels, hint)]
        return _matched([_LEADER_PULL * _overlaps(labels, beside), *own])[labels]
    if hint is None:
        return labels
    overlaps = _overlaps(labels, hint)
    if np.count_nonzero(overlaps) == len(overlaps) == np.count_nonzero(overlaps.any(axis=0)):
        return hint.astype(np.int32)
    return _matched([overlaps])[labels]


class ColourMemory:
    """Remembers each node's recent colours. A follower leans further towards its leader's, so sides match."""

    def __init__(self, node_count: int, leader: "ColourMemory | None" = None) -> None:
        self.recent, self._leader = np.zeros((node_count, 0)), leader
        self.latest: Labels | None = None

    def remember(self, colours: Labels, strength: float = 1.0) -> None:
        wider = int(colours.max()) + 1 - self.recent.shape[1]
        self.recent = self.recent * (1 - strength)
        if wider > 0:
            self.recent = np.pad(self.recent, ((0, 0), (0, wider)))
        self.recent[np.arange(len(colours)), colours] += strength

    def colours(self, labels: Labels, compact: bool = False) -> Labels:
        """With `compact`, no gap is left in the palette, so that a search ends in its most distinct colours."""
        labels = canonical(labels)
        shared, most = [_summed_by_cluster(labels, self.recent)], int(labels.max()) + 1
        if self._leader and (leading := self._leader.latest) is not None:
            shared.append(_LEADER_PULL * _overlaps(labels, leading))
            most = max(most, int(leading.max()) + 1)
        self.latest = _matched(shared, most if compact and most <= HUES else None)[labels]
        self.remember(self.latest, 1 - _MEMORY)
        return self.latest
