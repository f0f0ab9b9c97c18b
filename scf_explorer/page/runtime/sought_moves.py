"""Run a chain on to the next move of a kind that a lesson wants to show."""

from collections.abc import Callable

from sampler.chain.chain import Chain
from sampler.chain.move_record import OUTCOME_NAMES, MoveRecord, inspect_move
from sampler.chain.step import ACCEPTED, REJECTED_BY_CONSTRAINT
from sampler.enforcement.judge import UNCONSTRAINED

# Explaining a move reads every tie, so a large network gets fewer tries.
_MOST_WORK, _MOST_TRIES = 1_000_000, 2000


def _is_long_shot(record: MoveRecord, chain: Chain) -> bool:
    return record.chances is not None and record.chances[record.clusters[1]] < record.chances.max() / 2


def _is_refusal(record: MoveRecord, chain: Chain) -> bool:
    """With no constraint there is none, so that side shows a node that does move."""
    outcome = ACCEPTED if chain.plan.enforcement == UNCONSTRAINED else REJECTED_BY_CONSTRAINT
    return record.kind == "gibbs" and record.outcome == OUTCOME_NAMES[outcome]


SOUGHT: dict[str, Callable[[MoveRecord, Chain], bool]] = {"long shot": _is_long_shot, "refusal": _is_refusal}


def seek(chain: Chain, kind: str) -> MoveRecord:
    """The moves are the chain's own, so its seed still repeats it. If none is found, the last one is returned."""
    for _ in range(min(_MOST_WORK // (len(chain.model.graph.neighbours) + len(chain.state.labels)), _MOST_TRIES) + 1):
        if SOUGHT[kind](record := inspect_move(chain), chain):
            break
    return record
