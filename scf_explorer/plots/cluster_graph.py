"""The cluster graph: a disc for each cluster, and bands as wide as the ties between them."""

from typing import Any

import numpy as np

from scf_explorer.drawing.cluster_rows import cluster_rows
from scf_explorer.drawing.layout import BOX
from scf_explorer.drawing.palette import INK, MUTED
from scf_explorer.figures.scene import Scene, ink_on
from scf_explorer.figures.style import SMALL
from scf_explorer.figures.tags import is_on_disc, place_tags
from scf_explorer.plots.elements import SHARE, WIDTH, Word, axes_of, circles, picture, shapes, styled, word_at, words
from scf_explorer.wording.captions import bands_caption

_MARGIN, _LINE = 5.0, 11.0
_BAND = "#7d7d7d"


def cluster_graph(scene: Scene) -> Any:
    shown, axes, scale = scene.shown, axes_of("discs"), WIDTH / BOX[0]
    rows, (centres, radii), bands = cluster_rows(shown), shown.discs[:2], shown.bands.drawn
    between = {
        "source": [f"{band.source} ({rows[band.source].name})" for band in bands],
        "target": [f"{band.target} ({rows[band.target].name})" for band in bands],
        "weight": [band.weight for band in bands],
        "colour": [rows[band.source].colour if shown.network.directed else _BAND for band in bands],
    }
    tips = [("from", "@source"), ("to", "@target"), (shown.band_unit, "@weight{0,0[.]00}")]
    outlines = shapes("Bands", axes, [band.outline for band in bands], between)
    layers = [styled(outlines, tips, color="colour", fill_alpha=0.45, line_alpha=0)] if bands else []

    of_discs = {
        name: [getattr(row, name) for row in rows]
        for name in ("cluster", "name", "size", "density", "certainty", "colour")
    }
    of_discs["hubs"] = [", ".join(shown.network.labels[node] for node in row.hubs) for row in rows]
    tips = [("cluster", "@cluster (@name)"), ("nodes", "@size{0,0}"), ("density", "@density"), ("hubs", "@hubs")]
    tips += [("certainty", f"@certainty{SHARE}")] * (shown.run.view.showing == "estimate")
    layers.append(
        styled(shapes("Clusters", axes, circles(centres, radii), of_discs), tips, color="colour", line_color="white")
    )

    room, corner = np.array([WIDTH, scale * BOX[1] + 2 * _MARGIN]), np.array([0, _MARGIN])
    discs = (centres * scale + corner, radii * scale)
    tags = [
        word_at(
            ((tag.centre - corner) / scale),
            tag.text,
            tag.size,
            ink_on(rows[tag.cluster].colour) if is_on_disc(tag, *discs) else INK,
        )
        for tag in place_tags(shown, *discs, room, range(len(radii)))
    ]
    caption = bands_caption(len(bands), shown.bands.total, shown.bands.share)
    note, below = (
        [Word(0, -(_MARGIN + _LINE / 2) / scale, caption, SMALL, MUTED)] * bool(caption),
        _LINE * bool(caption),
    )
    layers += words("Names", axes, tags) + words("Notes", axes, note, text_align="left")
    return picture(layers, (np.array([(0, -below), room]) - corner) / scale, WIDTH, float(room[1]) + below)
