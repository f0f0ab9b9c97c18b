"""The states that a run's first chain passed through, for replaying it."""

import numpy as np

from sampler.chain.chain import Chain
from scf_explorer.fitting.given_labels import start_labels
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import PastState


def kept_states(run: Result) -> list[PastState]:
    """Evenly spaced, from the chain's start."""
    chain = run.snapshots[0]
    return [PastState(row[:-1], int(row[-1]), at * chain.history_stride) for at, row in enumerate(chain.history)]


def _state_of(chain: Chain) -> PastState:
    return PastState(chain.state.labels.copy(), int(chain.state.now.cluster_count), chain.sweeps, chain.position)


def _is_same(one: PastState, other: PastState) -> bool:
    return one.cluster_count == other.cluster_count and np.array_equal(one.labels, other.labels)


def opening_states(run: Result, most: int) -> list[PastState]:
    """Those between the first two kept states, ever further apart, since the clusters mostly form there.

    They are sampled again from the seed. If that does not lead from the one kept state to the other, there are none.
    A chain that began with a search has none either, as it began in its mode.
    """
    settings, kept = run.settings, kept_states(run)
    if run.steered or run.snapshots[0].searched or settings.seed is None or len(kept) < 2:
        return []
    given = start_labels(run.network, settings)
    chain = Chain.start(run.model, settings.algorithm, settings.seed, warmup=settings.warmup, given=given)
    states = [_state_of(chain)]
    for moves in np.unique(np.geomspace(1, kept[1].sweeps * chain.plan.sweep_length, most + 1).round()):
        chain.advance(int(moves) - chain.moves)
        states.append(_state_of(chain))
    return states[1:-1] if _is_same(states[0], kept[0]) and _is_same(states[-1], kept[1]) else []
