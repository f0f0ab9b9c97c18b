"""Where the nodes' names go: inside the nodes if all fit, else beside them wherever there is room."""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from scf_explorer.drawing.ties import drawn_edges
from scf_explorer.figures.style import SMALL, SMALLEST, shortened_apart, text_width
from scf_explorer.networks.network import Network

MOST_NAMED = 150
_LONGEST = 70.0
_EDGE_SAMPLES, _MOST_EDGES = 24, 2000
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)], float)
_CLEARANCE = 0.8
_ARROWHEAD_COST = 10.0
# Naming a scattered few would suggest that they are special.
_LEAST_NAMED = 0.5


class Name(NamedTuple):
    node: int
    text: str
    centre: Floats


def size_inside(network: Network, radius: float) -> float | None:
    """The type size at which every name fits within its node, if there is one."""
    if network.node_count > MOST_NAMED or not all(label.isprintable() for label in network.labels):
        return None
    reach = np.hypot(max(text_width(label[:10], 1.0) for label in network.labels), 0.7) / 2
    size = min(0.88 * radius / reach, SMALL + 1)
    return float(size) if size >= SMALLEST else None


def names_beside(
    network: Network, nodes: Ints, places: Floats, radius: float, room: Floats
) -> tuple[list[Name], float]:
    """The names of these nodes, and their type size: the largest that names as many as any does."""
    tried: list[tuple[list[Name], float]] = []
    for size in np.unique(np.clip(np.arange(SMALLEST, SMALL + 1.1), SMALLEST, max(1.25 * radius, SMALLEST)))[
        ::-1
    ].tolist():
        tried.append((_placed(network, nodes, places, radius, room, size), size))
        if len(tried[-1][0]) == len(nodes):
            break
    names, size = max(tried, key=lambda found: len(found[0]))
    return names if len(names) >= _LEAST_NAMED * len(nodes) else [], size


def _placed(network: Network, nodes: Ints, places: Floats, radius: float, room: Floats, size: float) -> list[Name]:
    """Hubs choose first, and each node takes the free side that hides the least of the edges."""
    along, edges = np.linspace(0, 1, _EDGE_SAMPLES)[:, np.newaxis, np.newaxis], drawn_edges(network, _MOST_EDGES)
    starts, ends = places[network.sources[edges]], places[network.targets[edges]]
    on_edges = (starts + along * (ends - starts)).reshape(-1, 2)
    lengths = np.tile(np.hypot(*(ends - starts).T), _EDGE_SAMPLES) / _EDGE_SAMPLES
    if network.directed:
        along = (ends - starts) / np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, np.newaxis]
        on_edges = np.vstack([on_edges, ends - along * (radius + 2), ends - along * (radius + 4)])
        lengths = np.concatenate([lengths, np.full(2 * len(ends), _ARROWHEAD_COST)])
    nodes = nodes[np.argsort(-network.degrees[nodes], kind="stable")]
    texts = shortened_apart([network.labels[node] for node in nodes], size, _LONGEST)
    names: list[Name] = []
    taken = np.zeros((0, 2, 2))
    for own_place, (node, text) in enumerate(zip(nodes.tolist(), texts, strict=True)):
        half = np.array([text_width(text, size) / 2 + 0.4, 0.52 * size])
        reach = (1.1 * radius + _CLEARANCE) / np.hypot(*_SIDES.T)[:, np.newaxis]
        centres = places[node] + _SIDES * (reach + half)
        gaps = np.hypot(*np.maximum(np.abs(centres[:, np.newaxis] - places[nodes]) - half, 0).T).T
        apart = np.abs(centres[:, np.newaxis] - taken[:, 0]) >= half + taken[:, 1] + (1.0, 0.2)
        own = gaps[:, own_place].copy()
        gaps[:, own_place] = np.inf
        # A name must be nearer to its own node than to any other that could have one.
        free = (gaps.min(axis=1) > own + 0.3) & apart.any(axis=2).all(axis=1)
        free &= np.all((centres >= half) & (centres <= room - half), axis=1)
        if free.any():
            hidden = np.all(np.abs(centres[:, np.newaxis] - on_edges) < half, axis=2) @ lengths
            crowding = 3 * np.maximum(own + size - gaps.min(axis=1), 0)
            best = centres[np.argmin(np.where(free, hidden + crowding + np.arange(len(_SIDES)) / 2, np.inf))]
            names.append(Name(node, text, best))
            taken = np.concatenate([taken, [[best, half]]])
    return names
