"""Node shapes of equal area, and how a node shows its certainty."""

import math
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import IdentityTransform

from sampler.arrays import Floats
from scf_explorer.figures.scene import Paint, ink_on

_CORNERS = {
    "square": (4, 45),
    "triangle": (3, 0),
    "diamond": (4, 0),
    "hex": (6, 30),
    "inverted_triangle": (3, 180),
}
# Corners reach further than a disc of the same area, and would touch the neighbours.
_MOST_REACH = 1.3
_CERTAIN = 0.995


@cache
def outline(shape: str) -> Path:
    """The shape that stands in for a disc of radius 1."""
    if shape == "circle":
        return Path.unit_circle()
    if shape in _CORNERS:
        corners, turn = _CORNERS[shape]
        angles = np.radians(90 + turn + 360 * np.arange(corners + 1) / corners)
        points = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        path = Path.unit_regular_star(5, 0.55) if shape == "star" else MarkerStyle("P").get_path()
        points = np.asarray(path.vertices)
    area = abs(points[:-1, 0] @ points[1:, 1] - points[1:, 0] @ points[:-1, 1]) / 2
    return Path(points * min(math.sqrt(math.pi / area), _MOST_REACH / np.hypot(*points.T).max()), closed=True)


@cache
def _sign_outline(sign: str) -> Path:
    """Centred, and small enough for a triangle."""
    text = TextPath((0, 0), sign, size=1.5)
    box = text.get_extents()
    return Path((np.asarray(text.vertices) - box.get_points().mean(axis=0)) * min(1.1 / max(box.size), 1), text.codes)


def draw_marks(
    ax: Axes, places: Floats, shape: str, radius: float, paint: Paint, certainty: Floats, sign: str = ""
) -> list[PathCollection]:
    """A pale mark of the full size, and within it a solid one whose share of the area is `certainty`."""
    line, doubtful = min(0.45, radius / 5), certainty < _CERTAIN
    sizes = radius**2 * np.where(doubtful, certainty, 1.0)
    layers: list[tuple[Floats, Floats, dict[str, Any]]] = [
        (places[doubtful], np.array([radius**2]), {"facecolor": paint.pale, "linewidth": line}),
        (places, sizes, {"facecolor": paint.fill, "linewidth": np.where(doubtful, line / 2, line)}),
    ]
    marks = []
    for offsets, areas, look in layers:
        mark = PathCollection(
            [outline(shape)], areas, offsets=offsets, offset_transform=ax.transData, edgecolor=paint.outline
        )
        mark.set(transform=IdentityTransform(), zorder=3, clip_on=False, joinstyle="round", **look)
        if len(offsets):
            ax.add_collection(mark, autolim=False)
            marks.append(mark)
    if sign:
        ink = ink_on(paint.fill)
        marks.append(PathCollection([_sign_outline(sign)], [radius**2], offsets=places, offset_transform=ax.transData))
        marks[-1].set(transform=IdentityTransform(), zorder=3, clip_on=False, color=ink, linewidth=radius / 12)
        ax.add_collection(marks[-1], autolim=False)
    return marks
