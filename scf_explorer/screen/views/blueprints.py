"""The three kinds of plot, composed once in HoloViews as empty layers. Each browser builds and fills its own."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.embed import json_item
from bokeh.models import BasicTicker, LinearColorMapper, NumeralTickFormatter

from scf_explorer.drawing.palette import BAR, FAINT, INK, MUTED, NEGATIVE, NOT_KNOWN, NOW
from scf_explorer.screen.views.layers import FONT, boxes, composed, fields, layer, markers, words

_EDGE = "#7b8794"
_PAPER = 10


def _network() -> Any:
    ends, centred = (
        fields("x0", "y0", "x1", "y1", "line_width", "line_alpha", "line_color"),
        {"text_align": "center", "text_baseline": "middle"},
    )
    on_backing = fields("text_color", "y_offset", "background_fill_color") | centred
    figure = composed(
        layer("edges", hv.Segments([]), **ends, line_cap="round"),
        layer("bands", hv.Polygons([]), **fields("xs", "ys", "fill_color", "fill_alpha"), line_color=None),
        markers("discs", **fields("fill_color", "line_color")),
        markers("arrows", **fields("angle"), marker="triangle", fill_color=_EDGE, line_color=None),
        markers("marks", fill_color=INK, fill_alpha=0.1, line_color=INK, line_width=1.5),
        markers("doubts", **fields("line_width"), fill_color="#ffffff", line_color=INK, line_dash=[4, 2]),
        markers("nodes", **fields("marker", "fill_color", "line_color")),
        markers("cores", **fields("marker", "fill_color"), line_color=None),
        words("signs", **fields("text_color"), **centred),
        words("names", **on_backing, border_radius=3),
        words("tags", **on_backing, **fields("text_font_style"), border_radius=3),
    )
    # A large network's edges and nodes are on canvases beneath it.
    figure.update(background_fill_color=None, border_fill_color=None)
    return figure


def _matrix() -> Any:
    # In the order of `matrix_plot.shade_codes`.
    ramps = [f"{ink}{max(step, _PAPER):02x}" for ink in (INK, NEGATIVE) for step in range(256)]
    shades = LinearColorMapper(palette=[*ramps, NOT_KNOWN], low=-0.5, high=len(ramps) + 0.5)
    return composed(
        boxes("fills", **fields("fill_color", "fill_alpha"), line_color=None),
        layer("cells", hv.Image(np.zeros((2, 2))), **fields("image"), x=0, y=0, dw=1, dh=1, color_mapper=shades),
        boxes("lines", **fields("line_color", "line_width"), fill_color=None),
        boxes("marks", fill_color="#f0b429", fill_alpha=0.3, line_color=None),
        words("names", text_align="right", text_baseline="middle"),
        words("tops", text_align="left", text_baseline="middle", angle=np.pi / 2),
        words("numbers", **fields("text_color"), text_align="center", text_baseline="middle"),
    )


def _chart() -> Any:
    figure = composed(
        boxes("bars", **fields("fill_color"), line_color=None),
        layer("line", hv.Curve([]), **fields("x", "y"), line_color=BAR, line_width=1.6),
        markers("now", marker="triangle", fill_color=NOW, line_color=None),
        words(
            "shares", text_align="center", text_baseline="bottom", text_color=INK, text_font_size="11px", y_offset=-2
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


def compose_all() -> dict[str, Any]:
    return {"network": json_item(_network()), "matrix": json_item(_matrix()), "chart": json_item(_chart())}
