"""Draw a network, given a partition and its blocks' densities."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy import sparse

from sampler.arrays import Floats, Ints
from sampler.model.family import tie_family_of
from sampler.model.prior import draw_propensities, sending_groups
from sampler.partition import Partition
from sampler.state.marks import unknown_of

# The family draws a block at a time, which costs about as much as scattering this many events.
_HEAVY_BLOCK = 300
_FEW_CLUSTERS = 16


def _draw_members(clusters: Ints, sizes: Ints, propensities: list[Floats], rng: Generator) -> Ints:
    """A node of each of these clusters, by its propensity, as a place in the order of clusters."""
    ends, sizes = np.cumsum(sizes)[clusters], sizes[clusters]
    # A cluster's propensities add up to its size, but for rounding.
    found = np.searchsorted(np.cumsum(np.concatenate(propensities)), ends - sizes * rng.random(len(clusters)))
    return np.asarray(np.clip(found, ends - sizes, ends - 1))


def _draw_rectangles(partition: Partition, densities: Floats, rng: Generator) -> Iterator[tuple[Ints, Ints, Floats]]:
    """The edges of every block, with an undirected block inside a cluster drawn as a whole square."""
    model, state, family = partition.model, partition.state, tie_family_of(partition.model)
    sizes, order = np.bincount(state.labels), np.argsort(state.labels, kind="stable")
    members = np.split(order, np.cumsum(sizes)[:-1])
    sent = received = draw_propensities(state, model, state.graph.out_degrees, sending_groups(state), rng)
    if model.graph.directed:
        received = draw_propensities(state, model, state.graph.in_degrees, state.labels, rng)
    outward, inward = ([drawn[nodes] for nodes in members] for drawn in (sent, received))
    rows, columns = np.triu_indices(len(sizes), -len(sizes) if model.graph.directed else 0)
    expected = family.event_rate(densities[rows, columns]) * (sizes[rows] * sizes[columns])
    alone = (expected > _HEAVY_BLOCK) | (len(sizes) <= _FEW_CLUSTERS)
    for row, column in zip(rows[alone], columns[alone], strict=True):
        sources, targets, weights = family.draw_edges(densities[row, column], outward[row], inward[column], rng)
        yield members[row][sources], members[column][targets], weights
    events = rng.poisson(expected[~alone])
    sources = _draw_members(np.repeat(rows[~alone], events), sizes, outward, rng)
    targets = _draw_members(np.repeat(columns[~alone], events), sizes, inward, rng)
    yield order[sources], order[targets], np.ones(len(sources))


def draw_network(partition: Partition, densities: Floats, rng: Generator) -> sparse.csr_array:
    """A network without loops or unknown pairs, with each undirected edge once. Empty clusters must come last."""
    model, labels = partition.model, partition.state.labels
    sources, targets, weights = map(np.concatenate, zip(*_draw_rectangles(partition, densities, rng), strict=True))
    kept = sources != targets if model.graph.directed else (labels[sources] != labels[targets]) | (sources < targets)
    kept &= ~unknown_of(model.graph.marks).covers(sources, targets, model.graph.directed)
    drawn = sparse.csr_array((weights[kept], (sources[kept], targets[kept])), shape=(len(labels),) * 2)
    return drawn if tie_family_of(model).COUNTS_EVENTS else drawn.sign()
