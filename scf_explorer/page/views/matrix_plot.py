"""The matrix in cluster order: adjacency, co-clustering or block densities. The browser frames it and zooms it."""

from typing import Any

import numpy as np

from sampler.arrays import Floats
from scf_explorer.drawing.arrangement import MATRIX_BINS
from scf_explorer.drawing.palette import INK
from scf_explorer.page.protocol.picture import Picture, columns, data, entries, packed
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.views.side import Side
from scf_explorer.wording.captions import density_text

_MOST_NUMBERS, _MOST_INTERVALS, _MOST_DESCRIBED = 7, 4, 80


def _draw(
    shown: Side, kind: str, shades: Floats, scale: list[str], cells: list[tuple[Any, ...]], **more: Any
) -> Picture:
    """`cells` are the numbers to write, and `scale` the values of white, mid grey and black."""
    arrangement, names = shown.arrangement, ("x", "y", "text", "font_span", "text_color")
    matrix = {
        "kind": kind,
        "order": packed(arrangement.order),
        "blocks": arrangement.cluster_order,
        "bordered": arrangement.bordered,
        "weighted": arrangement.reads_weights,
    }
    return (
        data(shown.name, matrix=matrix, shades=packed(np.rint(255 * shades).astype(np.int32)), cells=more)
        | columns(
            f"{shown.name}.matrix.numbers", **{name: [cell[at] for cell in cells] for at, name in enumerate(names)}
        )
        | entries("html", {f"{shown.name}.scale": render("scale", values=scale) if scale else ""})
    )


def _numbers(intervals: tuple[Floats, Floats, Floats], shades: Floats) -> list[tuple[Any, ...]]:
    mean, low, high = intervals
    count = len(mean)
    height, with_intervals, cells = min(0.3 / count, 0.085), count <= _MOST_INTERVALS, []
    for at in np.ndindex(mean.shape if count <= _MOST_NUMBERS else (0, 0)):
        x, y, ink = (at[1] + 0.5) / count, 1 - (at[0] + 0.5) / count, "#ffffff" if shades[at] > 0.55 else INK
        cells.append((x, y + 0.45 * height * with_intervals, density_text(mean.item(at)), height, ink))
        if with_intervals:
            interval = f"{density_text(low.item(at))}–{density_text(high.item(at))}"
            cells.append((x, y - 0.7 * height, interval, min(0.7 * height, 1.5 / count / len(interval)), ink))
    return cells


def draw_densities(shown: Side) -> Picture:
    (intervals, darkest), found = shown.arrangement.densities(shown.arrangements), shown.arrangement.block_densities
    shades = np.sqrt(np.minimum(intervals.mean / darkest, 1))
    scale = ["0", density_text(darkest / 4), density_text(darkest)]
    values = np.stack([*intervals, found.observed[found.row_of]]) if len(shades) <= _MOST_DESCRIBED else None
    described = None if values is None else packed(values)
    return _draw(shown, "densities", shades, scale, _numbers(intervals, shades), darkest=darkest, densities=described)


def draw_adjacency(shown: Side) -> Picture:
    return _draw(shown, "adjacency", shown.arrangement.adjacency(), [], [])


def draw_co_clustering(shown: Side) -> Picture:
    """At rest the browser gets the states too, and can then zoom in as far as single pairs."""
    arrangement, states = shown.arrangement, {}
    if shown.at_rest and arrangement.network.node_count > MATRIX_BINS:
        samples, shares = arrangement.run.posterior.samples(arrangement.co_clustering_states)
        states = {"states": packed(samples), "shares": packed(shares)}
    return _draw(shown, "co-clustering", arrangement.co_clustering(), ["0", "50%", "100%"], [], **states)


def draw_nothing(shown: Side) -> Picture:
    return data(shown.name, matrix=None)
