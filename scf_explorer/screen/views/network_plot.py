"""The network, coloured by cluster. The browser places and colours it, so that dragging and zooming are instant."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sampler.arrays import Floats
from scf_explorer.drawing.layout import BOX, node_radius
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.shapes import shapes_of
from scf_explorer.drawing.ties import first_edges, most_worth_drawing
from scf_explorer.fitting.given_labels import PINNED
from scf_explorer.networks.network import Network
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.picture import Picture, data, entries, packed
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.captions import edges_caption

# The browser is sent this many edges, and draws this many of those that are in view.
_MOST_SENT, _MOST_DRAWN = 250_000, 4000
_ALL_NAMED = 40
_NAME_LETTERS, _MATRIX_LETTERS = 18, 11
_MOST_GROUPS = 400
# SVG paths of about the area of a circle of radius 4, for the legend and for a large network's canvas.
_PATHS = {
    "circle": "M0-4a4 4 0 1 0 .01 0z",
    "square": "M-3.6-3.6h7.2v7.2h-7.2z",
    "triangle": "M0-5 5 3.6h-10z",
    "diamond": "M0-5.4 3.8 0 0 5.4-3.8 0z",
    "hex": "M-4.4 0-2.2-3.8h4.4L4.4 0 2.2 3.8h-4.4z",
    "inverted_triangle": "M0 5 5-3.6h-10z",
    "plus": "M-1.7-4.5h3.4v2.8h2.8v3.4h-2.8v2.8h-3.4v-2.8h-2.8v-3.4h2.8z",
    "star": "M0-5.4 1.6-2.1 5.1-1.7 2.6.8 3.2 4.4 0 2.7-3.2 4.4-2.6.8-5.1-1.7-1.6-2.1z",
}


def _shortened(network: Network, letters: int) -> dict[int, str]:
    pairs = zip(network.labels, within_letters(network.labels, letters), strict=True)
    return {node: short for node, (label, short) in enumerate(pairs) if short != label}


def draw_graph(network: Network, sides: Sequence[str] = SIDES) -> Picture:
    """What depends on the network alone."""
    sent = first_edges(network, _MOST_SENT)
    # Shuffled, so that the first edges in any view are a fair sample of it.
    sent = np.append(
        sent if network.is_full else np.random.default_rng(0).permutation(sent), np.flatnonzero(network.is_loop)
    )
    sources, targets, silent = network.unknown
    radius, fit_inside = node_radius(network.node_count), max(map(len, network.labels)) <= 2
    names = "room" if network.node_count > _ALL_NAMED else "inside" if fit_inside else "below"
    across, up = (0.16, 2 * radius + 0.035) if names == "below" else (2 * radius + 0.02, 2 * radius + 0.02)
    graph: dict[str, Any] = {
        "labels": network.labels,
        "short": _shortened(network, _NAME_LETTERS),
        "shorter": _shortened(network, _MATRIX_LETTERS),
        "sources": packed(network.sources[sent]),
        "targets": packed(network.targets[sent]),
        "weights": packed(network.weights[sent], exact=True) if network.weighted else None,
        "directed": bool(network.directed),
        "whole": len(sent) == len(network.sources) and len(sources) <= _MOST_SENT,
        "unknown": [packed(nodes) for nodes in (sources[:_MOST_SENT], targets[:_MOST_SENT], silent)],
        "most_shown": most_worth_drawing(network),
        "most_drawn": _MOST_DRAWN,
        "radius": radius,
        "names": names,
    }
    boxes = {f"{side}.network": [-across, -up, BOX[0] + across, BOX[1] + up] for side in sides}
    return data(graph=graph) | entries("box", boxes)


def draw_groups(network: Network, grouping: str | None) -> Picture:
    shapes, ties = shapes_of(network, grouping), int(network.degrees.sum()) // 2
    marks = [(*mark, _PATHS[mark.shape]) for mark in shapes.marks]
    groups = {"of_node": packed(shapes.groups), "names": list(shapes.legend), "marks": marks}
    note = f"Up to {_MOST_DRAWN:,} of {ties:,} edges." if ties > _MOST_DRAWN else ""
    if (strongest := min(most_worth_drawing(network), _MOST_DRAWN)) < ties and network.is_full:
        note = f"{edges_caption(strongest, ties, is_full=True)}."
    note += " Negative ties are red." * network.is_signed
    legend = render(
        "legend",
        shapes=shapes,
        names=within_letters(list(shapes.legend), _NAME_LETTERS),
        most=_MOST_GROUPS,
        paths=_PATHS,
        pinned=PINNED,
        note=note,
    )
    return data(groups=groups) | entries("html", {"legend": legend})


def draw_positions(positions: Floats) -> Picture:
    return data(positions=packed(positions.T))


def draw_clusters(shown: Side) -> Picture:
    arrangement = shown.arrangement
    colours = arrangement.cluster_colours.tolist()
    return data(
        shown.name, clusters=packed(arrangement.labels), colours=colours, inks=list(map(arrangement.ink, colours))
    )


def draw_certainty(shown: Side) -> Picture:
    return data(shown.name, certainty=packed(np.rint(100 * shown.arrangement.certainty).astype(np.int32)))
