"""Compose a plot once in HoloViews, as named layers whose columns the browser then fills in place."""

from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.core.property.vectorization import Field, Value

from scf_explorer.drawing.palette import MUTED

FONT = "Inter, system-ui, -apple-system, Segoe UI, Roboto, Helvetica, Arial, sans-serif"


def fields(*names: str, **renamed: str) -> dict[str, Field]:
    """Glyph properties that read from columns: of the same name, or as renamed."""
    return {name: Field(column) for name, column in ({name: name for name in names} | renamed).items()}


def layer(name: str, element: Any, **glyph: Any) -> Any:
    """The element with these glyph properties, and an empty column for each one that is a field."""

    def prepare(plot: Any, _: Any) -> None:
        renderer = plot.handles["glyph_renderer"]
        renderer.update(name=name, selection_glyph=None, nonselection_glyph=None, muted_glyph=None)
        renderer.glyph.update(**glyph)
        plot.handles["source"].data = {value.field: [] for value in glyph.values() if isinstance(value, Field)}

    return element.opts(hooks=[prepare], backend="bokeh")


def markers(name: str, **glyph: Any) -> Any:
    return layer(name, hv.Points([]), **fields("x", "y", "size"), **glyph)


def boxes(name: str, **glyph: Any) -> Any:
    return layer(name, hv.Rectangles([]), **fields("left", "right", "bottom", "top"), **glyph)


def words(name: str, **glyph: Any) -> Any:
    style = {"text_font": Value(FONT), "text_color": MUTED, **fields(text_font_size="font")}
    return layer(name, hv.Labels([]), **fields("x", "y", "text"), **(style | glyph))


def composed(*layers: Any, axes: bool = False) -> Any:
    """A Bokeh figure of the layers, which fills its place on the page."""
    overlay = hv.Overlay(layers).opts(
        responsive=True, toolbar=None, default_tools=[], show_legend=False, backend="bokeh"
    )
    figure = hv.render(overlay, backend="bokeh")
    # Without a graphics card, canvas draws faster than WebGL.
    figure.update(output_backend="canvas", outline_line_color=None, min_border=0, title=None, tools=[], margin=0)
    figure.update(min_border_left=0, min_border_right=0, min_border_top=0, min_border_bottom=0)
    # An axis or a grid costs a style calculation in every frame, even when it is hidden.
    figure.update(**({"center": list(figure.ygrid)} if axes else {"center": [], "below": [], "left": []}))
    return figure
