"""Which moves make up a sweep, and how the constraint is enforced."""

import math
from typing import NamedTuple

import numpy as np

from sampler.arrays import Ints
from sampler.enforcement.judge import BY_DRAWING, BY_THRESHOLD, UNCONSTRAINED
from sampler.model.constraint import is_constrained
from sampler.model.learned_numbers import has_numbers
from sampler.model.model import UNCAPPED, Model
from sampler.model.unknown_counts import draws_counts
from sampler.moves.register import MOVE_NAMES
from sampler.state.jumps import NO_JUMPS, Jumps
from sampler.state.state import FEW_CLUSTERS

ALGORITHMS = ("threshold", "published")

# Beyond this many nodes M3 costs as much as all the node updates and is almost never accepted.
_MOST_NODES_FOR_EVERY_MOVE = 60
# A sweep tries more jumps where more are known.
_JUMPS_KNOWN_EACH, _MOST_JUMPS = 60, 10
# To keep the threshold suits a slight change, and costs a third as much. A great one needs a new threshold.
_KEEPING = 0.6


class Plan(NamedTuple):
    """A sweep is `node_updates` Gibbs updates in node order, then the next row of `other_moves`.

    A move that changes K stands for itself or its reverse, with equal chances.
    """

    enforcement: int
    node_updates: int
    other_moves: Ints
    few_clusters: int = FEW_CLUSTERS
    chance_of_keeping: float = 0.0
    """That a cluster move leaves the threshold where it is, and draws no new one."""

    @property
    def sweep_length(self) -> int:
        return self.node_updates + int(self.other_moves.shape[1])


def _cluster_moves(model: Model, published: bool) -> list[list[str]]:
    is_small = model.graph.node_count <= _MOST_NODES_FOR_EVERY_MOVE
    if model.prior.min_clusters == model.prior.max_clusters:
        return [["m3"]] if published else [["m3"]] * (2 if is_small else 7) + [["resplit"]]
    if published:
        return [["m3", "eject", "add_empty"]]
    if is_small:
        return [["m3", "eject", "split", "add_vacancy"]]
    return [[other, *["add_vacancy"] * 4] for other in ("split", "eject", "split", "m3", "split", "split")]


def make_plan(model: Model, algorithm: str, jumps: Jumps | None = None) -> Plan:
    """A chain that began with a search has `jumps`."""
    published, known = algorithm == "published", len((jumps or NO_JUMPS).weights)
    enforcement = UNCONSTRAINED if not is_constrained(model) else BY_DRAWING if published else BY_THRESHOLD
    extra = ["jump"] * min(math.ceil(known / _JUMPS_KNOWN_EACH), _MOST_JUMPS) + ["priors"] * has_numbers(model)
    extra += ["unknown"] * draws_counts(model) + ["threshold"] * (enforcement == BY_THRESHOLD)
    rows = [[MOVE_NAMES.index(name) for name in row + extra] for row in _cluster_moves(model, published)]
    few_clusters, keeping = (UNCAPPED, 0.0) if published else (FEW_CLUSTERS, _KEEPING)
    return Plan(enforcement, model.graph.node_count, np.array(rows, np.int64), few_clusters, keeping)
