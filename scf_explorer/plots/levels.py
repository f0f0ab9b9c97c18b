"""The merge tree: which clusters of the estimate join at each coarser level."""

from typing import Any

import holoviews as hv
import numpy as np

from scf_explorer.drawing.dendrogram import dendrogram
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.palette import FAINT, INK, MUTED
from scf_explorer.figures.scene import Scene
from scf_explorer.figures.style import SMALL, SMALLEST, text_width
from scf_explorer.plots.elements import WIDTH, Word, axes_of, boxes, picture, styled, words

_MOST_ROWS, _ROOMY_ROWS, _NAME_LETTERS = 60, 20, 26
# In points.
_AXIS, _GAP, _LONGEST_BAR = 22.0, 4.0, 36.0


def levels(scene: Scene) -> Any:
    """Across, the tree runs from 0 to 1, and down it is in shares of its height."""
    tree, shown, axes = dendrogram(scene.shown, _MOST_ROWS), scene.shown.steady, axes_of("tree")
    count, largest = len(tree.rows), max(row.size for row in tree.rows)
    size, down = (SMALL, max(11.0 * count, 70)) if count <= _ROOMY_ROWS else (SMALLEST, 6.4 * count)
    short = within_letters([row.name for row in tree.rows], _NAME_LETTERS)
    names = [f"{number}  {name}".strip() for number, name in zip(tree.numbers, short, strict=True)]
    left = max(text_width(name, size) for name in names) + _GAP + _LONGEST_BAR
    across = WIDTH - left - _GAP

    ticks = [(at, 0, at, 1) for at in tree.ticks.values()]
    layers = [styled(hv.Segments(ticks, [*axes, "x1", "y1"], group="Ticks"), line_color=FAINT, line_width=1)]
    limbs = [
        {
            "x": [line.start, line.stop, line.stop],
            "y": (np.array([line.row, line.row, line.joins_row]) + 0.5) / count,
            "colour": MUTED if line.cluster is None else shown.ink(int(shown.cluster_colours[line.cluster])),
        }
        for line in tree.lines
    ]
    layers.append(styled(hv.Contours(limbs, axes, ["colour"], group="Tree"), color="colour", line_width=1.6))
    lefts = [-max(_LONGEST_BAR * row.size / largest, 2) / across for row in tree.rows]
    bars = [
        (lefts[at], (at + 0.14) / count, 0, (at + 0.86) / count, row.colour, tree.clusters[at], row.name, row.size)
        for at, row in enumerate(tree.rows)
    ]
    tips = [("cluster", "@cluster")] * any(tree.numbers) + [("name", "@name"), ("nodes", "@size{0,0}")]
    layers.append(
        styled(boxes("Clusters", axes, bars, ("cluster", "name", "size")), tips, color="colour", line_alpha=0)
    )
    if tree.cut is not None:
        cut = hv.Segments([(tree.cut, 0, tree.cut, 1)], [*axes, "x1", "y1"], group="Cut")
        layers.append(styled(cut, line_color=INK, line_width=1, line_dash="dashed"))

    beside = [Word(-left / across, (at + 0.5) / count, name, size) for at, name in enumerate(names)]
    whole = len(scene.shown.finest.sizes)
    axis = f"Clusters ({whole:,} first merged into {count})" if count < whole else "Clusters"
    below = [Word(at, 1 + 6 / down, str(level), SMALL) for level, at in tree.ticks.items()]
    layers += words("Names", axes, beside, text_align="left")
    layers += words("Axis", axes, [*below, Word(0.5, 1 + 16 / down, axis, SMALL)])
    corners = np.array([(-left / across, 0), (1 + _GAP / across, 1 + _AXIS / down)])
    return picture(layers, corners, WIDTH, down + _AXIS, invert_yaxis=True, shared_axes=False)
