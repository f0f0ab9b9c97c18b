"""Choose each chain's start."""

import math

import numpy as np
from numpy.random import Generator

from sampler.arrays import Labels
from sampler.model.constraint import lies_above
from sampler.model.model import Model
from sampler.search.louvain import louvain
from sampler.state.graph import symmetric_adjacency
from sampler.state.labels import compact, indicator

# Up to here a chain finds its way from anywhere at once, and the search is worth watching.
SMALL_NETWORK = 100
# Up to here one chain in four starts at random, as a check on the heuristic.
_MEDIUM = 2000
_RESOLUTIONS = (1.0, 0.8, 1.6, 1.25)


def random_start(model: Model, rng: Generator, most: int = 8) -> tuple[Labels, int]:
    count = min(max(int(rng.integers(2, most + 1)), model.prior.min_clusters), model.prior.max_clusters)
    return rng.integers(count, size=model.graph.node_count, dtype=np.int32), count


def choose_start(model: Model, algorithm: str, index: int, rng: Generator) -> tuple[Labels, int]:
    """The labels and K of the index-th chain; successive chains get different kinds of start."""
    node_count, turn = model.graph.node_count, index % len(_RESOLUTIONS)
    if algorithm == "published":
        # With more clusters a random partition almost never meets the constraint, so nothing would move.
        return random_start(model, rng, most=3)
    if node_count <= SMALL_NETWORK or lies_above(model, inside=False) or (turn == 3 and node_count <= _MEDIUM):
        return random_start(model, rng)
    most = min(model.prior.max_clusters, max(model.prior.min_clusters, 2 * math.isqrt(node_count)))
    labels = louvain(model.graph, _RESOLUTIONS[turn], most, rng)
    return labels, max(int(labels.max()) + 1, model.prior.min_clusters)


def completed(model: Model, given: Labels) -> Labels:
    """A node with a negative label joins the cluster that it has most weight to, or else the largest."""
    labels, placed = given.copy(), np.flatnonzero(given >= 0)
    labels[placed] = compact(given[placed])
    if len(left_out := np.flatnonzero(given < 0)):
        weights = symmetric_adjacency(model.graph)[left_out][:, placed] @ indicator(labels[placed]).T
        largest = np.bincount(labels[placed]).argmax()
        labels[left_out] = np.where(weights.sum(axis=1) > 0, weights.argmax(axis=1), largest)
    return labels
