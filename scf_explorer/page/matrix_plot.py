"""The matrix in cluster order, on the unit square: adjacency, co-clustering or block densities."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import LinearColorMapper

from scf_explorer.arrangement import Arrangement
from scf_explorer.page.layers import boxes, composed, fields, layer, words
from scf_explorer.page.picture import Picture, columns, entries, image
from scf_explorer.palette import INK, colour, tint

MATRIX_VIEWS = {"adjacency": "Adjacency", "co-clustering": "Co-clustering", "densities": "Densities"}

_STRIP = (0.012, 0.038)
_MOST_NAMES = 40
_NAME_LETTERS = 11
_MOST_NUMBERS = 7
_PAPER = 0.035


def compose() -> Any:
    shades = LinearColorMapper(
        palette=[tint(INK, _PAPER + (1 - _PAPER) * step / 255) for step in range(256)], low=0, high=255
    )
    cells = hv.Image(np.zeros((2, 2)))
    return composed(
        layer("cells", cells, **fields("image"), x=0, y=0, dw=1, dh=1, color_mapper=shades),
        boxes("blocks", **fields("fill_color", "fill_alpha", "line_color", "line_width")),
        boxes("marks", fill_color="#f0b429", fill_alpha=0.3, line_color=None),
        words("names", text_align="right", text_baseline="middle"),
        words("numbers", **fields("text_color"), text_align="center", text_baseline="middle"),
    )


def _draw_blocks(side: str, edges: list[float], colours: list[str], tinted: bool) -> Picture:
    """Borders between the blocks, an outline for each cluster's own, and a colour strip on both axes."""
    rows: list[tuple[Any, ...]] = []
    for inner in edges[1:-1]:
        rows += [
            (inner, inner, 0, 1, None, 0, "#b8c0c9", 0.7),
            (0, 1, 1 - inner, 1 - inner, None, 0, "#b8c0c9", 0.7),
        ]
    for start, stop, fill in zip(edges, edges[1:], colours, strict=False):
        rows.append((start, stop, 1 - stop, 1 - start, fill, 0.13 * tinted, fill, 1.5))
        rows.append((-_STRIP[1], -_STRIP[0], 1 - stop, 1 - start, fill, 1, None, 0))
        rows.append((start, stop, 1 + _STRIP[0], 1 + _STRIP[1], fill, 1, None, 0))
    names = ("left", "right", "bottom", "top", "fill_color", "fill_alpha", "line_color", "line_width")
    return columns(f"{side}.matrix.blocks", **dict(zip(names, zip(*rows, strict=True), strict=True)))


def _draw_names(side: str, labels: list[str]) -> Picture:
    names = [name if len(name) <= _NAME_LETTERS else name[: _NAME_LETTERS - 1] + "…" for name in labels]
    count = len(names)
    height = min(0.95 / max(count, 1), 0.042)
    margin = _STRIP[1] + 0.015 + 0.58 * height * max(map(len, names), default=0)
    rows = 1 - (np.arange(count) + 0.5) / max(count, 1)
    return columns(
        f"{side}.matrix.names", x=[-_STRIP[1] - 0.012] * count, y=rows, text=names, font_span=[height] * count
    ) | entries("box", {f"{side}.matrix": [-margin, -0.008, 1.008, 1.004 + _STRIP[1]]})


def _draw_numbers(side: str, cells: list[tuple[float, float, str, float, str]]) -> Picture:
    names = ("x", "y", "text", "font_span", "text_color")
    return columns(
        f"{side}.matrix.numbers", **{name: [cell[i] for cell in cells] for i, name in enumerate(names)}
    )


def _draw_densities(side: str, arrangement: Arrangement) -> Picture:
    clusters = [block.cluster for block in arrangement.blocks]
    mean, low, high = (part[np.ix_(clusters, clusters)] for part in arrangement.run.density_intervals)
    count, shades = len(clusters), np.sqrt(mean / mean.max())
    height, cells = min(0.3 / count, 0.075), []
    for row, column in np.ndindex(mean.shape if count <= _MOST_NUMBERS else (0, 0)):
        x, y, ink = (
            (column + 0.5) / count,
            1 - (row + 0.5) / count,
            "#ffffff" if shades[row, column] > 0.55 else INK,
        )
        cells.append((x, y + 0.45 * height * (count <= 4), f"{mean[row, column]:.2g}", height, ink))
        if count <= 4:
            interval = (
                f"{low[row, column]:.2f}–{high[row, column]:.2f}"
                if mean.max() > 0.1
                else f"±{(high - low)[row, column] / 2:.1g}"
            )
            cells.append((x, y - 0.65 * height, interval, 0.55 * height, ink))
    colours = [colour(block.colour) for block in arrangement.blocks]
    rows = np.argsort(clusters)[arrangement.labels]
    return (
        image(f"{side}.matrix.cells", shades)
        | _draw_blocks(side, np.linspace(0, 1, count + 1).tolist(), colours, tinted=False)
        | _draw_names(side, [])
        | _draw_numbers(side, cells)
        | entries("data", {f"{side}.rows": {"of_node": rows, "count": count}})
    )


def draw(side: str, arrangement: Arrangement, view: str) -> Picture:
    if view == "densities":
        return _draw_densities(side, arrangement)
    network, blocks = arrangement.network, arrangement.blocks
    edges = [0.0, *(block.stop / network.node_count for block in blocks)]
    named = arrangement.order if network.node_count <= _MOST_NAMES else []
    return (
        image(
            f"{side}.matrix.cells",
            arrangement.adjacency() if view == "adjacency" else arrangement.co_clustering(),
        )
        | _draw_blocks(side, edges, [colour(block.colour) for block in blocks], tinted=view == "adjacency")
        | _draw_names(side, [network.labels[node] for node in named])
        | _draw_numbers(side, [])
        | entries("data", {f"{side}.rows": {"of_node": arrangement.rows, "count": network.node_count}})
    )
