"""The matrix in cluster order, on the unit square: adjacency, co-clustering or block densities."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import LinearColorMapper

from sampler.arrays import Floats
from scf_explorer.drawing.palette import INK, colour
from scf_explorer.page.protocol.picture import Picture, columns, data, entries, image
from scf_explorer.page.views.layers import boxes, composed, fields, layer, words
from scf_explorer.page.views.side import Side
from scf_explorer.wording.captions import density_text

_STRIP = (0.012, 0.038)
_MOST_NAMES = 40
_MOST_GAPS = 24
# More borders would hide the cells between them.
_MOST_BORDERED = 24
_NAME_LETTERS = 11
_MOST_NUMBERS, _MOST_INTERVALS = 7, 4
_PAPER = 10
_BORDER = "#aab4be"


def compose() -> Any:
    shades = LinearColorMapper(palette=[f"{INK}{max(step, _PAPER):02x}" for step in range(256)], low=0, high=255)
    return composed(
        boxes("fills", **fields("fill_color", "fill_alpha"), line_color=None),
        layer("cells", hv.Image(np.zeros((2, 2))), **fields("image"), x=0, y=0, dw=1, dh=1, color_mapper=shades),
        boxes("lines", **fields("line_color", "line_width"), fill_color=None),
        boxes("marks", fill_color="#f0b429", fill_alpha=0.3, line_color=None),
        words("names", text_align="right", text_baseline="middle"),
        words("numbers", **fields("text_color"), text_align="center", text_baseline="middle"),
    )


def _table(layer_name: str, names: str, rows: list[tuple[Any, ...]]) -> Picture:
    return columns(layer_name, **{name: [row[index] for row in rows] for index, name in enumerate(names.split())})


def _draw_blocks(side: str, edges: list[float], colours: list[str], cells: int = 0) -> Picture:
    """Borders between the blocks, a frame for each cluster's own, and a colour strip on both axes.

    With few enough `cells` a side, gaps set them apart.
    """
    gaps = [(cell / cells, "#ffffff") for cell in range(1, cells if cells <= _MOST_GAPS else 0)]
    fills: list[tuple[Any, ...]] = []
    lines: list[tuple[Any, ...]] = []
    borders = [(inner, _BORDER) for inner in edges[1:-1]] if len(colours) <= _MOST_BORDERED else []
    for at, ink in gaps + borders:
        lines += [(at, at, 0, 1, ink, 0.8), (0, 1, 1 - at, 1 - at, ink, 0.8)]
    for start, stop, fill in zip(edges, edges[1:], colours, strict=False):
        lines.append((start, stop, 1 - stop, 1 - start, fill, 1.5))
        fills.append((start, stop, 1 - stop, 1 - start, fill, 0.16 * bool(cells)))
        fills.append((-_STRIP[1], -_STRIP[0], 1 - stop, 1 - start, fill, 1))
        fills.append((start, stop, 1 + _STRIP[0], 1 + _STRIP[1], fill, 1))
    return _table(f"{side}.matrix.fills", "left right bottom top fill_color fill_alpha", fills) | _table(
        f"{side}.matrix.lines", "left right bottom top line_color line_width", lines
    )


def _draw_names(side: str, labels: list[str]) -> Picture:
    names = [name if len(name) <= _NAME_LETTERS else name[: _NAME_LETTERS - 1] + "…" for name in labels]
    count = len(names)
    height = min(0.95 / max(count, 1), 0.042)
    margin = _STRIP[1] + 0.015 + 0.62 * height * max(map(len, names), default=0)
    rows = 1 - (np.arange(count) + 0.5) / max(count, 1)
    return columns(
        f"{side}.matrix.names", x=[-_STRIP[1] - 0.012] * count, y=rows, text=names, font_span=[height] * count
    ) | entries("box", {f"{side}.matrix": [-margin, -0.008, 1.008, 1.004 + _STRIP[1]]})


def _draw_numbers(side: str, cells: list[tuple[Any, ...]]) -> Picture:
    return _table(f"{side}.matrix.numbers", "x y text font_span text_color", cells)


def draw_densities(shown: Side) -> Picture:
    side, arrangement = shown.name, shown.arrangement
    clusters = [block.cluster for block in arrangement.blocks]
    (mean, low, high), darkest = arrangement.densities()
    count, shades = len(clusters), np.sqrt(np.minimum(mean / darkest, 1))
    height, with_intervals, cells = min(0.3 / count, 0.085), count <= _MOST_INTERVALS, []
    for at in np.ndindex(mean.shape if count <= _MOST_NUMBERS else (0, 0)):
        x, y, ink = (at[1] + 0.5) / count, 1 - (at[0] + 0.5) / count, "#ffffff" if shades[at] > 0.55 else INK
        cells.append((x, y + 0.45 * height * with_intervals, density_text(mean.item(at)), height, ink))
        if with_intervals:
            interval = f"{density_text(low.item(at))}–{density_text(high.item(at))}"
            cells.append((x, y - 0.7 * height, interval, min(0.7 * height, 1.5 / count / len(interval)), ink))
    colours = [colour(block.colour) for block in arrangement.blocks]
    rows = np.argsort(clusters)[arrangement.labels]
    return (
        image(f"{side}.matrix.cells", shades)
        | _draw_blocks(side, np.linspace(0, 1, count + 1).tolist(), colours)
        | _draw_names(side, [])
        | _draw_numbers(side, cells)
        | data(side, rows={"of_node": rows, "count": count})
    )


def _draw_by_node(shown: Side, shades: Floats, with_gaps: bool) -> Picture:
    side, arrangement = shown.name, shown.arrangement
    network, blocks = arrangement.network, arrangement.blocks
    edges = [0.0, *(block.stop / network.node_count for block in blocks)]
    named = arrangement.order[: None if network.node_count <= _MOST_NAMES else 0]
    return (
        image(f"{side}.matrix.cells", shades)
        | _draw_blocks(side, edges, [colour(block.colour) for block in blocks], network.node_count * with_gaps)
        | _draw_names(side, [network.labels[node] for node in named])
        | _draw_numbers(side, [])
        | data(side, rows={"of_node": arrangement.rows, "count": network.node_count})
    )


def draw_adjacency(shown: Side) -> Picture:
    return _draw_by_node(shown, shown.arrangement.adjacency(), with_gaps=True)


def draw_co_clustering(shown: Side) -> Picture:
    return _draw_by_node(shown, shown.arrangement.co_clustering(), with_gaps=False)
