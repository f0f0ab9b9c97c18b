"""Ribbons from one partition to another, each as thick as the nodes that its two ends share."""

from typing import Any

import numpy as np

from sampler.arrays import Floats
from scf_explorer.drawing.contrast import Ribbon, with_room
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.palette import MUTED
from scf_explorer.figures.scene import Scene
from scf_explorer.figures.style import SMALL, SMALLEST
from scf_explorer.plots.elements import WIDTH, Word, axes_of, boxes, picture, shapes, styled, words
from scf_explorer.wording.captions import differing_caption

_ROOMY_ROWS, _MOST_RIBBONS, _NAME_LETTERS, _TITLE_LETTERS = 20, 1500, 22, 44
# In points.
_MARGIN, _BAR, _GAP, _LINE, _TALLEST = 100.0, 4.0, 2.5, 13.0, 430.0
_STEPS = np.linspace(0, 1, 17)


def _outline(ribbon: Ribbon) -> Floats:
    start, stop = ribbon.tops
    upper = np.column_stack([_STEPS, start + (stop - start) * _STEPS**2 * (3 - 2 * _STEPS)])
    return np.vstack([upper, upper[::-1] + np.array([0, ribbon.height])])


def flow(scene: Scene) -> Any:
    """The ribbons run from 0 to 1, both across and down."""
    contrast, axes = scene.contrast, axes_of("flow")
    ends, most = (contrast.own, contrast.other), max(map(len, contrast.orders))
    size = SMALL if most <= _ROOMY_ROWS else SMALLEST
    across, down = WIDTH - 2 * _MARGIN, float(np.clip(1.75 * size * most, 130, _TALLEST))
    found = contrast.flow(1.16 * size / down)
    called = [
        [f"{number} ({name})" if number else name for number, name in zip(parts.numbers, parts.names, strict=True)]
        for parts in ends
    ]

    ribbons = found.ribbons[-_MOST_RIBBONS:]
    columns = {
        "source": [called[0][ribbon.source] for ribbon in ribbons],
        "target": [called[1][ribbon.target] for ribbon in ribbons],
        "size": [ribbon.size for ribbon in ribbons],
        "colour": [contrast.own.inks[ribbon.source] for ribbon in ribbons],
    }
    tips = [("from", "@source"), ("to", "@target"), ("nodes", "@size{0,0}")]
    layers = [
        styled(
            shapes("Ribbons", axes, list(map(_outline, ribbons)), columns),
            tips,
            color="colour",
            fill_alpha=0.45,
            line_alpha=0,
        )
    ]
    bars = [
        (left, bar.top, left + _BAR / across, bar.bottom, ends[end].inks[bar.part], called[end][bar.part], bar.size)
        for end, left in enumerate((-_BAR / across, 1))
        for bar in found.bars[end]
    ]
    tips = [("part", "@name"), ("nodes", "@size{0,0}")]
    layers.append(styled(boxes("Parts", axes, bars, ("name", "size")), tips, color="colour", line_alpha=0))

    titles, edge, names_at = (
        within_letters(scene.contrast_titles, _TITLE_LETTERS),
        _MARGIN / across,
        (_BAR + _GAP) / across,
    )
    for end, (outward, towards, away) in enumerate(((-1, "left", "right"), (1, "right", "left"))):
        parts, short = ends[end], within_letters(ends[end].names, _NAME_LETTERS)
        names = [
            Word(
                end + outward * names_at,
                (bar.top + bar.bottom) / 2,
                "  ".join((parts.numbers[bar.part], short[bar.part])[::outward]).strip(),
                size,
            )
            for bar in with_room(found.bars[end], 1.15 * size / down)
        ]
        title = Word(end + outward * edge, -_LINE / 2 / down, titles[end], SMALL, MUTED)
        layers += words("Names", axes, names, text_align=away) + words("Titles", axes, [title], text_align=towards)
    note = differing_caption(len(contrast.differing), len(contrast.compared), scene.shown.network.node_count)
    if left_out := len(found.ribbons) - len(ribbons):
        note += f" The {left_out:,} thinnest ribbons are left out."
    layers += words("Notes", axes, [Word(-edge, 1 + _LINE / 2 / down, note, SMALL, MUTED)], text_align="left")
    corners = np.array([(-edge, -_LINE / down), (1 + edge, 1 + _LINE / down)])
    return picture(layers, corners, WIDTH, down + 2 * _LINE, invert_yaxis=True, shared_axes=False)
