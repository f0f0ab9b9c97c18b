"""A network's edges: weights as widths and directions as arrows, in no more ink than the nodes can stand."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from sampler.arrays import Floats
from scf_explorer.drawing.palette import NEGATIVE, tint
from scf_explorer.drawing.ties import drawn_edges, weight_shares
from scf_explorer.figures.legend import typical_edges
from scf_explorer.figures.scene import Entry, Key, Paint
from scf_explorer.figures.style import MUTED
from scf_explorer.networks.network import Network
from scf_explorer.wording.captions import edges_caption, weight_text

_MOST_EDGES, _VECTOR_EDGES = 60_000, 2000
_INK, _INK_RATION, _FAINTEST = "#8f8f8f", 0.22, 0.06


def edge_widths(network: Network, radius: float) -> Floats:
    plain = float(np.clip(radius / 8, 0.25, 0.7))
    if not network.weighted:
        return np.full(len(network.weights), plain)
    return np.asarray(0.27 + 3 * plain * weight_shares(network) ** 2)


def arrowheads(starts: Floats, ends: Floats, widths: Floats, radius: float) -> tuple[Floats, Floats]:
    """The heads, and the points where their shafts stop."""
    along = (ends - starts) / np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, np.newaxis]
    length = (min(1.2 + 0.45 * radius, 4.0) + widths)[:, np.newaxis]
    tips = ends - along * (1.1 * radius + 0.3)
    bases, sideways = tips - along * length, along[:, ::-1] * (1, -1) * 0.33 * length
    return np.stack([tips, bases + sideways, bases - sideways], axis=1), bases


def draw_edges(ax: Axes, network: Network, places: Floats, radius: float, area: float, greyscale: bool) -> None:
    """`radius` is the nodes', and `area` the panel's."""
    edges = drawn_edges(network, _MOST_EDGES)
    starts, ends = places[network.sources[edges]], places[network.targets[edges]]
    widths, many = edge_widths(network, radius)[edges], len(edges) > _VECTOR_EDGES
    ration = _INK_RATION / (2 if many else 1)
    strength = ration * area / max(float(np.hypot(*(ends - starts).T) @ widths), 1e-9)
    alpha = float(np.clip(strength, _FAINTEST, 0.8))
    if network.directed:
        heads, ends = arrowheads(starts, ends, widths, radius)
        cover = np.ptp(heads, axis=1).prod(axis=1).sum() / 2
        arrows = PolyCollection(list(heads), facecolor=MUTED, linewidth=0, zorder=2, rasterized=many)
        arrows.set_alpha(float(np.clip(0.4 * ration * area / max(cover, 1e-9), 0.02, 1.0)))
        ax.add_collection(arrows, autolim=False)
    # Fainter ink would be rounded away, so lines get thinner instead.
    lines = LineCollection(list(np.stack([starts, ends], axis=1)), linewidths=widths * min(strength / alpha, 1))
    lines.set(color=_INK, alpha=alpha, rasterized=many, zorder=1)
    if network.is_signed:
        are_negative = (network.weights[edges] < 0).tolist()
        if greyscale:
            lines.set_linestyle(["--" if is_negative else "-" for is_negative in are_negative])
        else:
            lines.set_color([NEGATIVE if is_negative else _INK for is_negative in are_negative])
    ax.add_collection(lines, autolim=False)


def edge_keys(network: Network, radius: float, greyscale: bool) -> list[Key]:
    drawn, ties, keys = drawn_edges(network, _MOST_EDGES), np.count_nonzero(~network.is_loop), []
    if network.weighted and ties:
        widths, entries = edge_widths(network, radius), []
        for edge in drawn[typical_edges(network.weights[drawn])]:
            weight = float(network.weights[edge])
            line = Paint(tint(NEGATIVE if weight < 0 and not greyscale else _INK, 0.8), "", "")
            entries.append(Entry(weight_text(weight), "line", line, widths[edge], "-" * (weight < 0 and greyscale)))
        keys.append(Key("Weight", tuple(entries)))
    if len(drawn) < ties:
        keys.append(Key(edges_caption(len(drawn), int(ties), network.is_full), ()))
    return keys
