"""The register of moves. A move's *kind* is its place in `MOVE_NAMES`."""

from collections.abc import Callable
from typing import NamedTuple

from numpy.random import Generator

from sampler.jit.dispatch import by_index
from sampler.model.model import Model
from sampler.moves.eject import absorb, eject
from sampler.moves.empty import add_empty, add_vacancy, remove_empty, remove_vacancy
from sampler.moves.jump import jump
from sampler.moves.m3 import m3
from sampler.moves.proposal import Proposal
from sampler.moves.resplit import resplit
from sampler.moves.split import merge, split
from sampler.state.state import State

Propose = Callable[[State, Model, Generator, float], Proposal]


class ClusterMove(NamedTuple):
    propose: Propose
    """Its name is the move's, in JSON and saved runs."""
    reverse: Propose
    added_clusters: int


CLUSTER_MOVES = (
    ClusterMove(m3, m3, 0),
    ClusterMove(eject, absorb, +1),
    ClusterMove(absorb, eject, -1),
    ClusterMove(add_empty, remove_empty, +1),
    ClusterMove(remove_empty, add_empty, -1),
    ClusterMove(split, merge, +1),
    ClusterMove(merge, split, -1),
    ClusterMove(resplit, resplit, 0),
    ClusterMove(jump, jump, 0),
    ClusterMove(add_vacancy, remove_vacancy, +1),
    ClusterMove(remove_vacancy, add_vacancy, -1),
)

GIBBS, THRESHOLD, NEIGHBOUR, PRIORS, UNKNOWN_COUNTS, FIRST_CLUSTER_MOVE = range(6)
MOVE_NAMES = (
    "gibbs",
    "threshold",
    "neighbour",
    "priors",
    "unknown",
    *(move.propose.__name__ for move in CLUSTER_MOVES),
)
JUMP = MOVE_NAMES.index("jump")
REVERSE = (*range(FIRST_CLUSTER_MOVE), *(MOVE_NAMES.index(move.reverse.__name__) for move in CLUSTER_MOVES))
ADDED_CLUSTERS = (*[0] * FIRST_CLUSTER_MOVE, *(move.added_clusters for move in CLUSTER_MOVES))

propose = by_index([move.propose for move in CLUSTER_MOVES])
"""Takes a place in `CLUSTER_MOVES`, and then the move's own arguments."""
