"""Clusters' numbers and names, written where there is room. The largest choose first."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from sampler.arrays import Floats
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import cluster_rows
from scf_explorer.figures.style import BACKING, SMALL, SMALLEST, shortened_apart, text_width, write

_MOST_TRIED, _ALWAYS_NUMBERED = 250, 50
_NAME_WIDTH = 0.2
# Where a name may go, in its disc's radii from the centre.
_BELOW, _ABOVE = (0.0, -1.0), (0.0, 1.0)


class Tag(NamedTuple):
    text: str
    centre: Floats
    size: float
    cluster: int
    is_number: bool


class _Sheet:
    """The boxes that are taken."""

    def __init__(self, room: Floats) -> None:
        self._room, self._taken = room, np.zeros((0, 2, 2))

    def take(self, text: str, size: float, centre: Floats, discs: tuple[Floats, Floats] | None = None) -> Floats | None:
        """The centre, moved in from the edge, if the text has room there and covers none of these discs."""
        half = np.array([text_width(text, size, bold=text.isdigit()) / 2 + 0.8, 0.6 * size])
        inside = np.clip(centre, half, self._room - half)
        if (
            abs(inside[1] - centre[1]) > 1
            or np.all(np.abs(inside - self._taken[:, 0]) < half + self._taken[:, 1], axis=1).any()
        ):
            return None
        if discs and np.any(np.hypot(*np.maximum(np.abs(discs[0] - inside) - half, 0).T) < discs[1] + 0.8):
            return None
        self._taken = np.concatenate([self._taken, [[inside, half]]])
        return np.asarray(inside)


def place_tags(
    shown: Arrangement, centres: Floats, radii: Floats, room: Floats, among: Sequence[int], over_nodes: bool = False
) -> list[Tag]:
    """Numbers go at the centres. A name goes under its number if it fits in the disc, and otherwise beside the disc.

    With `over_nodes`, the discs hold nodes that are large enough to be missed, so no name goes on them.
    """
    rows, sheet = cluster_rows(shown), _Sheet(room)
    clusters = sorted(among, key=lambda cluster: -rows[cluster].size)[:_MOST_TRIED]
    size = SMALL if room[0] > 300 or len(clusters) <= 12 else SMALLEST
    # Among many clusters, numbers would hide the discs that are too small for them.
    clusters = [cluster for rank, cluster in enumerate(clusters) if rank < _ALWAYS_NUMBERED or radii[cluster] > size]
    width = max(_NAME_WIDTH * room[0], 50)
    whole = shortened_apart([rows[cluster].name for cluster in clusters], size, width)
    brief = shortened_apart([rows[cluster].brief_name for cluster in clusters], size, width)
    tags, unnamed = [], {}
    for cluster, *names in zip(clusters, whole, brief, strict=True):
        fitting = (name for name in names if np.hypot(text_width(name, size) / 2, 0.9 * size) < radii[cluster])
        inside = None if over_nodes else next(fitting, None)
        # A number would hide a tiny disc, so it goes above it.
        is_tiny = 0 < radii[cluster] < 0.6 * size
        lift = np.array([0, radii[cluster] + 0.6 * size if is_tiny else 0.62 * size * bool(inside)])
        if (centre := sheet.take(str(cluster), size, centres[cluster] + lift)) is None:
            continue
        tags.append(Tag(str(cluster), centre, size, cluster, is_number=True))
        if inside and (centre := sheet.take(inside, size, centres[cluster] - lift)) is not None:
            tags.append(Tag(inside, centre, size, cluster, is_number=False))
        else:
            unnamed[cluster] = names
    for cluster, names in unnamed.items():
        others = np.arange(len(radii)) != cluster
        for name, side in product(dict.fromkeys(names), (_BELOW, _ABOVE)):
            wanted = centres[cluster] + np.array(side) * max(radii[cluster] + 0.62 * size, 1.22 * size)
            if (centre := sheet.take(name, size, wanted, (centres[others], radii[others]))) is not None:
                tags.append(Tag(name, centre, size, cluster, is_number=False))
                break
    return tags


def is_on_disc(tag: Tag, centres: Floats, radii: Floats) -> bool:
    reach = np.hypot(*(tag.centre - centres[tag.cluster])) + 0.3 * tag.size * len(str(tag.cluster))
    return bool(reach < radii[tag.cluster])


def draw_tag(ax: Axes, tag: Tag, ink: str | None = None) -> None:
    """With an `ink`, it is written straight on its disc."""
    look = {"color": ink} if ink else {"bbox": BACKING}
    x, y = tag.centre.tolist()
    weight = "bold" if tag.is_number else "normal"
    write(ax, x, y - 0.33 * tag.size, tag.text, tag.size, ha="center", va="baseline", weight=weight, zorder=6, **look)
