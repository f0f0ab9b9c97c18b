"""What the plots are made of. Each layer has a group, by which users find it: `plot.Nodes.I`."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np

from sampler.arrays import Floats
from scf_explorer.drawing.palette import INK

PIXELS_PER_POINT = 1.6
WIDTH = 350.0
"""In the points that figures are planned in."""
# What the toolbar and the title take, in pixels.
_BESIDE, _ABOVE = 30, 36
SHARE = "{0.0%}"

Tips = Sequence[tuple[str, str]]


class Word(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    """In points."""
    ink: str = INK


def word_at(place: Floats, text: str, size: float, ink: str = INK) -> Word:
    return Word(place.item(0), place.item(1), text, size, ink)


def axes_of(view: str) -> list[Any]:
    """A layout links the axes that have one name and label, so each view has labels of its own."""
    return [hv.Dimension(name, label=f"{view} {name}") for name in "xy"]


def styled(element: Any, tips: Tips = (), **style: Any) -> Any:
    hover = {"tools": ["hover"], "hover_tooltips": list(tips)} if tips else {}
    return element.opts(backend="bokeh", **({"show_legend": False} | hover | style))


def words(group: str, axes: list[Any], found: Sequence[Word], **style: Any) -> list[Any]:
    """A layer of plain text, if there is any."""
    if not found:
        return []
    x, y, text, sizes, ink = map(list, zip(*found, strict=True))
    columns = {"x": x, "y": y, "text": text, "font": [f"{size * PIXELS_PER_POINT:.1f}px" for size in sizes], "ink": ink}
    labels = hv.Labels(columns, axes, ["text", "font", "ink"], group=group)
    return [styled(labels, text_font_size="font", text_color="ink", **style)]


def boxes(group: str, axes: list[Any], rows: Sequence[Sequence[Any]], more: Sequence[str] = ()) -> Any:
    """Each row has the left, bottom, right and top, a colour, and then the values of `more`."""
    names = ["x", "y", "x1", "y1", "colour", *more]
    columns = {name: [row[place] for row in rows] for place, name in enumerate(names)}
    return hv.Rectangles(columns, [*axes, "x1", "y1"], names[4:], group=group)


def shapes(group: str, axes: list[Any], outlines: Sequence[Floats], columns: Mapping[str, Any]) -> Any:
    """Polygons, with a value of each column for each."""
    rows = [
        {"x": outline[:, 0], "y": outline[:, 1]} | {name: values[place] for name, values in columns.items()}
        for place, outline in enumerate(outlines)
    ]
    return hv.Polygons(rows, axes, list(columns), group=group)


def circles(centres: Floats, radii: Floats) -> list[Floats]:
    """Outlines, which unlike markers grow with the zoom."""
    turn = np.linspace(0, 2 * np.pi, 48 if len(radii) < 200 else 16, endpoint=False)
    rim = np.column_stack([np.cos(turn), np.sin(turn)])
    return [centre + radius * rim for centre, radius in zip(centres, radii, strict=True)]


def picture(layers: Sequence[Any], corners: Floats, width: float, height: float, **options: Any) -> Any:
    """An overlay without axes, which shows the box between the corners at this size in points."""
    across, up = (tuple(limits) for limits in np.transpose(corners).tolist())
    return hv.Overlay(layers).opts(
        backend="bokeh",
        width=round(width * PIXELS_PER_POINT) + _BESIDE,
        height=round(height * PIXELS_PER_POINT) + _ABOVE,
        xlim=across,
        ylim=up,
        xaxis=None,
        yaxis=None,
        show_frame=False,
        # WebGL leaves out the backing of names.
        backend_opts={"plot.output_backend": "canvas"},
        # The wheel scrolls the notebook until its tool is chosen.
        active_tools=["pan"],
        **options,
    )
