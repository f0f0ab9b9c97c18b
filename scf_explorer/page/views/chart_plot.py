"""The histogram of K, or the trace of the log posterior, on one pair of axes."""

from collections.abc import Sequence
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import BasicTicker, NumeralTickFormatter

from scf_explorer.drawing.palette import FAINT, INK, MUTED
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import comparable, levels_shown
from scf_explorer.page.protocol.picture import Picture, columns, entries
from scf_explorer.page.views.layers import FONT, boxes, composed, fields, layer, markers, words
from scf_explorer.page.views.side import Side
from scf_explorer.wording.captions import percent

_BAR, _THIN_BAR, _NOW = "#486581", "#bcccdc", "#d55e00"
_LABELS_ACROSS, _LABEL_HEIGHT = 5, 0.09
_FEWEST_COLUMNS = 6
_VISIBLE_SHARE = 0.002


def compose() -> Any:
    figure = composed(
        boxes("bars", **fields("fill_color"), line_color=None),
        layer("line", hv.Curve([]), **fields("x", "y"), line_color=_BAR, line_width=1.6),
        markers("now", marker="triangle", fill_color=_NOW, line_color=None),
        words(
            "shares",
            text_align="center",
            text_baseline="bottom",
            text_color=INK,
            text_font_size="11px",
            y_offset=-2,
        ),
        axes=True,
    )
    # A share above the first or last bar may reach beyond the frame, where glyphs are cut off.
    figure.select_one({"name": "shares"}).level = "annotation"
    figure.update(min_border_top=6, min_border_right=10)
    for axis in (*figure.xaxis, *figure.yaxis):
        axis.update(axis_label=None, axis_line_color=None, major_tick_line_color=None, minor_tick_line_color=None)
        axis.update(major_label_text_font=FONT, major_label_text_font_size="11px", major_label_text_color=MUTED)
        axis.update(major_tick_out=0, formatter=NumeralTickFormatter(), ticker=BasicTicker(desired_num_ticks=4))
    figure.xaxis.ticker.min_interval = 1
    figure.ygrid.update(visible=True, grid_line_color=FAINT, ticker=figure.yaxis.ticker)
    return figure


def _k_span(runs: Sequence[Result]) -> tuple[int, int]:
    """The values of K to show, the same on both sides."""
    seen = [k for run in runs for k, share in run.k.items() if share >= _VISIBLE_SHARE]
    seen += [run.snapshots[0].cluster_count for run in runs]
    low = 1 if max(seen) <= 10 else max(min(seen) - 2, 1)
    return low, max(*seen, low + _FEWEST_COLUMNS - 1)


def _axes(side: str, x: tuple[float, float, int, str], y: tuple[float, float, int, str]) -> Picture:
    """For each axis: its start, its end, about how many ticks, and their format."""
    return entries("axes", {f"{side}.chart": [x, y]})


def draw_histogram(shown: Side) -> Picture:
    side, run, span = shown.name, shown.arrangement.run, _k_span(shown.peers)
    k, nonempty = np.array(list(run.k)), np.array(list(run.k_nonempty))
    shares = np.round([*run.k.values(), *run.k_nonempty.values()], 3)
    columns_shown = span[1] - span[0] + 1
    margin = max(0.6, 0.09 * columns_shown)
    # Longer numbers need more room.
    ticks = min(columns_shown + 1, 10 if span[1] <= 10 else 4 if span[1] < 100 else 3)
    # A share is written only where it cannot run into its neighbour's.
    least = 0.005 if columns_shown <= 7 else 0.1 if columns_shown <= 10 else max(run.k.values())
    heights = {value: max(share, run.k_nonempty.get(value, 0)) for value, share in run.k.items()}
    labelled: dict[int, float] = {}
    for value, share in sorted(run.k.items(), key=lambda item: -item[1]):
        beside = (other for other in labelled if abs(other - value) * _LABELS_ACROSS < columns_shown)
        if share >= least and all(abs(heights[other] - heights[value]) >= _LABEL_HEIGHT for other in beside):
            labelled[value] = share
    return (
        columns(
            f"{side}.chart.bars",
            left=np.append(k - 0.36, nonempty + 0.2),
            right=np.append(k + 0.18, nonempty + 0.36),
            bottom=np.zeros(len(shares)),
            top=shares,
            fill_color=[_BAR] * len(k) + [_THIN_BAR] * len(nonempty),
        )
        | columns(
            f"{side}.chart.shares",
            x=list(labelled),
            y=[round(heights[value], 3) for value in labelled],
            text=list(map(percent, labelled.values())),
        )
        | columns(f"{side}.chart.now", x=[run.snapshots[0].cluster_count], y=[-0.04], size=[10])
        | columns(f"{side}.chart.line", x=[], y=[])
        | _axes(side, (span[0] - margin, span[1] + margin, ticks, "0"), (-0.07, 1.13, 5, "0%"))
    )


def draw_trace(shown: Side) -> Picture:
    side, run = shown.name, shown.arrangement.run
    peers = zip(shown.peers, shown.tracers, strict=True)
    traces = {peer: tracer.trace(peer.snapshots[0]) for peer, tracer in peers if comparable(run, peer)}
    trace = traces[run]
    return (
        columns(f"{side}.chart.line", x=trace.sweeps, y=trace.log_posterior)
        | columns(f"{side}.chart.bars", left=[], right=[], bottom=[], top=[], fill_color=[])
        | columns(f"{side}.chart.shares", x=[], y=[], text=[])
        | columns(f"{side}.chart.now", x=[], y=[], size=[])
        | _axes(
            side,
            (0, max(int(trace.sweeps[-1]), 4), 3, "0[.]0a"),
            (*levels_shown(traces.values()), 4, "0,0[.]0"),
        )
    )
