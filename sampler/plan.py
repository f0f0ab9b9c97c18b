"""Which moves make up a sweep, and how the constraint is enforced."""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Ints
from sampler.model import Model
from sampler.moves.kinds import ADD_EMPTY, EJECT, M3, RESPLIT, SPLIT, THRESHOLD

UNCONSTRAINED, BY_DRAWING, BY_THRESHOLD = range(3)
ALGORITHMS = ("threshold", "published")

# Beyond this many nodes M3 costs as much as all the node updates and is almost never accepted.
_SMALL = 60


class Plan(NamedTuple):
    """A sweep is `node_updates` Gibbs updates in node order, then the next row of `other_moves`.

    A move that changes K stands for itself or its reverse, with equal chances.
    """

    enforcement: int
    node_updates: int
    other_moves: Ints

    @property
    def sweep_length(self) -> int:
        return self.node_updates + int(self.other_moves.shape[1])


def make_plan(model: Model, algorithm: str) -> Plan:
    node_count, published = len(model.loops), algorithm == "published"
    enforcement = UNCONSTRAINED if model.inside_sign == 0 else BY_DRAWING if published else BY_THRESHOLD
    if model.min_clusters == model.max_clusters:
        rows = [[M3]] if published else [[M3]] * (2 if node_count <= _SMALL else 7) + [[RESPLIT]]
    elif published:
        rows = [[M3, EJECT, ADD_EMPTY]]
    elif node_count <= _SMALL:
        rows = [[M3, EJECT, SPLIT, ADD_EMPTY]]
    else:
        rows = [[SPLIT, other] for other in (EJECT, ADD_EMPTY) * 3 + (M3, ADD_EMPTY)]
    if enforcement == BY_THRESHOLD:
        rows = [[*row, THRESHOLD] for row in rows]
    return Plan(enforcement, node_count, np.array(rows, dtype=np.int64))
