"""The exact log posterior along a chain, warm-up included."""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.model import Model
from sampler.partition import Partition
from sampler.snapshot import Snapshot


class Trace(NamedTuple):
    sweeps: Ints
    log_posterior: Floats
    """Unnormalised, with the partition's labellings and the constraint counted."""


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
