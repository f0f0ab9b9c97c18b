"""A square of shaded cells with the clusters' strips along two sides: the frame of every matrix view."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Rectangle

from sampler.arrays import Floats
from scf_explorer.drawing.arrangement import Block
from scf_explorer.figures.legend import cluster_key
from scf_explorer.figures.scene import Key, Plot, Scene
from scf_explorer.figures.style import (
    HAIRLINE,
    INK,
    MUTED,
    SMALL,
    SMALLEST,
    shade_colours,
    shortened_apart,
    text_width,
    write,
)

_STRIP, _GAP = 3.5, 1.2
_STRIP_MARGIN = _STRIP + _GAP + 0.3
_NAME_GAP = 1.5
_VECTOR_CELLS = 2500
# Up to this many clusters, the legend tells the strips apart.
_MOST_UNNUMBERED = 8
_BORDER = "#9a9a9a"


def draw_cells(ax: Axes, scene: Scene, shades: Floats, side: float, inset: float = 0.0) -> None:
    """The top row comes first. `inset` is the white between neighbours, in points."""
    colours, is_grey = shade_colours(shades, scene.greyscale), scene.greyscale
    rows, columns = np.nonzero(colours.min(axis=2) < 0.998)
    cell = side / len(shades)
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (cell - inset) + inset / 2
    squares, inks = np.column_stack([columns, rows])[:, np.newaxis] * cell + corners, colours[rows, columns]
    if is_grey and len(unknown := np.argwhere(np.isnan(shades))):
        # Every grey stands for a value, so an unknown cell is struck through.
        strokes = unknown[:, np.newaxis, ::-1] * cell + corners[[1, 3]]
        ax.add_collection(LineCollection(list(strokes), color=INK, linewidth=min(cell / 5, 0.3)), autolim=False)
    many = len(rows) > _VECTOR_CELLS
    # Without an outline of their own colour, viewers show seams between cells that touch.
    cells = PolyCollection(list(squares), facecolors=inks, edgecolors=inks, linewidths=0 if inset or many else 0.12)
    cells.set(rasterized=many, antialiased=not many, snap=False)
    ax.add_collection(cells, autolim=False)


def draw_frame(ax: Axes, scene: Scene, blocks: Sequence[Block], side: float, margin: float) -> None:
    """The square runs from 0 to `side`, y pointing down, with `margin` above and to the left of it."""
    ax.set(xlim=(-margin, side), ylim=(side, -margin), aspect="equal")
    ax.set_axis_off()
    unit = side / blocks[-1].stop
    for block in blocks:
        start, length, paint = (
            block.start * unit,
            (block.stop - block.start) * unit,
            scene.paint(block.colour),
        )
        look = scene.area(paint)
        ax.add_patch(Rectangle((start, -_STRIP - _GAP), length, _STRIP, clip_on=False, **look))
        ax.add_patch(Rectangle((-_STRIP - _GAP, start), _STRIP, length, clip_on=False, **look))
    borders = [blocks[place].start * unit for place in scene.shown.bordered]
    lines = [line for at in borders for line in ([(at, 0), (at, side)], [(0, at), (side, at)])]
    ax.add_collection(LineCollection(lines, color=_BORDER, linewidth=0.3, zorder=2), autolim=False)
    ax.add_patch(Rectangle((0, 0), side, side, fill=False, ec=MUTED, lw=HAIRLINE, clip_on=False, zorder=2))


def numbered_margin(scene: Scene) -> float:
    """With room for the clusters' numbers, if they need them."""
    count = len(scene.shown.blocks)
    is_numbered = count > _MOST_UNNUMBERED or scene.hatched
    return _STRIP_MARGIN + is_numbered * (_NAME_GAP + max(text_width(str(count - 1), SMALLEST), SMALLEST))


def draw_numbers(ax: Axes, scene: Scene, blocks: Sequence[Block], side: float) -> None:
    """Beside both strips, the largest first, where they have room."""
    edge, unit = -_STRIP_MARGIN - _NAME_GAP + 0.3, side / blocks[-1].stop
    largest = sorted(blocks, key=lambda block: -scene.shown.sizes[block.cluster])
    for is_above in (False, True) if numbered_margin(scene) > _STRIP_MARGIN else ():
        room, taken = 1.1 * max(is_above * text_width(str(len(blocks)), SMALLEST) + 0.5, SMALLEST), list[float]()
        for block in largest:
            middle = (block.start + block.stop) * unit / 2
            if room / 2 <= middle <= side - room / 2 and all(abs(middle - other) >= room for other in taken):
                taken.append(middle)
                at = (middle, edge - SMALLEST / 2) if is_above else (edge, middle)
                write(ax, *at, str(block.cluster), SMALLEST, ha="center" if is_above else "right")


def _names(scene: Scene, width: float) -> tuple[list[str], float, float]:
    """The names in matrix order, their type size and the margin with them; no names if they would not fit."""
    labels = scene.shown.network.labels
    for size in (SMALL, SMALLEST) if len(labels) * SMALLEST <= width else ():
        names = shortened_apart([labels[node] for node in scene.shown.order], size, min(0.28 * width, 70))
        margin = _STRIP_MARGIN + _NAME_GAP + max(text_width(name, size) for name in names)
        if (width - margin) / len(names) >= 1.05 * size:
            return names, size, margin
    return [], 0.0, numbered_margin(scene)


def node_grid(scene: Scene, width: float, shades: Floats, keys: Sequence[Key], tiled: bool) -> Plot:
    """A matrix of nodes by nodes. `tiled` sets large cells slightly apart, so that they can be counted."""
    names, size, margin = _names(scene, width)
    side = width - margin - HAIRLINE

    def draw(ax: Axes) -> None:
        cell = side / len(shades)
        draw_cells(ax, scene, shades, side, inset=min(cell / 10, 0.6) if tiled and cell > 2.5 else 0.0)
        draw_frame(ax, scene, scene.shown.blocks, side, margin)
        if not names:
            draw_numbers(ax, scene, scene.shown.blocks, side)
        for row, name in enumerate(names):
            middle, edge = (row + 0.5) * side / len(names), -_STRIP_MARGIN - _NAME_GAP + 0.3
            write(ax, edge, middle, name, size, ha="right")
            write(ax, middle, edge, name, size, rotation=90)

    return Plot(draw, side + margin, side + margin, keys=(cluster_key(scene), *keys))
