"""Where the nodes go. A layout depends on the network alone, so both sides and every figure share it."""

import inspect
import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.spatial import KDTree

from sampler.arrays import Floats, Labels
from sampler.jit.compiled import entry
from scf_explorer.networks.network import Network

BOX = (1.75, 1.0)
# networkx's layout is the prettier one, but its time grows with the square of the nodes.
_SPRING_UP_TO = 250
_HUB_PULL = 0.1
_PULLS_PER_NODE = 1200
_MAX_PULLS = 40_000_000
_STAGES = 50
_PUSHES_PER_PULL = 4


def node_radius(node_count: int) -> float:
    """In the units of `BOX`."""
    return min(0.036, max(0.16 / math.sqrt(node_count), 0.002))


def layout(network: Network, progress: Callable[[float], object] | None = None) -> Floats:
    """N × 2 positions within `BOX`. `progress` is told the share done, and may raise to stop the work."""
    if network.positions is not None and np.ptp(network.positions, axis=0).any():
        return _fitted(network.positions, keep_shape=True)
    if network.node_count <= _SPRING_UP_TO:
        positions = _spring_layout(network)
    else:
        positions = _sampled_layout(network, progress or (lambda share: None))
    return _separated(_fitted(_widest_across(positions), keep_shape=False))


def _spring_layout(network: Network) -> Floats:
    import networkx as nx

    graph = nx.empty_graph(network.node_count)
    ties = ~network.is_loop
    graph.add_edges_from(zip(network.sources[ties].tolist(), network.targets[ties].tolist(), strict=True))
    if "method" in inspect.signature(nx.spring_layout).parameters:
        positions = nx.spring_layout(graph, seed=0, method="energy", iterations=200)
    else:
        # Before networkx 3.5 loose components fly off and crush the rest, so an unseen hub holds them.
        if not nx.is_connected(graph):
            graph.add_weighted_edges_from(("hub", node, _HUB_PULL) for node in range(network.node_count))
        positions = nx.spring_layout(graph, seed=0, iterations=200)
    return np.array([positions[node] for node in range(network.node_count)], dtype=np.float64)


@entry
def _pull_and_push(positions: Floats, ends: tuple[Labels, Labels], pulls: int, rate: float, rng: Generator) -> None:
    """Pull the ends of random edges together, and push each from a few random nodes, as LargeVis does."""
    for _ in range(pulls):
        edge, flipped = int(rng.random() * len(ends[0])), int(rng.random() * 2)
        node, other = ends[flipped][edge] + 0, ends[1 - flipped][edge] + 0
        for attempt in range(1 + _PUSHES_PER_PULL):
            across, up = positions[other, 0] - positions[node, 0], positions[other, 1] - positions[node, 1]
            square = across * across + up * up
            force = 2 / (1 + square) if attempt == 0 else -1 / ((0.1 + square) * (1 + square))
            positions[node, 0] += rate * force * across
            positions[node, 1] += rate * force * up
            other = int(rng.random() * len(positions))


def _sampled_layout(network: Network, progress: Callable[[float], object]) -> Floats:
    rng = np.random.default_rng(0)
    positions = rng.normal(size=(network.node_count, 2))
    ends = (network.sources[~network.is_loop], network.targets[~network.is_loop])
    pulls = min(_PULLS_PER_NODE * network.node_count, _MAX_PULLS) // _STAGES if len(ends[0]) else 0
    for stage in range(_STAGES):
        progress(stage / _STAGES)
        _pull_and_push(positions, ends, pulls, 0.6 * (1 - stage / _STAGES), rng)
    # Small components drift far out and would shrink the rest; nodes without ties go on the rim.
    positions -= np.median(positions, axis=0)
    distances = np.hypot(*positions.T)[:, np.newaxis]
    rim = 1.15 * np.quantile(distances, 0.97)
    lone = np.bincount(np.concatenate(ends), minlength=network.node_count)[:, np.newaxis] == 0
    return np.asarray(np.where(lone | (distances > rim), positions * rim / np.maximum(distances, 1e-9), positions))


def _widest_across(positions: Floats) -> Floats:
    centred = positions - positions.mean(axis=0)
    return np.asarray(centred @ np.linalg.eigh(centred.T @ centred).eigenvectors[:, ::-1])


def _fitted(positions: Floats, keep_shape: bool) -> Floats:
    spans = np.maximum(np.ptp(positions, axis=0), 1e-12)
    scales = np.array(BOX) / spans
    scales = np.minimum(scales, scales.min() * (1 if keep_shape else 2.3))
    return np.asarray((positions - (positions.min(axis=0) + positions.max(axis=0)) / 2) * scales + np.array(BOX) / 2)


def _separated(positions: Floats) -> Floats:
    """Nudge overlapping nodes apart."""
    # A small network has room to spare for its names.
    roomy = 0.9 / math.sqrt(len(positions) + 4) if len(positions) <= _SPRING_UP_TO else 0.0
    gap = max(2.4 * node_radius(len(positions)), roomy)
    positions = positions + np.random.default_rng(0).normal(scale=gap / 100, size=positions.shape)
    for _ in range(min(200, 300_000 // len(positions)) if len(positions) <= 20_000 else 0):
        distances, nearest = KDTree(positions).query(positions, k=5, distance_upper_bound=gap)
        nodes, ranks = np.nonzero((distances > 0) & (distances < gap))
        if not len(nodes):
            break
        away = positions[nodes] - positions[nearest[nodes, ranks]]
        np.add.at(positions, nodes, away * (0.52 * gap / distances[nodes, ranks] - 0.5)[:, np.newaxis])
        positions = np.clip(positions, 0, BOX)
    return positions
