"""Each block's posterior mean density, with its credible interval where the cell has room."""

import numpy as np
from matplotlib.axes import Axes

from sampler.posterior.block_densities import CREDIBLE_MASS
from scf_explorer.drawing.palette import tint
from scf_explorer.figures.grid import STRIP_MARGIN, draw_cells, draw_frame
from scf_explorer.figures.legend import cluster_key, shade_key
from scf_explorer.figures.scene import Key, Plot, Scene, ink_on
from scf_explorer.figures.style import BODY, HAIRLINE, INK, SMALL, SMALLEST, text_width, write
from scf_explorer.wording.captions import density_text

_DARKEST = 0.85
_MOST_NUMBERED = 30


def _fitting(texts: list[str], sizes: tuple[float, ...], cell: float) -> float:
    widest = max(text_width(text, 1.0) for text in set(texts))
    return next((size for size in sizes if size * widest <= 0.84 * cell), 0.0)


def plan(scene: Scene, width: float) -> Plot:
    shown, side = scene.shown, width - STRIP_MARGIN - HAIRLINE
    cell = side / len(shown.blocks)
    (mean, low, high), top = shown.densities()
    shades = _DARKEST * np.sqrt(np.minimum(mean / top, 1))
    cells = list(np.ndindex(mean.shape)) if len(mean) <= _MOST_NUMBERED else [(0, 0)]
    means = [density_text(mean.item(at)) for at in cells]
    spans = [f"{density_text(low.item(at))}–{density_text(high.item(at))}" for at in cells]
    size = _fitting(means, (BODY, SMALL, SMALLEST), cell) if len(cells) == mean.size else 0.0
    span_size = _fitting(spans, (SMALL, SMALLEST), cell) if size else 0.0

    def draw(ax: Axes) -> None:
        draw_cells(ax, shades, side)
        even = [block._replace(start=row, stop=row + 1) for row, block in enumerate(shown.blocks)]
        draw_frame(ax, scene, even, side, STRIP_MARGIN)
        for (row, column), text, span in zip(cells, means, spans, strict=True) if size else ():
            x, y, ink = (column + 0.5) * cell, (row + 0.5) * cell, ink_on(tint(INK, shades[row, column]))
            write(ax, x, y - 0.6 * span_size, text, size, ha="center", color=ink)
            if span_size:
                write(ax, x, y + 0.65 * size, span, span_size, ha="center", color=ink)

    keys = [cluster_key(scene)]
    if span_size:
        keys.append(Key(f"Densities: mean and {CREDIBLE_MASS:.0%} interval", ()))
    elif not size:
        keys.append(shade_key("Density", [(density_text(share**2 * top), share * _DARKEST) for share in (0, 0.5, 1)]))
    return Plot(draw, width - HAIRLINE, width - HAIRLINE, keys=tuple(keys))
