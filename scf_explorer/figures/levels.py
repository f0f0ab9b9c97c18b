"""The merge tree: which clusters of the estimate join at each coarser level."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from scf_explorer.drawing.dendrogram import dendrogram
from scf_explorer.figures.scene import Key, Plot, Scene
from scf_explorer.figures.style import (
    BODY,
    FAINT,
    HAIRLINE,
    INK,
    MUTED,
    SMALL,
    SMALLEST,
    shortened_apart,
    text_width,
    write,
)

_MOST_ROWS, _ROOMY_ROWS = 60, 20
_AXIS, _GAP = 21.0, 3.0
_NAMES_SHARE, _SIZES_SHARE = 0.36, 0.12


def plan(scene: Scene, width: float) -> Plot:
    tree = dendrogram(scene.shown, _MOST_ROWS)
    shown = scene.shown.steady
    size, pitch = (SMALL, 10.0) if len(tree.rows) <= _ROOMY_ROWS else (SMALLEST, 6.2)
    names = shortened_apart([row.name for row in tree.rows], size, _NAMES_SHARE * width)
    numbers_end = text_width(str(len(tree.rows) - 1), size, bold=True)
    bars_end = numbers_end + 2 * _GAP + max(text_width(name, size) for name in names) + _SIZES_SHARE * width
    across, down, largest = width - bars_end - _GAP, pitch * len(tree.rows), max(row.size for row in tree.rows)

    def draw(ax: Axes) -> None:
        ax.set(xlim=(0, width), ylim=(down + _AXIS, 0))
        ax.set_axis_off()
        for place, (row, name) in enumerate(zip(tree.rows, names, strict=True)):
            y, paint = (place + 0.5) * pitch, scene.paint(int(tree.leaves.cluster_colours[row.cluster]))
            length = max(_SIZES_SHARE * width * row.size / largest, 0.8)
            write(ax, numbers_end, y, tree.numbers[place], size, ha="right", weight="bold")
            write(ax, numbers_end + _GAP, y, name, size)
            ax.add_patch(Rectangle((bars_end - length, y - 0.36 * pitch), length, 0.72 * pitch, **scene.area(paint)))
        last_label = -width
        for level, share in sorted(tree.ticks.items(), key=lambda tick: tick[1]):
            if (x := bars_end + share * across) - last_label > text_width("100", SMALL):
                ax.plot([x, x], [0, down + 2], color=FAINT, linewidth=0.3, zorder=0)
                write(ax, (last_label := x), down + 6, str(level), SMALL, ha="center")
        write(ax, bars_end + across / 2, down + 15, "Clusters", BODY, ha="center")
        for line in tree.lines:
            is_inked = line.cluster is not None and scene.greys is None
            ink = scene.paint(int(shown.cluster_colours[line.cluster or 0])).fill if is_inked else MUTED
            xs = [bars_end + share * across for share in (line.start, line.stop, line.stop)]
            ys = [(row + 0.5) * pitch for row in (line.row, line.row, line.joins_row)]
            ax.plot(xs, ys, color=ink, linewidth=0.9, solid_joinstyle="round", solid_capstyle="butt")
        if tree.cut is not None:
            ax.plot([bars_end + tree.cut * across] * 2, [0, down + 2], color=INK, linewidth=HAIRLINE, dashes=(4, 3))

    notes = [f"The tree's bars are sizes, up to {largest:,}."]
    if len(tree.rows) < (count := len(scene.shown.finest.sizes)):
        notes.append(f"The estimate's {count:,} clusters are first merged into {len(tree.rows)}.")
    if tree.cut is not None:
        notes.append("The dashed line is the level shown.")
    return Plot(draw, width, down + _AXIS, keys=tuple(Key(note, ()) for note in notes))
