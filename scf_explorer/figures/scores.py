"""A comparison as a forest plot: a row for each model, and a panel for each kind of score."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.judging import Measure
from scf_explorer.choosing.row import Row
from scf_explorer.drawing.palette import colour, tint
from scf_explorer.figures import FigureOptions
from scf_explorer.figures.compose import LEADING, MARGIN, add_axes, blank_sheet, draw_heading, warn_of_missing_letters
from scf_explorer.figures.style import (
    BODY,
    FAINT,
    HAIRLINE,
    HEADLINE,
    INK,
    MUTED,
    NO_BREAK,
    SMALL,
    PrintFigure,
    chart_axes,
    house_style,
    text_width,
    wrapped,
    write,
)
from scf_explorer.wording.choice_marks import THINNED, mark_of, marks_used, meaning_of_best
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict
from scf_explorer.wording.scores import evidence_text, with_error

_ROW, _TITLE, _BELOW_AXES = 12.0, 12.0, 23.0
_GAP, _BETWEEN_PANELS, _INSET = 6.0, 14.0, 2.0
_NARROWEST_AXES, _NARROWEST_BESIDE = 58.0, 85.0
_ARROW, _CLEARANCE = 11.0, 5.0
_PAIRED = "#bdbdbd"


class _Point(NamedTuple):
    value: float
    error: float | None
    """None for a lower bound."""
    text: str
    paired_error: float = 0.0


@dataclass(frozen=True)
class _Panel:
    measure: Measure
    title: str
    unit: str
    points: list[_Point]

    @property
    def text_width(self) -> float:
        return _GAP + max(text_width(point.text, SMALL, bold=True) for point in self.points) + _INSET


@dataclass(frozen=True)
class _Layout:
    """Across the page. As it narrows, the panels are stacked, then the names are cut short, then the numbers go."""

    short_names: bool
    names_width: float
    """With the column of K."""
    columns: int
    axes_width: float
    numbers_width: float


def _evidence(row: Row) -> _Point:
    found = row.run.log_evidence
    return _Point(found.at_least if found.log is None else found.log, found.error, evidence_text(found))


def _held_out(row: Row, best: Row) -> _Point:
    score, gap = row.held_out, row.held_out_lead(best)
    assert score and gap
    return _Point(*score, with_error(score), gap.error)


def _panels(choice: Choice) -> list[_Panel]:
    panels = [_Panel("evidence", "Log evidence", "nats", [_evidence(row) for row in choice.rows])]
    if choice.best_row.held_out:
        points = [_held_out(row, choice.best_row) for row in choice.rows]
        panels.append(_Panel("held_out", "Held-out ties", "nats a tie", points))
    return panels


def _names(choice: Choice, short: bool) -> list[str]:
    titles = [row.title.replace("Degree-corrected", "DC") if short else row.title for row in choice.rows]
    return [f"{title} {mark_of(row)}".strip() for title, row in zip(titles, choice.rows, strict=True)]


def _notes(choice: Choice, panels: Sequence[_Panel], layout: _Layout) -> str:
    notes = [f"The best, which is shaded, is {meaning_of_best(choice)}."]
    notes += ["K is the number of clusters."] * bool(layout.numbers_width)
    notes.append("Higher is better. Lines span ± one standard error, which a point may hide.")
    if len(panels) > 1:
        notes.append("Grey bars span that of the paired difference from the best.")
        notes += [THINNED] * choice.is_thinned
    if any(point.error is None for point in panels[0].points):
        notes.append("Arrows start at lower bounds.")
    notes += ["DC is degree-corrected."] * layout.short_names
    return " ".join([*notes, *map(NO_BREAK.join, marks_used(choice).items())])


def _limits(points: Sequence[_Point], width: float) -> tuple[float, float]:
    """With room for every bar, point and arrow."""
    reaches = [max(point.error or 0.0, point.paired_error) for point in points]
    low = min(point.value - reach for point, reach in zip(points, reaches, strict=True))
    high = max(point.value + reach for point, reach in zip(points, reaches, strict=True))
    if high - low < 1e-6 * max(abs(low), 1):
        low, high = low - 1, high + 1
    after = _CLEARANCE + _ARROW * any(point.error is None for point in points)
    per_point = (high - low) / (width - _CLEARANCE - after)
    return low - _CLEARANCE * per_point, high + after * per_point


def _tick_text(value: float) -> str:
    return f"{round(value, 9) + 0.0:,.12g}".replace("-", "−")


def _set_ticks(ax: Axes, low: float, high: float, width: float) -> None:
    """As many as have room, with no offset or exponent, and none that would stick out into the text."""
    for most in range(6, 0, -1):
        ticks = [tick for tick in MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high) if low <= tick <= high]
        room = max((text_width(_tick_text(tick), SMALL) for tick in ticks), default=0.0) + _GAP
        if len(ticks) < 2 or (ticks[1] - ticks[0]) * width / (high - low) >= room:
            break
    ticks = [tick for tick in ticks if (high - tick) * width / (high - low) >= (room - _GAP) / 2 - _INSET]
    ax.set_xticks(ticks, [_tick_text(tick) for tick in ticks])


def _draw_points(ax: Axes, panel: _Panel, choice: Choice, width: float, accent: str) -> None:
    low, high = _limits(panel.points, width)
    chart_axes(ax, panel.unit, "")
    ax.spines["left"].set_visible(False)
    ax.set(xlim=(low, high), ylim=(len(panel.points) - 0.5, -0.5), yticks=[])
    _set_ticks(ax, low, high, width)
    for place, (row, (value, error, _, paired)) in enumerate(zip(choice.rows, panel.points, strict=True)):
        ink = accent if row is choice.best_row else INK
        ax.axhline(place, color=FAINT, linewidth=HAIRLINE / 2, zorder=0)
        if error is None:
            tip = value + _ARROW * (high - low) / width
            ax.plot([value, tip], [place, place], color=ink, lw=0.7, gid="bound")
            ax.plot(value, place, "|", color=ink, ms=5.5, mew=0.9)
            ax.plot(tip, place, ">", color=ink, ms=3.2, mew=0)
            continue
        if row is choice.best_row:
            ax.axvline(value, color=MUTED, linewidth=HAIRLINE, dashes=(3, 3), zorder=1)
        for reach, shade, thickness in ((paired, _PAIRED, 4.4), (error, ink, 0.7)):
            ax.plot([value - reach, value + reach], [place, place], color=shade, lw=thickness, solid_capstyle="butt")
        fill = "white" if row.converged is False else ink
        ax.plot(value, place, "o", color=ink, mfc=fill, ms=3.4, mew=0.7, gid="estimate")


def _draw_column(sheet: Axes, choice: Choice, texts: Sequence[str], x: float, top: float, size: float, ha: str) -> None:
    for place, (row, text) in enumerate(zip(choice.rows, texts, strict=True)):
        weight = "bold" if row is choice.best_row else "normal"
        write(sheet, x, top + _ROW * (place + 0.5), text, size, ha=ha, weight=weight)


def _draw_title(sheet: Axes, panel: _Panel, letter: str, decides: bool, left: float, top: float) -> None:
    title, indent = panel.title + " (decides)" * decides, text_width("m", HEADLINE, bold=True) + 1 if letter else 0.0
    left = min(left, sheet.get_xlim()[1] - MARGIN - indent - text_width(title, BODY, bold=decides))
    write(sheet, left, top + BODY, letter, HEADLINE, weight="bold", va="baseline")
    write(sheet, left + indent, top + BODY, title, BODY, va="baseline", weight="bold" if decides else "normal")


def _layout(choice: Choice, panels: Sequence[_Panel], width: float) -> _Layout:
    numbers = max(panel.text_width for panel in panels)
    counts = max(text_width(f"{row.cluster_count:,}", SMALL, bold=True) for row in choice.rows)

    def laid(short: bool, columns: int, numbers: float) -> _Layout:
        names = _INSET + max(text_width(name, BODY, bold=True) for name in _names(choice, short)) + _GAP
        names += counts + _GAP if numbers else 0.0
        across = (width - names - _BETWEEN_PANELS * (columns - 1)) / columns - numbers
        return _Layout(short, names, columns, across, numbers)

    if (beside := laid(False, len(panels), numbers)).axes_width >= _NARROWEST_BESIDE:
        return beside
    stacked = (laid(short, 1, numbers) for short in (False, True))
    return next((layout for layout in stacked if layout.axes_width >= _NARROWEST_AXES), laid(True, 1, 0.0))


def _heading(choice: Choice, width: float) -> list[tuple[str, float]]:
    caption = f"{choice.network.name}. {basis_of(choice)}".strip()
    lines = [(line, HEADLINE) for line in wrapped(choice_verdict(choice), HEADLINE, width, bold=True)]
    return lines + [(line, BODY) for line in wrapped(caption, BODY, width)]


def scores_figure(choice: Choice, options: FigureOptions) -> PrintFigure:
    width, panels = options.points - 2 * MARGIN, _panels(choice)
    accent, by = INK if options.greyscale else colour(0), choice.judgement.by if choice.judgement else None
    counts = [f"{row.cluster_count:,}" for row in choice.rows]
    with house_style():
        layout = _layout(choice, panels, width)
        heading = [] if options.untitled else _heading(choice, width)
        notes = wrapped(_notes(choice, panels, layout), SMALL, width)
        first_top = MARGIN + sum(LEADING * size for _, size in heading) + (6 if heading else 0)
        rows_height = _ROW * len(choice.rows)
        tier = _TITLE + rows_height + _BELOW_AXES
        notes_top = first_top + tier * len(panels) / layout.columns

        figure, sheet = blank_sheet(options.points, notes_top + LEADING * SMALL * len(notes) + MARGIN, options.dpi)
        draw_heading(sheet, heading, MARGIN)
        for place, panel in enumerate(panels):
            level, column = divmod(place, layout.columns)
            pitch = layout.axes_width + layout.numbers_width + _BETWEEN_PANELS
            left, top = MARGIN + layout.names_width + column * pitch, first_top + level * tier + _TITLE
            if not column:
                band = top + _ROW * choice.rows.index(choice.best_row)
                sheet.fill_between([MARGIN, MARGIN + width], band, band + _ROW, color=tint(accent, 0.1), linewidth=0)
                _draw_column(sheet, choice, _names(choice, layout.short_names), MARGIN + _INSET, top, BODY, "left")
            letter = ascii_lowercase[place] if len(panels) > 1 else ""
            if layout.numbers_width and not column:
                write(sheet, left - _GAP, top - _TITLE + BODY, "K", BODY, ha="right", va="baseline", color=MUTED)
                _draw_column(sheet, choice, counts, left - _GAP, top, SMALL, "right")
            _draw_title(sheet, panel, letter, panel.measure == by, left, top - _TITLE)
            ax = add_axes(figure, left, top, layout.axes_width, rows_height, panel.measure)
            _draw_points(ax, panel, choice, layout.axes_width, accent)
            if layout.numbers_width:
                right = left + layout.axes_width + layout.numbers_width - _INSET
                _draw_column(sheet, choice, [point.text for point in panel.points], right, top, SMALL, "right")
        draw_heading(sheet, [(line, SMALL) for line in notes], MARGIN, notes_top)
    warn_of_missing_letters(figure)
    return figure
