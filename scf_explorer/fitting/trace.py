"""The exact log posterior along a chain, warm-up included."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.chain.snapshot import Snapshot
from sampler.model.model import Model, same_choices
from sampler.partition import Partition
from scf_explorer.fitting.result import Result


class Trace(NamedTuple):
    sweeps: Ints
    log_posterior: Floats
    """Unnormalised, with the partition's labellings and the constraint counted.

    The history holds no learned numbers, so each state is scored with those that suit its partition best.
    """


class Tracer:
    """Each point takes a quadrature, so those of the last trace are kept for the next."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._known: dict[bytes, float] = {}

    def trace(self, snapshot: Snapshot) -> Trace:
        keys = [row.tobytes() for row in snapshot.history]
        known = {key: self._known[key] for key in keys if key in self._known}
        for key, row in zip(keys, snapshot.history, strict=True):
            if key not in known:
                known[key] = Partition(self.model, row[:-1], int(row[-1])).score().log_posterior
        self._known = known
        return Trace(np.arange(len(keys)) * snapshot.history_stride, np.array([known[key] for key in keys]))


def comparable(one: Result, two: Result) -> bool:
    """They sample the same posterior, so their traces belong on one scale."""
    return one.network.same_ties(two.network) and same_choices(one.model, two.model)


def levels_shown(traces: Iterable[Trace]) -> tuple[float, float]:
    """The limits of the axis. Once a chain is under way, its climb would flatten everything else."""
    values = np.concatenate([trace.log_posterior[len(trace.sweeps) // 32 :] for trace in traces])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    margin = max(0.06 * float(np.ptp(values)), 1.0)
    return float(values.min()) - margin, float(values.max()) + margin
