"""Which moves make up a sweep, and how the constraint is enforced."""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Ints
from sampler.enforcement.judge import BY_DRAWING, BY_THRESHOLD, UNCONSTRAINED
from sampler.model.constraint import is_constrained
from sampler.model.model import UNCAPPED, Model
from sampler.moves.register import MOVE_NAMES
from sampler.state.jumps import Jumps
from sampler.state.state import FEW_CLUSTERS

ALGORITHMS = ("threshold", "published")

# Beyond this many nodes M3 costs as much as all the node updates and is almost never accepted.
_SMALL = 60
# A sweep tries more jumps where more are known.
_FEWEST_JUMPS, _JUMPS_KNOWN_EACH, _MOST_JUMPS = 1, 60, 10


class Plan(NamedTuple):
    """A sweep is `node_updates` Gibbs updates in node order, then the next row of `other_moves`.

    A move that changes K stands for itself or its reverse, with equal chances.
    """

    enforcement: int
    node_updates: int
    other_moves: Ints
    few_clusters: int = FEW_CLUSTERS

    @property
    def sweep_length(self) -> int:
        return self.node_updates + int(self.other_moves.shape[1])


def make_plan(model: Model, algorithm: str, jumps: Jumps | None = None) -> Plan:
    node_count, published = model.graph.node_count, algorithm == "published"
    enforcement = UNCONSTRAINED if not is_constrained(model) else BY_DRAWING if published else BY_THRESHOLD
    if model.prior.min_clusters == model.prior.max_clusters:
        rows = [["m3"]] if published else [["m3"]] * (2 if node_count <= _SMALL else 7) + [["resplit"]]
    elif published:
        rows = [["m3", "eject", "add_empty"]]
    elif node_count <= _SMALL:
        rows = [["m3", "eject", "split", "add_empty"]]
    else:
        rows = [["split", other] for other in ("eject", "add_empty") * 3 + ("m3", "add_empty")]
    if jumps and len(jumps.weights):
        rows = [
            row + ["jump"] * min(_FEWEST_JUMPS + len(jumps.weights) // _JUMPS_KNOWN_EACH, _MOST_JUMPS) for row in rows
        ]
    if model.prior.learned:
        rows = [[*row, "priors"] for row in rows]
    if enforcement == BY_THRESHOLD:
        rows = [[*row, "threshold"] for row in rows]
    moves = np.array([[MOVE_NAMES.index(name) for name in row] for row in rows], np.int64)
    # The released sampler has no neighbour move, and its saved runs must go on as they did.
    as_released = strategy == SIMPLE and not model.prior.learned
    return Plan(enforcement, node_count, moves, few_clusters=UNCAPPED if as_released else FEW_CLUSTERS)
