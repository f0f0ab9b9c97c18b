"""Label switching made visible: recent raw labels beside the relabelled ones."""

import base64
import io
from collections.abc import Callable

import numpy as np
from PIL import Image

from sampler.arrays import Labels
from sampler.posterior.agreement import best_labels, relabelled
from sampler.posterior.partitions import evenly
from sampler.state.labels import indicator
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.side import Side

_STATES, _NODES = 48, 100


def _strip(colours: Labels, ink: Callable[[int], str]) -> str:
    palette = np.array([list(bytes.fromhex(ink(index)[1:])) for index in range(int(colours.max()) + 1)], np.uint8)
    file = io.BytesIO()
    Image.fromarray(palette[colours.T]).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


def strips(arrangement: Arrangement) -> str:
    """Nodes down, in the matrix's order, and evenly spaced states across."""
    raw = arrangement.run.snapshots[0].history[-_STATES:, :-1]
    steady = relabelled(raw)
    overlaps = (indicator(steady.ravel()) @ indicator(np.tile(arrangement.colours, len(raw))).T).toarray()
    nodes = arrangement.order[evenly(len(arrangement.order), _NODES)]
    steady_colours = best_labels(overlaps).astype(np.int32)[steady]
    return render(
        "label_strips",
        raw=_strip(raw[:, nodes], arrangement.ink),
        steady=_strip(steady_colours[:, nodes], arrangement.ink),
    )


def draw(shown: Side) -> Picture:
    return entries("html", {f"{shown.name}.labels": strips(shown.arrangement)})
