"""The network: clusters as colours, known groups as shapes, and doubt as paleness."""

from typing import Any

import holoviews as hv
import numpy as np

from scf_explorer.drawing.cluster_rows import cluster_rows
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.palette import FAINT, MUTED, NEGATIVE, tint
from scf_explorer.drawing.shapes import SHAPES
from scf_explorer.drawing.ties import drawn_edges
from scf_explorer.figures.edges import arrowheads, edge_widths
from scf_explorer.figures.network import NetworkDrawing
from scf_explorer.figures.scene import Scene, ink_on
from scf_explorer.figures.style import SMALL, text_width
from scf_explorer.plots.elements import (
    PIXELS_PER_POINT,
    SHARE,
    WIDTH,
    Word,
    axes_of,
    circles,
    picture,
    shapes,
    styled,
    word_at,
    words,
)
from scf_explorer.wording.captions import differing_caption, edges_caption

_MOST_EDGES, _MOST_ARROWS = 4000, 500
_EDGE, _DISC_GROUND, _PALEST = "#7b8794", "#f1f1f1", 0.25
_LINE, _KEY_LETTERS = 11.0, 18
# Shapes of one nominal size differ in area.
_SCALES = {"square": 0.88, "triangle": 1.2, "inverted_triangle": 1.2, "diamond": 1.35, "star": 1.35}
_BACKED = {"background_fill_color": "white", "background_fill_alpha": 0.85}


def _edges(drawing: NetworkDrawing, axes: list[Any]) -> list[Any]:
    network, positions = drawing.scene.shown.network, drawing.scene.shown.positions
    edges, names = drawn_edges(network, _MOST_EDGES), np.array(network.labels, object)
    sources, targets, weights = network.sources[edges], network.targets[edges], network.weights[edges]
    widths = edge_widths(network, drawing.radius)[edges]
    columns = dict(zip(("x", "y", "x1", "y1"), np.hstack([positions[sources], positions[targets]]).T, strict=True))
    more = {"source": names[sources], "target": names[targets], "weight": weights}
    more |= {"colour": np.where(weights < 0, NEGATIVE, _EDGE), "width": PIXELS_PER_POINT * widths}
    alpha = float(np.clip(12 / np.sqrt(len(edges) + 1), 0.16, 0.7))
    lines = hv.Segments(columns | more, [*axes, "x1", "y1"], list(more), group="Edges")
    layers = [styled(lines, line_color="colour", line_width="width", line_alpha=alpha)]
    if network.directed and 0 < len(edges) <= _MOST_ARROWS:
        heads, _ = arrowheads(drawing.places[sources], drawing.places[targets], widths, drawing.radius)
        layers.append(styled(shapes("Arrows", axes, list(drawing.in_layout(heads)), {}), color=_EDGE, line_alpha=0))
    return layers


def _has_shapes(scene: Scene) -> bool:
    """Past that, the tooltip alone names a node's group."""
    return 0 < len(scene.shown.shapes.legend) <= len(SHAPES)


def _nodes(drawing: NetworkDrawing, axes: list[Any]) -> Any:
    shown = drawing.scene.shown
    rows, groups, count = cluster_rows(shown), shown.shapes, shown.network.node_count
    is_marked = np.ones(count, bool) if drawing.marked is None else np.isin(np.arange(count), drawing.marked)
    inks = [rows[cluster].colour if marked else FAINT for cluster, marked in zip(shown.labels, is_marked, strict=True)]
    strengths = np.round(_PALEST + (1 - _PALEST) * shown.certainty**2, 2) if drawing.marked is None else np.ones(count)
    markers = [groups.marks[group].shape if _has_shapes(drawing.scene) else SHAPES[0] for group in groups.groups]
    sizes = 2 * PIXELS_PER_POINT * drawing.radius * np.array([_SCALES.get(marker, 1) for marker in markers])
    columns = {
        "node": list(shown.network.labels),
        "cluster": shown.labels,
        "name": [rows[cluster].name for cluster in shown.labels],
        "certainty": shown.certainty,
        "group": np.array([*groups.legend, ""], object)[groups.groups],
        "colour": inks,
        "fill": list(map(tint, inks, strengths.tolist())),
        "marker": markers,
        "size": sizes * np.where(is_marked, 1, 0.7),
    } | ({} if drawing.marked is None else {"differs": is_marked})
    tips = [("node", "@node"), ("cluster", "@cluster (@name)")]
    tips += [("certainty", f"@certainty{SHARE}")] * (shown.run.view.showing == "estimate")
    tips += [("known group", "@group")] * bool(groups.legend)
    places = dict(zip("xy", shown.positions.T, strict=True))
    nodes = hv.Points(places | columns, axes, list(columns), group="Nodes")
    return styled(nodes, tips, fill_color="fill", line_color="colour", marker="marker", size="size")


def _names(drawing: NetworkDrawing, axes: list[Any]) -> list[Any]:
    shown, (beside, size) = drawing.scene.shown, drawing.names
    inside = []
    for node, name in enumerate(shown.network.labels) if drawing.inner_size else ():
        is_marked = drawing.marked is None or node in drawing.marked
        ink = ink_on(shown.ink(int(shown.colours[node]))) if is_marked else MUTED
        inside.append(word_at(shown.positions[node], name, drawing.inner_size or 0.0, ink))
    backed = [word_at(drawing.in_layout(name.centre), name.text, size) for name in beside]
    numbers: list[Word] = []
    for tag in drawing.tags:
        (numbers if tag.is_number else backed).append(word_at(drawing.in_layout(tag.centre), tag.text, tag.size))
    return (
        words("Names", axes, inside)
        + words("Names", axes, backed, **_BACKED)
        + words("Numbers", axes, numbers, text_font_style="bold", **_BACKED)
    )


def _key(drawing: NetworkDrawing, axes: list[Any], notes: list[str]) -> tuple[list[Any], float]:
    """The shapes of the known groups and the notes, in lines beneath the network; and the height of those."""
    legend = drawing.scene.shown.shapes.legend if _has_shapes(drawing.scene) else {}
    x, y, marks, texts = 0.0, -_LINE / 2, [], []
    for name, mark in zip(within_letters(list(legend), _KEY_LETTERS), legend.values(), strict=True):
        if x + (length := 1.15 * text_width(name, SMALL) + 20) > WIDTH:
            x, y = 0.0, y - _LINE
        marks.append((*drawing.in_layout(np.array([x + 4, y])), mark.shape))
        texts.append((x + 10, y, name))
        x += length
    texts += [(0.0, y - _LINE * line, note) for line, note in enumerate(notes, bool(legend))]
    written = [word_at(drawing.in_layout(np.array([x, y])), text, SMALL, MUTED) for x, y, text in texts]
    layers = (
        [styled(hv.Points(marks, axes, ["marker"], group="Key"), marker="marker", color=_EDGE, size=8)] if marks else []
    )
    return layers + words("Notes", axes, written, text_align="left"), _LINE / 2 - texts[-1][1] if texts else 0.0


def _drawn(drawing: NetworkDrawing, notes: list[str]) -> Any:
    shown, axes, layers = drawing.scene.shown, axes_of("layout"), []
    if shown.run.view.layout == "clusters":
        rims = [drawing.in_layout(rim) for rim in circles(*drawing.discs)]
        layers.append(styled(shapes("Discs", axes, rims, {}), color=_DISC_GROUND, line_alpha=0))
    drawn, ties = len(drawn_edges(shown.network, _MOST_EDGES)), int(shown.network.degrees.sum()) // 2
    if drawn < ties:
        notes = [*notes, f"{edges_caption(drawn, ties, shown.network.is_full)}."]
    key, below = _key(drawing, axes, notes)
    layers += [*_edges(drawing, axes), _nodes(drawing, axes), *_names(drawing, axes), *key]
    corners = drawing.in_layout(np.array([(0, -below), (WIDTH, drawing.height)]))
    return picture(layers, corners, WIDTH, drawing.height + below)


def network(scene: Scene) -> Any:
    return _drawn(NetworkDrawing(scene, WIDTH), [])


def differences(scene: Scene) -> Any:
    contrast = scene.contrast
    note = differing_caption(len(contrast.differing), len(contrast.compared), scene.shown.network.node_count)
    return _drawn(NetworkDrawing(scene, WIDTH, marked=contrast.differing), [note])
