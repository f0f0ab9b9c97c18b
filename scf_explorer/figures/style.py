"""Type, lines and file settings. Every length in this package is in points, at the printed size."""

import io
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from sampler.arrays import Floats
from scf_explorer.drawing.names import short_names
from scf_explorer.drawing.palette import NEGATIVE, NOT_KNOWN

# The page's inks without their hint of blue, which a press would need four plates for.
INK, MUTED, FAINT = "#222222", "#6b6b6b", "#d4d4d4"
HEADLINE, BODY, SMALL, SMALLEST = 8.5, 7.0, 6.0, 5.0
HAIRLINE = 0.5
BACKING = {"boxstyle": "round,pad=0.08,rounding_size=0.3", "fc": "white", "lw": 0, "alpha": 0.82}
NO_BREAK = "\N{NO-BREAK SPACE}"
# These three have the same widths, so an SVG keeps its layout on another machine.
_FACES = ["Arial", "Liberation Sans", "Arimo", "DejaVu Sans"]
_OTHER_SCRIPTS = ("DejaVu Sans", "Noto Sans CJK JP", "Microsoft YaHei", "Arial Unicode MS")
# matplotlib's settings are global, so one thread draws at a time.
_LOCK = threading.RLock()


@cache
def _settings() -> dict[str, Any]:
    installed = set(fontManager.get_font_names())
    return {
        "font.family": ["sans-serif", *(face for face in _OTHER_SCRIPTS if face in installed)],
        "font.sans-serif": _FACES,
        "text.hinting": "no_hinting",
        "hatch.linewidth": 0.45,
        "pdf.fonttype": 42,
        "ps.fonttype": 42,
        "svg.fonttype": "none",
        "svg.hashsalt": "scf-explorer",
    }


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings in place of the user's, which come back afterwards."""
    # `font_problem` says it once, in place of a warning for each letter.
    warnings.filterwarnings("ignore", r"Glyph \d+ .* missing", module=r"scf_explorer\.figures")
    with _LOCK, mpl.style.context(["default", _settings()]):
        yield


def font_problem(texts: Iterable[str]) -> str:
    """A sentence if some of their letters are in none of our fonts."""
    with house_style():
        fonts = [get_font(findfont(FontProperties(family=[face]))) for face in _settings()["font.family"]]
        letters = (letter for letter in dict.fromkeys("".join(texts)) if letter.isprintable())
        missing = [letter for letter in letters if not any(font.get_char_index(ord(letter)) for font in fonts)]
    if not missing:
        return ""
    advice = f"install one of {', '.join(_OTHER_SCRIPTS[1:])}"
    return f"The figure's fonts lack {' '.join(missing[:5])}, so boxes are printed instead; {advice}."


class PrintFigure(Figure):
    """Keeps its fonts and its exact size whenever it is drawn or saved, whatever the user's settings."""

    def draw(self, renderer: RendererBase) -> None:
        with house_style():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        with house_style():
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """A notebook shows a figure that pyplot does not know only through this."""
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=150)
        return stream.getvalue()


def text_width(text: str, size: float, bold: bool = False) -> float:
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def shortened_apart(texts: Sequence[str], size: float, width: float, bold: bool = False) -> list[str]:
    """Printable lines, cut with an ellipsis if they are wider than `width`, but never to the same text."""
    return short_names(texts, lambda text: text_width(text, size, bold) <= width)


def shortened(text: str, size: float, width: float, bold: bool = False) -> str:
    return shortened_apart([text], size, width, bold)[0]


def wrapped(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    lines: list[str] = []
    for word in (shortened(whole, size, width, bold) for whole in text.split(" ") if text):
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def write(ax: Axes, x: float, y: float, text: str, size: float, **keywords: Any) -> Text:
    """Text as it is, with no mathematics or TeX read into it."""
    defaults: dict[str, Any] = {
        "color": INK,
        "ha": "left",
        "va": "center_baseline",
        "rotation_mode": "anchor",
    }
    return ax.text(x, y, text, fontsize=size, parse_math=False, usetex=False, **defaults | keywords)


def chart_axes(ax: Axes, across: str, up: str) -> None:
    """Two thin spines, with small ticks and labels."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(linewidth=HAIRLINE, color=MUTED)
    ax.tick_params(length=2, width=HAIRLINE, pad=1.5, color=MUTED, labelcolor=INK, labelsize=SMALL)
    ax.set_xlabel(across, fontsize=BODY, color=INK, labelpad=2)
    ax.set_ylabel(up, fontsize=BODY, color=INK, labelpad=2.5)


def shade_colours(shades: Floats, greyscale: bool = False) -> Floats:
    """Red, green and blue. In greyscale, a matrix with negative values has zero at mid grey."""
    if greyscale and np.any(shades < 0):
        shades = (1 + shades) / 2
    ink, negative, unknown = (np.array(to_rgb(each)) for each in (INK, NEGATIVE, NOT_KNOWN))
    strengths = shades[..., np.newaxis]
    colours = 1 - np.abs(strengths) * (1 - np.where(strengths < 0, negative, ink))
    return np.where(np.isnan(strengths), 1.0 if greyscale else unknown, colours)
