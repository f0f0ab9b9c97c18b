"""Immutable copies of a chain: all that is needed to summarise it, save it or go on from it."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.chain.tally import Tally, blank_tally, thinning
from sampler.chain.warmup import Warmup
from sampler.state.jumps import Jumps


@dataclass(frozen=True, eq=False)
class _ReadOnly:
    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False


@dataclass(frozen=True, eq=False)
class Summary(_ReadOnly):
    """The filled part of a `Tally`, which describes the fields. `slots` place `partitions` in it."""

    states: int
    k_counts: Ints
    nonempty_counts: Ints
    memberships: sparse.csr_array
    """c[i, k]: the states in which node i had label k, after relabelling."""
    series: Floats
    samples: Labels
    slots: Ints
    partitions: Labels
    fingerprints: Ints
    visits: Ints
    claims: Ints

    @classmethod
    def of(cls, tally: Tally) -> "Summary":
        states, slots = int(tally.size.states), np.flatnonzero(tally.visits)
        held = tally.member_counts > 0
        rows = (tally.member_counts[held], tally.member_labels[held], np.append(0, held.sum(axis=1).cumsum()))
        memberships = sparse.csr_array(rows, shape=(len(held), int(tally.size.labels)))
        memberships.sort_indices()
        return cls(
            states=states,
            k_counts=np.trim_zeros(tally.k_counts, "b").copy(),
            nonempty_counts=np.trim_zeros(tally.nonempty_counts, "b").copy(),
            memberships=memberships,
            series=tally.series[: thinning(states, len(tally.series))[1]].copy(),
            samples=tally.samples[: thinning(states, len(tally.samples))[1]].copy(),
            slots=slots,
            partitions=tally.partitions[slots],
            fingerprints=tally.fingerprints[slots],
            visits=tally.visits[slots],
            claims=tally.claims[slots],
        )

    def tally(self, capacity: int) -> Tally:
        """A tally that goes on from here."""
        node_count, labels = self.memberships.shape
        lengths = np.diff(self.memberships.indptr)
        tally = blank_tally(node_count, max(capacity, len(self.k_counts)), int(lengths.max()))
        tally.size.states, tally.size.labels = self.states, labels
        held = np.arange(tally.member_counts.shape[1]) < lengths[:, np.newaxis]
        tally.member_labels[held], tally.member_counts[held] = self.memberships.indices, self.memberships.data
        for name in ("k_counts", "nonempty_counts", "series", "samples"):
            getattr(tally, name)[: len(getattr(self, name))] = getattr(self, name)
        for name in ("partitions", "fingerprints", "visits", "claims"):
            getattr(tally, name)[self.slots] = getattr(self, name)
        return tally


@dataclass(frozen=True, eq=False)
class Snapshot(_ReadOnly):
    labels: Labels
    cluster_count: int
    threshold: float
    numbers: Floats | None
    """Where the model `has_numbers`, `State.numbers`; None until the chain has been given some."""
    counts: Floats | None
    """Those of the unknown pairs, on the same terms, where the model `draws_counts`."""
    jumps: Jumps | None
    """Those that the search found, of which there may be none; None if there was no search."""
    sweeps: int
    position: int
    """Moves made of the unfinished sweep."""
    random_state: dict[str, Any]
    move_counts: Ints
    warmup: Warmup
    history: Labels
    history_stride: int
    window: Summary
    previous_window: Summary | None
    """Kept during warm-up only, to speak for a window that has just begun."""

    @property
    def searched(self) -> bool:
        return self.jumps is not None

    @property
    def warming_up(self) -> bool:
        return not self.warmup.ended or self.window.states == 0

    @property
    def summary(self) -> Summary:
        """The states after warm-up or, until there are any, the latest ones."""
        previous = self.previous_window
        if previous is not None and self.warming_up and previous.states > self.window.states:
            return previous
        return self.window
