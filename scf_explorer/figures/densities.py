"""Each block's posterior mean density, with its credible interval and observed density where the cell has room."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex

from sampler.posterior.block_densities import CREDIBLE_MASS
from scf_explorer.drawing.arrangement import MATRIX_BINS
from scf_explorer.drawing.shading import binned, mean_shades
from scf_explorer.figures.grid import draw_cells, draw_frame, draw_numbers, numbered_margin
from scf_explorer.figures.legend import cluster_key, shade_key
from scf_explorer.figures.scene import Key, Plot, Scene, ink_on
from scf_explorer.figures.style import BODY, HAIRLINE, SMALL, SMALLEST, shade_colours, text_width, write
from scf_explorer.wording.captions import density_text, interval_text, typical_weight_texts

_DARKEST = 0.85
_MOST_NUMBERED = 30
_LEADING = 1.15


def _fitting(texts: list[str], sizes: tuple[float, ...], cell: float) -> float:
    widest = max(text_width(text, 1.0) for text in set(texts))
    return next((size for size in sizes if size * widest <= 0.84 * cell), 0.0)


def plan(scene: Scene, width: float) -> Plot:
    shown, margin = scene.shown, numbered_margin(scene)
    side = width - margin - HAIRLINE
    cell = side / len(shown.blocks)
    (mean, low, high), top = shown.densities(scene.peers)
    has_ties, greyscale = shown.edge_model.has_ties, scene.greyscale
    shades = _DARKEST * mean_shades(binned(mean, MATRIX_BINS), top, has_ties)
    colours = shade_colours(shades, greyscale)
    cells = list(np.ndindex(mean.shape)) if len(mean) <= _MOST_NUMBERED else [(0, 0)]
    found = shown.block_densities
    rows = [found.row_of.item(at) for at in cells]
    means = [density_text(mean.item(at)) + "*" * found.imposed.item(row) for at, row in zip(cells, rows, strict=True)]
    seen = ["" if np.isnan(value) else f"({density_text(value)})" for value in found.observed[rows].tolist()]
    spans = [interval_text(low.item(at), high.item(at)) for at in cells]
    weights, weight_spans = typical_weight_texts(found, rows)
    seen = weights or seen
    size = _fitting(means, (BODY, SMALL, SMALLEST), cell) if len(cells) == mean.size else 0.0
    span_size = _fitting(spans + seen + weight_spans, (SMALL, SMALLEST), cell) if size else 0.0
    if size and not span_size and not has_ties:
        # A mean's interval is all but even, and matters more than the observed value beside it.
        spans = [f"±{density_text((high.item(at) - low.item(at)) / 2)}" for at in cells]
        span_size = _fitting(spans + seen, (SMALL, SMALLEST), cell) if cell > 3.7 * size else 0.0
    # The observed density is the shorter text, so it may fit where the interval does not.
    seen_size = span_size or (_fitting([*seen, "0"], (SMALLEST,), cell) if size and cell > 2.6 * size else 0.0)
    lines = [line for line in ((means, size), (spans, span_size), (seen, seen_size)) if line[1]]
    lines += [(weight_spans, span_size)] * bool(weights and span_size and cell > 4.8 * size)

    def draw(ax: Axes) -> None:
        draw_cells(ax, scene, shades, side)
        even = [block._replace(start=row, stop=row + 1) for row, block in enumerate(shown.blocks)]
        draw_frame(ax, scene, even, side, margin)
        draw_numbers(ax, scene, even, side)
        y = -_LEADING * sum(own for _, own in lines) / 2
        for texts, own in lines:
            for (row, column), text in zip(cells, texts, strict=True):
                ink, middle = ink_on(to_hex(tuple(colours[row, column]))), (row + 0.5) * cell + y + _LEADING * own / 2
                write(ax, (column + 0.5) * cell, middle, text, own, ha="center", color=ink)
            y += _LEADING * own

    keys = [cluster_key(scene)]
    if size and found.imposed.any():
        keys.append(Key("* Set by the constraint", ()))
    if seen_size:
        interval, title = f", {CREDIBLE_MASS:.0%} interval" if span_size else "", "Densities" if has_ties else "Values"
        rest = f"; w, a tie's typical weight{interval * (len(lines) > 3)}" if weights else " (observed)"
        keys.append(Key(f"{title}: mean{interval}{rest}", ()))
    elif not size:
        steps = np.array([-1, 0, 1] if np.any(shades < 0) else [0, 0.25 if has_ties else 0.5, 1]) * top
        samples = zip(map(density_text, steps), _DARKEST * mean_shades(steps, top, has_ties), strict=True)
        keys.append(shade_key("Density" if has_ties else "Mean", samples, greyscale))
    return Plot(draw, width - HAIRLINE, width - HAIRLINE, keys=tuple(keys), title="" if has_ties else "Block means")
