"""The first chain's recorded states as a GIF."""

import io
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.palette import tint
from scf_explorer.figures import FigureOptions
from scf_explorer.figures.compose import add_axes, blank_sheet
from scf_explorer.figures.network import NetworkDrawing
from scf_explorer.figures.scene import Scene, scenes_of
from scf_explorer.figures.style import FAINT, MUTED, house_style, shortened, write
from scf_explorer.fitting.past_states import kept_states
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted

_PANEL, _MARGIN, _HEADING = 240.0, 12.0, 34.0
_PIXELS_ACROSS = {1: 800, 2: 1100}
_FRAME_MS, _FIRST_MS, _LAST_MS = 140, 700, 1500
# Frames times nodes: a large network gets fewer frames, since each takes longer and more bytes.
_BUDGET, _FEWEST_FRAMES = 64_000, 16
_GREYS = 24


class _Moment(NamedTuple):
    shown: Arrangement
    caption: str


def _recorded(scene: Scene, progress: float) -> _Moment:
    states = kept_states(scene.shown.run)
    state = states[round(progress * (len(states) - 1))]
    then = Arrangement(scene.shown.run_at(state))
    return _Moment(then, f"sweep {state.sweeps:,}: {counted(len(then.sizes), 'cluster')}")


def _frames(scenes: Sequence[Scene], script: Sequence[Sequence[_Moment]]) -> Iterator[Image.Image]:
    """The edges are drawn once, and each frame's nodes over a copy of them."""
    drawings = [NetworkDrawing(scene, _PANEL, named=False) for scene in scenes]
    lefts = [_MARGIN + index * (_PANEL + 2 * _MARGIN) for index in range(len(scenes))]
    width, height = lefts[-1] + _PANEL + _MARGIN, _HEADING + max(d.height for d in drawings) + 1.5 * _MARGIN
    with house_style():
        figure, sheet = blank_sheet(width, height, _PIXELS_ACROSS[len(scenes)] * 72 / width)
        canvas, panels = FigureCanvasAgg(figure), []
        for scene, drawing, left in zip(scenes, drawings, lefts, strict=True):
            name = shortened(scene.name, 11, _PANEL, bold=True)
            write(sheet, left, _MARGIN + 2, name, 11, weight="bold")
            panels.append(add_axes(figure, left, _HEADING + _MARGIN / 2, _PANEL, drawing.height, "network"))
            drawing.draw_ground(panels[-1])
        sheet.vlines([left - _MARGIN for left in lefts[1:]], _MARGIN / 2, height - _MARGIN / 2, color=FAINT, lw=0.7)
        canvas.draw()  # type: ignore[no-untyped-call]
        background = canvas.copy_from_bbox(figure.bbox)  # type: ignore[no-untyped-call]
    for frame in script:
        # Other visitors' figures get their turn between frames.
        with house_style():
            canvas.restore_region(background)  # type: ignore[no-untyped-call]
            for (then, caption), drawing, left, ax in zip(frame, drawings, lefts, panels, strict=True):
                artists: list[Artist] = [write(sheet, left, _MARGIN + 15, caption, 8.5, color=MUTED)]
                for artist in [*artists, *drawing.draw_nodes(ax, then)]:
                    figure.draw_artist(artist)
                    artist.remove()
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]


def _palette(scene: Scene, script: Sequence[Sequence[_Moment]]) -> Image.Image:
    """Greys, then every cluster's colour, then tints for soft edges.

    With one palette, still pixels stay equal, and the GIF stores only what changed.
    """
    used = sorted({block.colour for frame in script for moment in frame for block in moment.shown.blocks})
    fills = [scene.paint(index).fill for index in used]
    inks = [tint("#000000", strength) for strength in np.linspace(0, 1, _GREYS)]
    inks += [tint(fill, strength) for strength in (1.0, 0.5, 0.75, 0.25) for fill in fills]
    palette = Image.new("P", (1, 1))
    palette.putpalette(b"".join(bytes.fromhex(ink[1:]) for ink in inks[:255]))
    return palette


def gif_bytes(runs: Sequence[Result], options: FigureOptions) -> bytes:
    """Of the options only `greyscale` applies: the size suits a slide."""
    scenes = scenes_of(runs, options.greyscale)
    most = max(_BUDGET // max(run.network.node_count for run in runs), _FEWEST_FRAMES)
    count = min(max(len(run.snapshots[0].history) for run in runs), most)
    script = [[_recorded(scene, progress) for scene in scenes] for progress in np.linspace(0, 1, count)]
    palette = _palette(scenes[0], script)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in _frames(scenes, script))
    durations = [_FIRST_MS, *[_FRAME_MS] * (len(rest) - 1), _LAST_MS] if rest else _LAST_MS
    stream = io.BytesIO()
    first.save(stream, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
    return stream.getvalue()
