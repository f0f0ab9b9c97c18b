"""Where the nodes go. A layout depends on the network alone, so both sides and every figure share it."""

import inspect
import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from sampler.arrays import Floats, Ints
from sampler.jit.compiled import entry
from scf_explorer.drawing.ties import pulling_edges
from scf_explorer.networks.network import Network

BOX = (1.75, 1.0)
# networkx's layout is the prettier one, but its time grows with the square of the nodes.
_SPRING_UP_TO = 250
_HUB_PULL = 0.1
_PULLS_PER_NODE = 1200
_MAX_PULLS = 40_000_000
_STAGES = 50
_PUSHES_PER_PULL = 4
# The share of the width that three quarters of the nodes should take. Spread evenly over a disc they take 0.63.
_BULK, _SMALL_BULK, _FEWEST_TO_CROWD = 0.6, 0.45, 40
_LARGEST_CRUMB, _CRUMB_ROOM, _CRUMB_GAP = 10, 0.4, 0.04


def node_radius(node_count: int) -> float:
    """In the units of `BOX`."""
    return min(0.036, max(0.16 / math.sqrt(node_count), 0.002))


def layout(network: Network, progress: Callable[[float], object] | None = None) -> Floats:
    """N × 2 positions within `BOX`. `progress` is told the share done, and may raise to stop the work."""
    if network.positions is not None and np.ptp(network.positions, axis=0).any():
        return fitted(network.positions, keep_shape=True)
    if network.node_count <= _SPRING_UP_TO:
        return _separated(_filled(_spring_layout(network), _SMALL_BULK))
    ties = _ties(network)
    components = connected_components(ties, directed=False)[1]
    sizes = np.bincount(components)[components]
    is_crumb = sizes <= min(_LARGEST_CRUMB, sizes.max() // _LARGEST_CRUMB)
    main, positions = np.flatnonzero(~is_crumb), np.empty((network.node_count, 2))
    placed = _sampled_layout(ties[main][:, main], progress or (lambda share: None))
    # Nothing holds small components, which would drift far out and shrink the rest. They get a strip of their own.
    across = BOX[0] * (1 - _CRUMB_ROOM * is_crumb.mean()) - _CRUMB_GAP * is_crumb.any()
    positions[main] = _filled(_within_rim(placed), _BULK) * (across / BOX[0], 1)
    crumbs = np.flatnonzero(is_crumb)[np.lexsort((components[is_crumb], -sizes[is_crumb]))]
    positions[crumbs] = _in_columns(len(crumbs), across + _CRUMB_GAP)
    return _separated(positions)


def _ties(network: Network) -> csr_array:
    pulling = pulling_edges(network)
    ends = (network.sources[pulling], network.targets[pulling])
    one_way = coo_array((np.ones(len(ends[0])), ends), (network.node_count,) * 2)
    return csr_array(one_way + one_way.T)


def _in_columns(count: int, left: float) -> Floats:
    """Places from `left` to the box's edge, down one column and up the next, so that successive ones are neighbours."""
    width = BOX[0] - left
    columns = max(round(math.sqrt(count * width / BOX[1])), 1)
    rows = max(math.ceil(count / columns), 1)
    column, row = np.divmod(np.arange(count), rows)
    down = np.where(column % 2, rows - 1 - row, row)
    return np.column_stack([left + width * (column + 0.5) / columns, BOX[1] * (1 - (down + 0.5) / rows)])


def bulk_span(values: Floats) -> float:
    """The narrowest stretch that holds three quarters of the values."""
    ordered, most = np.sort(values), math.ceil(0.75 * len(values))
    return float((ordered[most - 1 :] - ordered[: len(values) - most + 1]).min())


def _filled(positions: Floats, bulk: float) -> Floats:
    """Fitted to the box, with a crowded middle opened out until it takes this share of the width and the height."""
    given = fitted(_widest_across(positions), keep_shape=False)
    if len(positions) <= _FEWEST_TO_CROWD:
        return given
    # At these places along an axis, the nodes would cover an ellipse evenly.
    angles = np.linspace(-math.pi / 2, math.pi / 2, 100)
    ranks = (np.argsort(np.argsort(given, axis=0), axis=0) + 0.5) / len(given)
    even = np.interp(ranks, 0.5 + (angles + np.sin(2 * angles) / 2) / math.pi, (1 + np.sin(angles)) / 2) * BOX
    blends = [given + share * (even - given) for share in np.linspace(0, 1, 21)]
    opened = (
        next((blend for blend in blends if bulk_span(blend[:, axis]) >= bulk * np.ptp(blend[:, axis])), even)[:, axis]
        for axis in (0, 1)
    )
    return np.column_stack(list(opened))


def _spring_layout(network: Network) -> Floats:
    import networkx as nx

    graph = nx.empty_graph(network.node_count)
    ties = pulling_edges(network)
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
def _pull_and_push(positions: Floats, ties: tuple[Ints, Ints], pulls: int, rate: float, rng: Generator) -> None:
    """Pull a random node towards one of its neighbours, and push it from a few random nodes, as LargeVis does.

    Choosing the node first, and not the edge, keeps hubs from clumping and leaves from drifting off.
    """
    offsets, neighbours = ties
    for _ in range(pulls):
        node = int(rng.random() * len(positions))
        degree = offsets[node + 1] - offsets[node]
        other = neighbours[offsets[node] + int(rng.random() * degree)] if degree else node
        for attempt in range(1 + _PUSHES_PER_PULL):
            across, up = positions[other, 0] - positions[node, 0], positions[other, 1] - positions[node, 1]
            square = across * across + up * up
            force = 2 / (1 + square) if attempt == 0 else -1 / ((0.1 + square) * (1 + square))
            positions[node, 0] += rate * force * across
            positions[node, 1] += rate * force * up
            other = int(rng.random() * len(positions))


def _sampled_layout(ties: csr_array, progress: Callable[[float], object]) -> Floats:
    rng, count = np.random.default_rng(0), len(ties.indptr) - 1
    positions = rng.normal(size=(count, 2))
    ends = (ties.indptr.astype(np.int64), ties.indices.astype(np.int64))
    pulls = min(_PULLS_PER_NODE * count, _MAX_PULLS) // _STAGES if ties.nnz else 0
    for stage in range(_STAGES):
        progress(stage / _STAGES)
        _pull_and_push(positions, ends, pulls, 0.6 * (1 - stage / _STAGES), rng)
    return positions


def _within_rim(positions: Floats) -> Floats:
    """Outliers are drawn in, and keep their order."""
    centred = positions - np.median(positions, axis=0)
    distances = np.maximum(np.hypot(*centred.T), 1e-9)[:, np.newaxis]
    rim = np.quantile(distances, 0.96)
    return np.asarray(centred * np.minimum(distances, rim * (1 + 0.08 * np.tanh(distances / rim - 1))) / distances)


def _widest_across(positions: Floats) -> Floats:
    centred = positions - positions.mean(axis=0)
    return np.asarray(centred @ np.linalg.eigh(centred.T @ centred).eigenvectors[:, ::-1])


def fitted(positions: Floats, keep_shape: bool) -> Floats:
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
