"""The matrices, as images in cluster order with the clusters' strips along two sides."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import CustomJSHover
from matplotlib.colors import to_hex

from sampler.arrays import Floats
from scf_explorer.drawing.arrangement import MATRIX_BINS, Arrangement, Block
from scf_explorer.drawing.cluster_rows import cluster_rows
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.palette import INK, MUTED, NOT_KNOWN
from scf_explorer.drawing.shading import bin_starts, binned, cell_totals, mean_shades
from scf_explorer.figures.scene import Scene
from scf_explorer.figures.style import SMALL, SMALLEST, shade_colours, text_width
from scf_explorer.plots.elements import SHARE, Tips, Word, axes_of, boxes, picture, styled, words
from scf_explorer.plural import counted
from scf_explorer.wording.captions import density_text

# In points.
_SIDE, _STRIP, _GAP = 220.0, 4.0, 1.5
_NAME_LETTERS, _MOST_NUMBERS = 12, 9
_BORDER = "#9a9a9a"
_SHADES = [to_hex(tuple(ink)) for ink in shade_colours(np.linspace(-1, 1, 255))]
_NAME_AT = "return names[Math.min(Math.max(Math.floor(value / span * names.length), 0), names.length - 1)]"


def _name_cells(names: list[str], span: int, plot: Any, _: Any) -> None:
    """An image has only numbers, so the browser looks up the names. A Bokeh model can serve only one rendering."""
    named = CustomJSHover(args={"names": names, "span": span}, code=_NAME_AT)
    if hover := plot.handles.get("hover"):
        hover.formatters = {"$x": named, "$y": named}


def _cell_names(members: Sequence[str], cells: int, noun: str) -> list[str]:
    """For each row of the image, which may hold several of the matrix's."""
    if cells == len(members):
        return list(members)
    starts = [*bin_starts(len(members), cells).tolist(), len(members)]
    return [
        f"{members[start]}, and {counted(stop - start - 1, f'more {noun}')}" if stop - start > 1 else members[start]
        for start, stop in pairwise(starts)
    ]


def _margin_words(blocks: Sequence[Block], names: Sequence[str], unit: float) -> list[tuple[float, str]]:
    """Every row's name if there is room, and otherwise the numbers of the largest clusters."""
    if names and unit >= SMALLEST:
        return [(row + 0.5, name) for row, name in enumerate(within_letters(names, _NAME_LETTERS))]
    found: list[tuple[float, str]] = []
    for block in sorted(blocks, key=lambda block: block.start - block.stop):
        middle = (block.start + block.stop) / 2
        if all(abs(middle - other) * unit >= SMALLEST + 1 for other, _ in found):
            found.append((middle, str(block.cluster)))
    return found


def _matrix(
    shown: Arrangement, layers: dict[str, Floats], tips: Tips, of_nodes: bool = True, numbers: Sequence[Word] = ()
) -> Any:
    """`layers` are the shades and then what the tooltip says, each with its top row first."""
    rows = cluster_rows(shown)
    axes = axes_of(f"matrix of {shown.network.node_count}" if of_nodes else f"blocks of {len(rows)}")
    if of_nodes:
        blocks, names = shown.blocks, [shown.network.labels[node] for node in shown.order]
        members = [
            f"{name} (cluster {cluster})" for name, cluster in zip(names, shown.labels[shown.order], strict=True)
        ]
    else:
        blocks, names = [block._replace(start=row, stop=row + 1) for row, block in enumerate(shown.blocks)], []
        members = [f"cluster {block.cluster} ({rows[block.cluster].name})" for block in blocks]
    span, unit = len(members), _SIDE / len(members)
    cells = np.dstack(list(layers.values()))[::-1].astype(np.float32)
    image = hv.Image(
        cells if len(layers) > 1 else cells[..., 0], axes, list(layers), bounds=(0, 0, span, span), group="Cells"
    )
    hover = partial(_name_cells, _cell_names(members, len(cells), "node" if of_nodes else "cluster"), span)
    tips = [("row", "$y{name}"), ("column", "$x{name}"), *tips]
    image = styled(image, tips, cmap=_SHADES, clim=(-1, 1), clipping_colors={"NaN": NOT_KNOWN}, hooks=[hover])

    near, far = -_GAP / unit, -(_GAP + _STRIP) / unit
    strips = [
        (*corners, row.colour, row.cluster, row.name, row.size)
        for _, _, start, stop, row in ((*block, rows[block.cluster]) for block in blocks)
        for corners in ((start, far, stop, near), (far, start, near, stop))
    ]
    strip_tips = [("cluster", "@cluster (@name)"), ("nodes", "@size{0,0}")]
    strips = styled(
        boxes("Clusters", axes, strips, ("cluster", "name", "size")), strip_tips, color="colour", line_alpha=0
    )
    borders = [0, *(blocks[place].start for place in shown.bordered), span]
    rules = [line for at in borders for line in ((at, 0, at, span), (0, at, span, at))]
    lines = styled(hv.Segments(rules, [*axes, "x1", "y1"], group="Borders"), line_color=_BORDER, line_width=0.6)

    size = min(max(unit, SMALLEST), SMALL)
    beside = [Word(far + near, at, text, size, MUTED) for at, text in _margin_words(blocks, names, unit)]
    left, top = max(text_width(word.text, size) for word in beside) + _STRIP + 6 * _GAP, _STRIP + 2 * _GAP
    written = words("Names", axes, beside, text_align="right") + words("Numbers", axes, numbers)
    corners = np.array([(-left, -top), (_SIDE + _GAP, _SIDE + _GAP)]) / unit
    return picture(
        [image, strips, lines, *written],
        corners,
        left + _SIDE + _GAP,
        top + _SIDE + _GAP,
        invert_yaxis=True,
    )


def adjacency(scene: Scene) -> Any:
    shown, shades = scene.shown, scene.shown.adjacency()
    name = "weight" if shown.network.weighted else "ties"
    totals = np.where(np.isnan(shades), np.nan, cell_totals(shown.network, shown.bins().astype(np.int64)))
    return _matrix(shown, {"shade": shades, name: totals}, [(name, f"@{name}{{0,0[.][0000]}}")])


def co_clustering(scene: Scene) -> Any:
    together = scene.shown.co_clustering()
    return _matrix(scene.shown, {"shade": together, "together": together}, [("in one cluster", f"@together{SHARE}")])


def densities(scene: Scene) -> Any:
    shown, found = scene.shown, scene.shown.block_densities
    (mean, low, high), darkest = shown.densities(scene.peers)
    shades, count = mean_shades(binned(mean, MATRIX_BINS), darkest, shown.edge_model.has_ties), len(mean)
    layers, tips = {"shade": shades, "mean": binned(mean, MATRIX_BINS)}, [("mean", "@mean")]
    if count <= MATRIX_BINS:
        layers |= {"low": low, "high": high}
        tips.append(("95% interval", "@low to @high"))
        for name, values in (("observed", found.observed), ("typical_weight", found.weights and found.weights.mean)):
            if values is not None and not np.isnan(values).all():
                layers[name] = values[found.row_of]
                tips.append((name.replace("_", " "), f"@{name}"))
    numbers = (
        [
            Word(
                column + 0.5,
                row + 0.5,
                density_text(value),
                SMALL,
                "#ffffff" if abs(shades[row, column]) > 0.55 else INK,
            )
            for (row, column), value in np.ndenumerate(mean)
        ]
        if count <= _MOST_NUMBERS
        else []
    )
    return _matrix(shown, layers, tips, of_nodes=False, numbers=numbers)
