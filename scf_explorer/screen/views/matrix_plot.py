"""The matrix in cluster order: adjacency, co-clustering or block densities. The browser frames it and zooms it."""

from typing import Any

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.posterior.block_densities import BlockDensities
from scf_explorer.drawing.arrangement import MATRIX_BINS
from scf_explorer.drawing.palette import INK
from scf_explorer.drawing.shading import OF_REAL_WEIGHTS, log_steps, mean_shades, shading_power
from scf_explorer.fitting.modelling import modelled_weights
from scf_explorer.screen.protocol.picture import Picture, columns, data, entries, packed
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.captions import density_text, interval_text, typical_weight_texts

_MOST_NUMBERS, _MOST_INTERVALS, _MOST_DESCRIBED = 7, 4, 80
_LEADING = 1.3


def shade_codes(shades: Floats) -> Labels:
    """0 to 255 for positive shades, the next 256 for negative ones, and 512 for an unknown pair."""
    steps = np.rint(255 * np.abs(shades)) + 256 * (shades < 0)
    return np.where(np.isnan(shades), 512, steps).astype(np.int32)


def _draw(
    shown: Side, kind: str, shades: Floats, scale: list[str], cells: list[tuple[Any, ...]], **more: Any
) -> Picture:
    """`cells` are the numbers to write, and `scale` the values at the foot, the middle and the top of the scale."""
    arrangement, names = shown.arrangement, ("x", "y", "text", "font_span", "text_color")
    edge_model = arrangement.edge_model
    matrix = {
        "kind": kind,
        "order": packed(arrangement.order),
        "blocks": arrangement.cluster_order,
        "bordered": arrangement.bordered,
        "edge_model": edge_model.name,
        "logs": log_steps(arrangement.network, edge_model.name) if kind == "adjacency" else None,
        "power": shading_power(edge_model.name, is_binned=False),
    }
    is_signed, has_unknown = bool(np.any(shades < 0)), bool(np.isnan(shades).any())
    key = render("scale", values=scale, is_signed=is_signed, has_unknown=has_unknown) if scale or has_unknown else ""
    return (
        data(shown.name, matrix=matrix, shades=packed(shade_codes(shades)), cells=more)
        | columns(
            f"{shown.name}.matrix.numbers", **{name: [cell[at] for cell in cells] for at, name in enumerate(names)}
        )
        | entries("html", {f"{shown.name}.scale": key})
    )


def _numbers(found: BlockDensities, shades: Floats) -> list[tuple[Any, ...]]:
    count, cells = len(shades), []
    height = min(0.3 / count, 0.085) * (0.8 if found.weights else 1)
    for at in np.ndindex(shades.shape if count <= _MOST_NUMBERS else (0, 0)):
        mean, low, high = (values.item(found.row_of[at]) for values in found.intervals)
        weights, spans = typical_weight_texts(found, [found.row_of.item(at)])
        lines = [(density_text(mean), 1.0), (interval_text(low, high), 0.7)]
        lines += [(text, size) for texts, size in ((weights, 1.0), (spans, 0.7)) for text in texts]
        lines = lines if count <= _MOST_INTERVALS else lines[::2]
        x, ink = (at[1] + 0.5) / count, "#ffffff" if abs(shades[at]) > 0.55 else INK
        y = 1 - (at[0] + 0.5) / count + _LEADING * height * sum(size for _, size in lines) / 2
        for text, size in lines:
            cells.append(
                (x, y - _LEADING * height * size / 2, text, min(size * height, 1.5 / count / max(len(text), 1)), ink)
            )
            y -= _LEADING * height * size
    return cells


def _scale(shades: Floats, darkest: float, middle: float) -> list[str]:
    """`middle` is the share of the darkest value that gets mid grey."""
    return [
        density_text(darkest * share) if share else "0"
        for share in ((-1, 0, 1) if np.any(shades < 0) else (0, middle, 1))
    ]


def draw_densities(shown: Side) -> Picture:
    (intervals, darkest), found = shown.arrangement.densities(shown.arrangements), shown.arrangement.block_densities
    has_ties = shown.arrangement.edge_model.has_ties
    shades, described = mean_shades(intervals.mean, darkest, has_ties), None
    if len(shades) <= _MOST_DESCRIBED:
        described = packed(np.stack([*found.intervals, found.observed, *(found.weights or ())])[:, found.row_of])
    scale = _scale(shades, darkest, 0.25 if has_ties else 0.5)
    return _draw(shown, "densities", shades, scale, _numbers(found, shades), darkest=darkest, densities=described)


def draw_adjacency(shown: Side) -> Picture:
    """Real weights get a scale. Where nodes share cells, its values would change with every zoom."""
    arrangement, scale = shown.arrangement, []
    network, shades = arrangement.network, arrangement.adjacency()
    if arrangement.edge_model.name in OF_REAL_WEIGHTS and len(shades) < network.node_count:
        scale = ["−", "0", "+"] if np.any(shades < 0) else ["none", "", "most"]
    elif arrangement.edge_model.name == "normal":
        scale = _scale(shades, float(np.abs(modelled_weights(network, arrangement.run.settings)).max(initial=0)), 0.5)
    elif (steps := log_steps(network, arrangement.edge_model.name)) is not None and len(steps) > 1:
        unsigned = [density_text(weight) for weight in np.exp(np.quantile(steps, [0, 0.5, 1]))]
        scale = _scale(shades, np.exp(steps[-1]), 0.5) if np.any(shades < 0) else unsigned
    return _draw(shown, "adjacency", shades, scale, [])


def draw_co_clustering(shown: Side) -> Picture:
    """At rest the browser gets the states too, and can then zoom in as far as single pairs."""
    arrangement, states = shown.arrangement, {}
    if shown.at_rest and arrangement.network.node_count > MATRIX_BINS:
        samples, shares = arrangement.run.shown_partitions.samples(arrangement.co_clustering_states)
        states = {"states": packed(samples), "shares": packed(shares)}
    return _draw(shown, "co-clustering", arrangement.co_clustering(), ["0", "50%", "100%"], [], **states)


def draw_nothing(shown: Side) -> Picture:
    return data(shown.name, matrix=None)
