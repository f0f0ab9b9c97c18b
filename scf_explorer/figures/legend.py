"""Legends that flow like text, so that they take little height at any width."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.patches import Rectangle

from sampler.arrays import Ints
from scf_explorer.drawing.palette import NOT_KNOWN
from scf_explorer.drawing.shapes import SHAPES
from scf_explorer.figures.marks import draw_marks
from scf_explorer.figures.scene import Entry, Key, Paint, Scene
from scf_explorer.figures.style import (
    FAINT,
    INK,
    MUTED,
    SMALL,
    shade_colours,
    shortened_apart,
    text_width,
    wrapped,
    write,
)
from scf_explorer.plural import counted
from scf_explorer.wording.captions import differing_caption

LINE = 10.0
CLUSTER_TITLE = "Cluster"
PLAIN = Paint("#ffffff", "#ffffff", INK)
_SIZE = SMALL + 0.5
_RADIUS, _MARK, _AFTER_TITLE, _AFTER_ENTRY, _AFTER_KEY = 2.9, 10.0, 4.0, 5.0, 7.0
_MOST_CLUSTERS, _MOST_TITLE_LINES = 24, 3


class Placed(NamedTuple):
    x: float
    line: int
    text: str
    entry: Entry | None


def cluster_key(scene: Scene) -> Key:
    """The largest clusters, by their numbers and any known labels."""
    names = scene.shown.run.label_names(scene.shown.labels)
    blocks = sorted(scene.shown.blocks, key=lambda block: (block.start - block.stop, block.cluster))
    entries = [
        Entry(
            f"{block.cluster} {names[block.cluster]}".rstrip(),
            scene.shape(block.colour) or SHAPES[0],
            scene.paint(block.colour),
        )
        for block in sorted(blocks[:_MOST_CLUSTERS])
    ]
    if len(blocks) > _MOST_CLUSTERS:
        entries.append(Entry(f"and {len(blocks) - _MOST_CLUSTERS:,} smaller", "", PLAIN))
    return Key(CLUSTER_TITLE, tuple(entries))


def differing_key(scene: Scene, marked: bool = False) -> Key:
    contrast, nodes = scene.contrast, scene.shown.network.node_count
    if not marked or not len(contrast.differing):
        return Key(differing_caption(len(contrast.differing), len(contrast.compared), nodes), ())
    other = f"the known {contrast.grouping}" if contrast.grouping else "the other run"
    return Key(f"Marked: {counted(len(contrast.differing), 'node')}, the fewest that must move to match {other}.", ())


def shade_key(title: str, shades: Iterable[tuple[str, float]], greyscale: bool = False) -> Key:
    """If any of the matrix's shades is negative, one of these must be."""
    labels, values = zip(*shades, strict=True)
    paints = (Paint(to_hex(tuple(colour)), "", FAINT) for colour in shade_colours(np.array(values), greyscale))
    return Key(title, tuple(Entry(label, "cell", paint) for label, paint in zip(labels, paints, strict=True)))


def unknown_key(greyscale: bool) -> Key:
    paint = Paint("#ffffff" if greyscale else NOT_KNOWN, "", FAINT)
    return Key("Pair", (Entry("unknown", "cell", paint, sign="/" * greyscale),))


def typical_edges(weights: np.typing.NDArray[np.float64]) -> Ints:
    """One edge each of the lightest, a middling and the heaviest weight."""
    values, firsts = np.unique(weights, return_index=True)
    return firsts[np.unique([0, (len(values) - 1) // 2, len(values) - 1])] if len(values) else firsts


def flow(keys: Iterable[Key], width: float) -> list[Placed]:
    """A key that does not fit the rest of a line starts a new one."""
    placed, x, line = [], 0.0, 0
    for key in keys:
        *opening, title = wrapped(key.title, _SIZE, width)[:_MOST_TITLE_LINES]
        for text in opening:
            line += bool(x)
            placed.append(Placed(0.0, line, text, None))
            x = width
        room = min(width - _MARK - _AFTER_ENTRY, 110)
        labels = shortened_apart([entry.label for entry in key.entries], _SIZE, room)
        advances = [text_width(title, _SIZE) + _AFTER_TITLE]
        advances += [_MARK + text_width(label, _SIZE) + _AFTER_ENTRY for label in labels]
        if x and x + sum(advances) - _AFTER_ENTRY > width:
            x, line = 0.0, line + 1
        for text, entry, advance in zip([title, *labels], [None, *key.entries], advances, strict=True):
            if x and x + advance - _AFTER_ENTRY > width:
                x, line = advances[0] if advances[0] + max(advances) < width else 0.0, line + 1
            placed.append(Placed(x, line, text, entry))
            x += advance
        x += _AFTER_KEY
    return placed


def height_of(placed: list[Placed]) -> float:
    return LINE * (placed[-1].line + 1) if placed else 0.0


def draw_legend(ax: Axes, placed: list[Placed], left: float, top: float) -> None:
    """`ax` is in points, with y pointing down."""
    for offset, line, text, entry in placed:
        x, y = left + offset, top + LINE * (line + 0.5)
        if entry is None:
            write(ax, x, y, text, _SIZE, color=MUTED)
            continue
        write(ax, x + _MARK, y, text, _SIZE)
        paint, centre = entry.paint, x + _MARK / 2 - 1
        if entry.mark == "line":
            style = "--" if entry.sign else "-"
            ax.plot([x, x + _MARK - 2], [y, y], style, color=paint.fill, lw=entry.amount, solid_capstyle="butt")
        elif entry.mark == "cell":
            ax.add_patch(Rectangle((centre - 3, y - 3), 6, 6, fc=paint.fill, ec=paint.outline, lw=0.3))
            if entry.sign:
                ax.plot([centre - 3, centre + 3], [y + 3, y - 3], color=INK, lw=0.3)
        elif entry.mark:
            draw_marks(ax, np.array([[centre, y]]), entry.mark, _RADIUS, paint, np.array([entry.amount]), entry.sign)
