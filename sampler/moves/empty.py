"""Change K by one empty cluster. Both Hastings ratios are 1."""

from numpy.random import Generator

from sampler.chance import pick
from sampler.compiled import kernel
from sampler.journal import add_cluster, dissolve
from sampler.model import Model
from sampler.moves import IMPOSSIBLE
from sampler.state import State


@kernel
def add_empty(state: State, model: Model, rng: Generator, floor: float) -> float:
    if state.now.cluster_count >= model.max_clusters:
        return IMPOSSIBLE
    state.last.first = state.last.second = add_cluster(state)
    return 0.0


@kernel
def remove_empty(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Pick a cluster, and remove it if it is empty."""
    cluster = pick(state.now.cluster_count, rng)
    if state.now.cluster_count <= model.min_clusters or state.sizes[cluster] > 0:
        return IMPOSSIBLE
    state.last.first = state.last.second = cluster
    dissolve(state, model, cluster, cluster)
    return 0.0
