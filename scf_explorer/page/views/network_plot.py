"""The network, coloured by cluster. The browser places nodes and edges itself, so that dragging is instant."""

from typing import Any, NamedTuple

import holoviews as hv
import numpy as np

from sampler.arrays import Floats, Ints
from scf_explorer.drawing.arrangement import Arrangement, drawn_edges, shapes_of, weight_shares
from scf_explorer.drawing.layout import BOX, node_radius
from scf_explorer.drawing.palette import INK, colour, tint
from scf_explorer.networks.network import Network
from scf_explorer.page.protocol.picture import Picture, columns, data, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.setup.address import SIDES
from scf_explorer.page.views.layers import composed, fields, layer, markers, words

_MOST_EDGES = 4000
_MOST_NAMES = 40
_EDGE_COLOUR = "#7b8794"
_CORE_BEHIND_NAME = 0.45
# Shapes of one nominal size differ in area; these even them out.
_SHAPE_SCALES = {"square": 0.88, "triangle": 1.2, "inverted_triangle": 1.2, "diamond": 1.35, "star": 1.35}


def compose() -> Any:
    ends = fields("x0", "y0", "x1", "y1", "line_width", "line_alpha")
    return composed(
        layer("edges", hv.Segments([]), **ends, line_color=_EDGE_COLOUR, line_cap="round"),
        markers("arrows", **fields("angle"), marker="triangle", fill_color=_EDGE_COLOUR, line_color=None),
        markers("marks", fill_color=INK, fill_alpha=0.1, line_color=INK, line_width=1.5),
        markers("nodes", **fields("marker", "fill_color", "line_color")),
        markers("cores", **fields("marker", "fill_color"), line_color=None),
        words(
            "names",
            **fields("text_color", "y_offset", "background_fill_color"),
            text_align="center",
            text_baseline="middle",
            border_radius=3,
        ),
    )


def _names_fit_inside(network: Network) -> bool:
    return max(map(len, network.labels)) <= 2


class Fixed(NamedTuple):
    """What does not change as the chains run."""

    picture: Picture
    spans: Floats
    """The width of each node."""


def draw_fixed(network: Network, positions: Floats, grouping: str | None) -> Fixed:
    drawn, shapes = drawn_edges(network, _MOST_EDGES), shapes_of(network, grouping)
    ties, radius = int(np.count_nonzero(~network.is_loop)), node_radius(network.node_count)
    shares = weight_shares(network)[drawn] ** 2 if network.weighted else np.full(len(drawn), 0.2)
    sparseness = min(12 / np.sqrt(len(drawn) + 1), 1.0)
    named, inside = network.node_count <= _MOST_NAMES, _names_fit_inside(network)
    margin = (
        0.16 if named and not inside else 2 * radius + 0.02,
        2 * radius + (0.035 if named and not inside else 0.01),
    )
    graph = {
        "labels": network.labels,
        "groups": network.groupings.get(shapes.grouping or grouping or ""),
        "sources": network.sources[drawn],
        "targets": network.targets[drawn],
        "arrows": network.directed and len(drawn) <= _MOST_EDGES // 2,
        "radius": radius,
        "names": "none" if not named else "inside" if inside else "below",
    }
    spans = 2 * radius * np.array([_SHAPE_SCALES.get(shape, 1.0) for shape in shapes.of_node])
    picture = data(graph=graph, positions=positions.T)
    note = f"{len(drawn):,} of {ties:,} edges drawn" if len(drawn) < ties else ""
    for side in SIDES:
        widths = (0.6 + 3.2 * shares) * max(sparseness, 0.5)
        picture |= columns(
            f"{side}.network.edges", line_width=widths, line_alpha=np.full(len(drawn), 0.62 * sparseness)
        )
        picture |= columns(f"{side}.network.nodes", marker=shapes.of_node, span=spans)
        picture |= columns(f"{side}.network.cores", marker=shapes.of_node)
        picture |= entries("box", {f"{side}.network": [-margin[0], -margin[1], BOX[0] + margin[0], BOX[1] + margin[1]]})
    return Fixed(picture | entries("html", {"legend": render("legend", shapes=shapes, note=note)}), spans)


def _text_colour(fill: str) -> str:
    red, green, blue = bytes.fromhex(fill[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#ffffff"


def draw(side: str, arrangement: Arrangement, spans: Floats, touched: Ints) -> Picture:
    network, colours = arrangement.network, arrangement.colours
    palette = [colour(index) for index in range(int(colours.max()) + 1)]
    solid = np.array(palette)[colours]
    # Coarse steps, so that a settled picture is not sent again for changes too small to see.
    cores = np.round(np.sqrt(arrangement.certainty) * 25) / 25
    name_colours = np.full(network.node_count if network.node_count <= _MOST_NAMES else 0, INK)
    if len(name_colours) and _names_fit_inside(network):
        on_core = np.array([_text_colour(fill) for fill in palette])[colours]
        name_colours = np.where(cores >= _CORE_BEHIND_NAME, on_core, INK)
    pale = np.array([tint(fill, 0.25) for fill in palette])[colours]
    return (
        columns(f"{side}.network.nodes", fill_color=pale, line_color=solid)
        | columns(f"{side}.network.cores", span=spans * cores, fill_color=solid)
        | columns(f"{side}.network.names", text_color=name_colours)
        | data(side, touched=touched, certainty=np.round(arrangement.certainty, 2))
    )
