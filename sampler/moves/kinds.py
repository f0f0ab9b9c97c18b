"""The register of moves."""

from numpy.random import Generator

from sampler.compiled import kernel
from sampler.model import Model
from sampler.moves.eject import absorb, eject
from sampler.moves.empty import add_empty, remove_empty
from sampler.moves.m3 import m3
from sampler.moves.resplit import resplit
from sampler.moves.split import merge, split
from sampler.state import State

MOVE_NAMES = ("gibbs", "threshold", "m3", "eject", "absorb", "add_empty", "remove_empty", "split", "merge", "resplit")
GIBBS, THRESHOLD, M3, EJECT, ABSORB, ADD_EMPTY, REMOVE_EMPTY, SPLIT, MERGE, RESPLIT = range(len(MOVE_NAMES))
REVERSE = (GIBBS, THRESHOLD, M3, ABSORB, EJECT, REMOVE_EMPTY, ADD_EMPTY, MERGE, SPLIT, RESPLIT)
RAISING_K = (EJECT, ADD_EMPTY, SPLIT)
LOWERING_K = tuple(REVERSE[kind] for kind in RAISING_K)


@kernel
def propose(state: State, model: Model, rng: Generator, floor: float) -> float:
    """Make the cluster move that `state.last.kind` names."""
    kind = state.last.kind
    if kind == M3:
        return m3(state, model, rng, floor)
    if kind == EJECT:
        return eject(state, model, rng, floor)
    if kind == ABSORB:
        return absorb(state, model, rng, floor)
    if kind == ADD_EMPTY:
        return add_empty(state, model, rng, floor)
    if kind == REMOVE_EMPTY:
        return remove_empty(state, model, rng, floor)
    if kind == SPLIT:
        return split(state, model, rng, floor)
    if kind == MERGE:
        return merge(state, model, rng, floor)
    if kind == RESPLIT:
        return resplit(state, model, rng, floor)
    raise AssertionError("a kind of move has no branch in propose")
