"""Ribbons from one partition to another, each as thick as the nodes that its two ends share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from scf_explorer.drawing.contrast import Contrast, Parts, Ribbon, with_room
from scf_explorer.figures.legend import differing_key
from scf_explorer.figures.scene import Paint, Plot, Scene
from scf_explorer.figures.style import BODY, INK, MUTED, SMALL, SMALLEST, shortened, shortened_apart, text_width, write

_TITLE, _BAR, _GAP = 11.0, 4.0, 2.5
_NAMES_SHARE, _ROOMY_ROWS, _TALLEST = 0.3, 20, 430.0
_CURVE = [Path.CURVE4] * 3
_GROUP = Paint("#9a9a9a", "", "#2b2b2b")


def _outline(ribbon: Ribbon, left: float, right: float, height: float) -> Path:
    xs, (start, stop) = [left, (left + right) / 2, (left + right) / 2, right], ribbon.tops
    upper = np.column_stack([xs, np.array([start, start, stop, stop]) * height])
    lower = upper[::-1] + np.array([0, ribbon.height * height])
    return Path(np.vstack([upper, lower, upper[:1]]), [Path.MOVETO, *_CURVE, Path.LINETO, *_CURVE, Path.CLOSEPOLY])


def _paint(scene: Scene, parts: Parts, part: int) -> Paint:
    if parts.colours is None:
        return _GROUP
    return scene.paint(int(parts.colours[part])) if scene.greys else Paint(parts.inks[part], "", "")


def plan(scene: Scene, width: float) -> Plot:
    contrast: Contrast = scene.contrast
    ends, most = (contrast.own, contrast.other), max(map(len, contrast.orders))
    size = SMALL if most <= _ROOMY_ROWS else SMALLEST
    height = float(np.clip(1.75 * size * most, 80, _TALLEST))
    flow = contrast.flow(1.16 * size / height)
    names = [shortened_apart(parts.names, size, _NAMES_SHARE * width - 12) for parts in ends]
    named = [with_room(bars, 1.15 * size / height) for bars in flow.bars]
    numbers = [
        text_width(parts.numbers[-1], size, bold=True) + 1.5 * _GAP if parts.numbers[-1] else 0.0 for parts in ends
    ]
    margins = [
        max(text_width(texts[bar.part], size) for bar in bars) + number + _GAP + _BAR
        for texts, bars, number in zip(names, named, numbers, strict=True)
    ]
    edges = (margins[0], width - margins[1])

    def draw(ax: Axes) -> None:
        ax.set(xlim=(0, width), ylim=(height, -_TITLE))
        ax.set_axis_off()
        for ribbon in flow.ribbons:
            fill = MUTED if scene.greys else contrast.own.inks[ribbon.source]
            ax.add_patch(PathPatch(_outline(ribbon, *edges, height), facecolor=fill, alpha=0.45, linewidth=0))
        for end, (outward, towards, away) in enumerate(((-1, "left", "right"), (1, "right", "left"))):
            title = shortened(scene.contrast_titles[end], BODY, 0.48 * width)
            write(ax, end * width, -0.6 * _TITLE, title, BODY, ha=towards, color=MUTED)
            for bar in flow.bars[end]:
                corner, look = (edges[end], bar.top * height), scene.area(_paint(scene, ends[end], bar.part))
                ax.add_patch(Rectangle(corner, outward * _BAR, (bar.bottom - bar.top) * height, **look))
            for bar in named[end]:
                x, y = edges[end] + outward * (_BAR + _GAP), (bar.top + bar.bottom) / 2 * height
                if number := ends[end].numbers[bar.part]:
                    write(ax, x, y, number, size, ha=away, weight="bold")
                write(
                    ax,
                    x + outward * numbers[end],
                    y,
                    names[end][bar.part],
                    size,
                    ha=away,
                    color=MUTED if number else INK,
                )

    return Plot(draw, width, height + _TITLE, keys=(differing_key(scene),))
