"""Which state each side shows at each stop of a recording."""

from collections.abc import Sequence

import numpy as np

from scf_explorer.fitting.past_states import kept_states, opening_states
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import PastState

# Stops times nodes: a large network gets fewer, since each takes longer and more bytes.
_BUDGET, _FEWEST_STOPS = 130_000, 16
_OPENING_SHARE, _LONGEST_OPENING = 0.4, 60

Stop = tuple[PastState, ...]


def _abreast(stretches: Sequence[Sequence[PastState]], most: int) -> list[Stop]:
    """The sides are equally far through their stretches, whatever their lengths. All end on their last states."""
    shares = np.linspace(1, 0, min(max(map(len, stretches)), most))[::-1]
    return [tuple(states[round(share * (len(states) - 1))] for states in stretches) for share in shares]


def _later_states(run: Result) -> list[PastState]:
    kept, now = kept_states(run), run.snapshots[0]
    if run.view.showing == "state" and (now.sweeps, now.position) != (kept[-1].sweeps, 0):
        kept.append(PastState(now.labels, now.cluster_count, now.sweeps, now.position))
    return kept[1:] or kept


def timeline(runs: Sequence[Result]) -> list[Stop]:
    """The start, then the opening if it can be had, and then the rest at an even pace."""
    most = max(_BUDGET // runs[0].network.node_count, _FEWEST_STOPS)
    opening = min(int(_OPENING_SHARE * most), _LONGEST_OPENING)
    stops = _abreast([kept_states(run)[:1] + opening_states(run, opening) for run in runs], opening + 1)
    later = [_later_states(run) for run in runs]
    has_moved = any(states[-1].sweeps or states[-1].position for states in later)
    return stops + _abreast(later, most - len(stops)) if has_moved else stops
