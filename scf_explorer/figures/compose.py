"""Lay out a figure: a column for each run, with its headline, its lettered panels and its legend.

Sizes are worked out in points before anything is drawn, so the width is exact and no label is clipped.
"""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from string import ascii_lowercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, ScaledTranslation

from scf_explorer.drawing.pairing import is_between_runs
from scf_explorer.errors import InputError
from scf_explorer.figures import VIEWS, FigureOptions, legend
from scf_explorer.figures.scene import Entry, Key, Plot, Scene, scenes_of
from scf_explorer.figures.style import (
    BODY,
    FAINT,
    HAIRLINE,
    HEADLINE,
    MUTED,
    NO_BREAK,
    PrintFigure,
    font_problem,
    house_style,
    shortened,
    text_width,
    wrapped,
    write,
)
from scf_explorer.fitting.result import Result
from scf_explorer.wording import captions
from scf_explorer.wording.verdict import is_trusted, verdict_word

MARGIN = 2.0
_BETWEEN_RUNS, _BETWEEN_PANELS, _BETWEEN_ROWS = 20.0, 10.0, 7.0
_TITLE, LEADING = 12.0, 1.28
_GRID_COLUMN, _NARROWEST_RUN = 105.0, 100.0
# A larger network needs the whole width, or a wider figure could give it less room than a narrow one.
_SMALL_NETWORK = 40
_MOST_PIXELS = 80_000_000
_NO_DATES = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@dataclass(frozen=True)
class _Panel:
    view: str
    left: float
    width: float
    plot: Plot


def _plan(view: str, scene: Scene, width: float) -> Plot:
    plot: Plot = import_module(f"scf_explorer.figures.{VIEWS[view].module}").plan(scene, width)
    return plot


def _rows(views: Sequence[str], width: float, is_large: bool) -> list[list[str]]:
    """Each view goes in the first row of the grid that has room for it."""
    columns = max(int((width + _BETWEEN_PANELS) / (_GRID_COLUMN + _BETWEEN_PANELS)), 1)
    spans = {view: columns if is_large and VIEWS[view].by_node else VIEWS[view].span for view in views}
    rows: list[list[str]] = []
    for view in views:
        fitting = (row for row in rows if sum(spans[name] for name in [*row, view]) <= columns)
        if row := next(fitting, None):
            row.append(view)
        else:
            rows.append([view])
    return rows


def _panels(rows: list[list[str]], scene: Scene, width: float) -> list[list[_Panel]]:
    # A short row keeps to the grid of the others, or a lone matrix would dwarf them.
    shared_rows = (row for row in rows if len(row) > 1)
    grid = max((sum(VIEWS[view].span for view in row) for row in shared_rows), default=1)
    table = []
    for row in rows:
        spans = {view: VIEWS[view].span for view in row}
        columns = max(grid, sum(spans.values()))
        if growing := [view for view in row if VIEWS[view].grows]:
            spans[growing[-1]] += columns - sum(spans.values())
        pitch, left, panels = (width + _BETWEEN_PANELS) / columns, 0.0, []
        for view, span in spans.items():
            own = pitch * span - _BETWEEN_PANELS
            panels.append(_Panel(view, left, own, _plan(view, scene, own)))
            left += own + _BETWEEN_PANELS
        table.append(panels)
    return table


def _heights(row: Sequence[_Panel]) -> list[float]:
    """Each panel's height with its margins. A chart lines up with the shortest fixed panel beside it."""
    own = [panel.plot.top + panel.plot.height + panel.plot.bottom for panel in row]
    fixed = [height for height, panel in zip(own, row, strict=True) if not panel.plot.stretches]
    level = min(fixed) if fixed else max(own)
    return [level if panel.plot.stretches else height for height, panel in zip(own, row, strict=True)]


def _heading(scene: Scene, width: float, untitled: bool) -> list[tuple[str, float]]:
    """Lines of text, each with its size."""
    run = scene.shown.run
    if untitled:
        fixed = f", K = {run.settings.clusters}" if run.settings.clusters else ""
        headline, caption = scene.name + fixed * ("cluster" not in scene.name) if len(scene.peers) > 1 else "", ""
    else:
        headline, parts = captions.headline(run, name=scene.name), [captions.k_caption(run)]
        parts.append(captions.share_caption(run, scene.shown.labels))
        if run.view.showing == "state" and not captions.is_set_by_hand(run):
            parts.insert(0, f"State at sweep {run.snapshots[0].sweeps:,}")
        if is_trusted(run) is False and not captions.is_set_by_hand(run):
            parts.append(verdict_word(run).lower().replace(" ", NO_BREAK))
        caption = "; ".join(part for part in parts if part)
    lines = [(line, HEADLINE) for line in wrapped(headline, HEADLINE, width, bold=True)]
    return lines + [(line, BODY) for line in wrapped(caption, BODY, width)]


def _keys(table: list[list[_Panel]]) -> list[Key]:
    """One key for each title, the clusters' first."""
    entries: dict[str, dict[Entry, None]] = {}
    for key in (key for row in table for panel in row for key in panel.plot.keys):
        entries.setdefault(key.title, {}).update(dict.fromkeys(key.entries))
    titles = sorted(entries, key=lambda title: title != legend.CLUSTER_TITLE)
    return [Key(title, tuple(entries[title])) for title in titles]


def blank_sheet(width: float, height: float, dpi: float) -> tuple[PrintFigure, Axes]:
    """A figure, and axes that cover it in points from its top left corner."""
    figure = PrintFigure((width / 72, height / 72), dpi=dpi, facecolor="white")
    sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0), label="sheet")
    sheet.set_axis_off()
    return figure, sheet


def add_axes(figure: Figure, left: float, top: float, width: float, height: float, label: str) -> Axes:
    across, down = figure.get_size_inches() * 72
    box = (left / across, 1 - (top + height) / down, width / across, height / down)
    return figure.add_axes(box, label=label, facecolor="none")


def run_columns(count: int, width: float) -> tuple[list[float], float]:
    """Where each run's column starts, and how wide it is."""
    own = (width - 2 * MARGIN - _BETWEEN_RUNS * (count - 1)) / count
    if own < _NARROWEST_RUN:
        raise InputError("two runs side by side need a width of 80mm or more")
    return [MARGIN + index * (own + _BETWEEN_RUNS) for index in range(count)], own


def draw_heading(sheet: Axes, lines: list[tuple[str, float]], left: float, top: float = MARGIN) -> None:
    y = top
    for text, size in lines:
        look = {"weight": "bold"} if size == HEADLINE else {"color": MUTED}
        write(sheet, left, y + 0.85 * size, text, size, va="baseline", **look)
        y += LEADING * size


def _draw_title(sheet: Axes, panel: _Panel, letter: str, left: float, top: float) -> None:
    indent = text_width("m", HEADLINE, bold=True) + 1
    title = shortened(panel.plot.title or VIEWS[panel.view].title, BODY, panel.width - indent)
    write(sheet, left, top + BODY, letter, HEADLINE, weight="bold", va="baseline")
    write(sheet, left + indent, top + BODY, title, BODY, va="baseline")


def _draw_panel(figure: Figure, panel: _Panel, left: float, top: float, height: float) -> None:
    plot = panel.plot
    inner = height - plot.top - plot.bottom
    plot.draw(add_axes(figure, left + plot.left, top + plot.top, plot.width, inner, panel.view))


def compose(runs: Sequence[Result], options: FigureOptions) -> PrintFigure:
    scenes = scenes_of(runs, options.greyscale, "clusters" in options.views)
    (lefts, width), whole_width = run_columns(len(scenes), options.points), options.points - 2 * MARGIN
    joint = [view for view in options.views if VIEWS[view].joint and is_between_runs(runs)]
    is_large = max(run.network.node_count for run in runs) > _SMALL_NETWORK
    rows = _rows([view for view in options.views if view not in joint], width, is_large)
    with house_style():
        across = [_Panel(view, 0.0, whole_width, _plan(view, scenes[0], whole_width)) for view in joint]
        tables = [_panels(rows, scene, width) for scene in scenes]
        headings = [_heading(scene, width, options.untitled) for scene in scenes]
        keys = [_keys(table) for table in tables]
        common = set(keys[0]).intersection(*keys) if len(keys) > 1 else set()
        shared = [key for key in keys[0] if key in common and key.title != legend.CLUSTER_TITLE]
        legends = [legend.flow([key for key in own if key not in shared], width) for own in keys]
        footer = legend.flow(shared + _keys([across]), whole_width)

        title = _TITLE if len(scenes) * sum(map(len, rows)) + len(joint) > 1 else 0.0
        heading_height = max(sum(LEADING * size for _, size in lines) for lines in headings)
        heights = [max(max(_heights(row)) for row in alike) for alike in zip(*tables, strict=True)]
        tops = [MARGIN + heading_height + (4 if heading_height else 0)]
        for height in heights:
            tops.append(tops[-1] + title + height + _BETWEEN_ROWS)
        legend_top = tops[-1] - _BETWEEN_ROWS / 2
        columns_end = legend_top + max(map(legend.height_of, legends))
        joint_tops = [columns_end + _BETWEEN_ROWS * bool(rows and joint)]
        for panel in across:
            joint_tops.append(joint_tops[-1] + title + panel.plot.height + _BETWEEN_ROWS / 2)
        footer_top = joint_tops[-1]

        figure, sheet = blank_sheet(options.points, footer_top + legend.height_of(footer) + MARGIN, options.dpi)
        letters = iter(ascii_lowercase)
        for left, table, heading, placed in zip(lefts, tables, headings, legends, strict=True):
            draw_heading(sheet, heading, left)
            for row, top in zip(table, tops, strict=False):
                for panel, height in zip(row, _heights(row), strict=True):
                    if title:
                        _draw_title(sheet, panel, next(letters), left + panel.left, top)
                    _draw_panel(figure, panel, left + panel.left, top + title, height)
            legend.draw_legend(sheet, placed, left, legend_top)
        for panel, top in zip(across, joint_tops, strict=False):
            if title:
                _draw_title(sheet, panel, next(letters), MARGIN, top)
            _draw_panel(figure, panel, MARGIN, top + title, panel.plot.height)
        legend.draw_legend(sheet, footer, MARGIN, footer_top)
        dividers = [left - _BETWEEN_RUNS / 2 for left in lefts[1:]]
        sheet.vlines(dividers, MARGIN, columns_end - 2, color=FAINT, linewidth=HAIRLINE)
    warn_of_missing_letters(figure)
    return figure


def warn_of_missing_letters(figure: Figure) -> None:
    if problem := font_problem(text.get_text() for text in figure.findobj(Text)):
        warnings.warn(problem, stacklevel=4)


def figure_bytes(runs: Sequence[Result], options: FigureOptions, suffix: str) -> bytes:
    """The same runs and options give the same bytes."""
    return bytes_of(compose(runs, options), suffix)


def bytes_of(figure: PrintFigure, suffix: str) -> bytes:
    stream = io.BytesIO()
    if figure.bbox.width * figure.bbox.height > _MOST_PIXELS:
        raise InputError(f"the figure would have over {_MOST_PIXELS:,} pixels; lower its dpi or its width")
    figure.savefig(stream, format=suffix, metadata=_NO_DATES.get(suffix))
    return stream.getvalue()


def draw_into(ax: Axes, runs: Sequence[Result], options: FigureOptions) -> Figure:
    """One view in the user's own axes and fonts, with its legend below."""
    if len(runs) * len(options.views) > 1:
        raise InputError("one axes holds one view of one run; name the view, such as 'network'")
    scene, figure = scenes_of(runs, options.greyscale)[0], ax.get_figure(root=True)
    assert figure is not None
    across, down = (length * 72 / figure.dpi for length in (ax.bbox.width, ax.bbox.height))
    plot = _plan(options.views[0], scene, across)
    if plot.height > down and not plot.stretches:
        across *= down / plot.height
        plot = _plan(options.views[0], scene, across)
    plot.draw(ax)
    if placed := legend.flow(plot.keys, across):
        # In points from the axes' corner, so that it keeps its size if a layout engine resizes them.
        corner = ScaledTranslation(0, 0, ax.transAxes)  # type: ignore[arg-type]
        points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans + corner
        height = legend.height_of(placed)
        below = ax.inset_axes((0, -plot.bottom - 3 - height, across, height), transform=points)
        below.set(xlim=(0, across), ylim=(height, 0))
        below.set_axis_off()
        legend.draw_legend(below, placed, 0, 0)
    return figure
