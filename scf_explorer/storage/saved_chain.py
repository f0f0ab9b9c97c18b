"""A chain's part of a saved run.

The kernels check no bounds, so whatever they will use as an index or a size is checked here.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Ints, Labels
from sampler.chain.plan import make_plan
from sampler.chain.snapshot import Snapshot, Summary
from sampler.chain.tally import CLUSTERS, FINGERPRINT, LOG_G, LOG_MASS, NONEMPTY, NUMBERS, rows_within_budget, thinning
from sampler.chain.warmup import Warmup
from sampler.enforcement.judge import BY_THRESHOLD
from sampler.model.known import meets_known
from sampler.model.learned_numbers import NUMBER_NAMES, has_numbers, is_in_use, is_mean, is_of_classes, mean_prior
from sampler.model.model import Model
from sampler.model.prior import LOG_SHAPE_RANGE
from sampler.model.unknown_counts import draws_counts
from sampler.moves.register import MOVE_NAMES
from sampler.partition import Partition
from scf_explorer.files.archive import FLOAT64, INT32, INT64, Archive, Fields, require, require_at_most
from scf_explorer.storage.saved_jumps import read_jumps, write_jumps
from scf_explorer.storage.saved_memberships import read_memberships, write_memberships

# The format fixes the capacity of each table, since a chain goes on exactly only with the same thinning.
_HISTORY_ROWS, _SERIES_ROWS, _SLOTS = 128, 4096, 512
_SERIES = {
    "log_mass": LOG_MASS, "log_g": LOG_G, "k": CLUSTERS, "k_nonempty": NONEMPTY, "fingerprint": FINGERPRINT,
}  # fmt: skip
_MOST_SWEEPS, _MOST_MOVES, _MOST_FINGERPRINT = 10**13, 2**60, 2**52 - 1
_MOST_COUNT = 10**14
_FARTHEST_THRESHOLD, _LARGEST_LOG = 1e7, 1e100
# Twenty standard deviations of a learned mean's prior.
_FARTHEST_LOG_MEAN = 40.0


def _numbers_of(model: Model) -> dict[str, int]:
    """The places in `State.numbers` of those that are saved, by name."""
    has = {False: model.prior.learned, True: model.graph.classes.size > 0}
    return {f"log_{name}": number for number, name in enumerate(NUMBER_NAMES) if has[is_of_classes(number)]}


def _write_window(window: Summary, model: Model, folder: str, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    tables: dict[str, NDArray[Any]] = {
        "k_counts": window.k_counts,
        "k_nonempty_counts": window.nonempty_counts,
        "samples": window.samples,
        "visited/slots": window.slots.astype(np.int64),
        "visited/partitions": window.partitions,
        "visited/fingerprints": window.fingerprints,
        "visited/visits": window.visits,
        "visited/claims": window.claims,
    }
    tables |= {f"series/{name}": window.series[:, column] for name, column in _SERIES.items()}
    tables |= {
        f"series/{name}": window.series[:, NUMBERS.start + number] for name, number in _numbers_of(model).items()
    }
    arrays.update({f"{folder}/{name}": table for name, table in tables.items()})
    return {"states": window.states, "sparse_labels": write_memberships(window.memberships, folder, arrays)}


def write_chain(snapshot: Snapshot, model: Model, folder: str, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """Add the chain's arrays to `arrays`, and return its JSON."""
    arrays[f"{folder}/labels"] = snapshot.labels
    if snapshot.counts is not None:
        arrays[f"{folder}/unknown_counts"] = snapshot.counts.astype(np.int64)
    if snapshot.jumps is not None:
        write_jumps(snapshot.jumps, f"{folder}/jumps", arrays)
    arrays[f"{folder}/history/labels"] = snapshot.history[:, :-1]
    arrays[f"{folder}/history/k"] = snapshot.history[:, -1]
    random, warmup, previous = snapshot.random_state, snapshot.warmup, snapshot.previous_window
    numbers = snapshot.numbers
    return {
        "k": snapshot.cluster_count,
        "threshold": None if math.isnan(snapshot.threshold) else snapshot.threshold,
        "numbers": None if numbers is None else {name: float(numbers[at]) for name, at in _numbers_of(model).items()},
        "has_unknown_counts": snapshot.counts is not None,
        "searched": snapshot.searched,
        "sweeps": snapshot.sweeps,
        "moves_into_sweep": snapshot.position,
        "history_stride": snapshot.history_stride,
        "random": {
            "generator": random["bit_generator"],
            # Most readers of JSON would round a number of 128 bits.
            "state": f"{random['state']['state']:032x}",
            "increment": f"{random['state']['inc']:032x}",
            "spare_bits": random["uinteger"] if random["has_uint32"] else None,
        },
        "moves": {
            name: {"proposed": proposed, "accepted": accepted}
            for name, (proposed, accepted) in zip(MOVE_NAMES, snapshot.move_counts.tolist(), strict=True)
        },
        "warmup": {
            "requested": warmup.requested,
            "shortest": warmup.shortest,
            "next_check": warmup.next_check,
            "sweeps_left_out": warmup.window_start,
            "previous_level": warmup.previous_level,
            "ended": bool(warmup.ended),
        },
        "window": _write_window(snapshot.window, model, f"{folder}/window", arrays),
        "previous_window": previous and _write_window(previous, model, f"{folder}/previous_window", arrays),
    }


def _read_random(fields: Fields) -> dict[str, Any]:
    require(fields.get("generator", str) == "PCG64", "its random generator is not PCG64")
    state, increment = (int(fields.get(name, str), 16) for name in ("state", "increment"))
    # An even increment can give one number for ever, and a rejection loop would never end.
    require(0 <= state < 2**128 and 0 < increment < 2**128 and increment % 2, "its random state is invalid")
    spare = None if fields.lacks("spare_bits") else fields.whole("spare_bits", 0, 2**32 - 1)
    return {
        "bit_generator": "PCG64",
        "state": {"state": state, "inc": increment},
        "has_uint32": int(spare is not None),
        "uinteger": spare or 0,
    }


def _read_moves(fields: Fields) -> Ints:
    require(set(fields.values) <= set(MOVE_NAMES), "it counts an unknown move")
    counts = np.zeros((len(MOVE_NAMES), 2), np.int64)
    for name in fields.values:
        proposed = fields.part(name).whole("proposed", 0, _MOST_MOVES)
        counts[MOVE_NAMES.index(name)] = proposed, fields.part(name).whole("accepted", 0, proposed)
    return counts


def _read_warmup(fields: Fields, sweeps: int) -> Warmup:
    known = not fields.lacks("previous_level")
    return Warmup(
        requested=None if fields.lacks("requested") else fields.whole("requested", 0, _MOST_SWEEPS),
        shortest=fields.whole("shortest", 0, _MOST_SWEEPS),
        next_check=fields.whole("next_check", sweeps + 1, 2 * _MOST_SWEEPS),
        window_start=fields.whole("sweeps_left_out", 0, sweeps),
        previous_level=fields.number("previous_level", -_LARGEST_LOG, _LARGEST_LOG) if known else None,
        ended=fields.flag("ended"),
    )


@dataclass(frozen=True)
class ChainReader:
    archive: Archive
    model: Model
    algorithm: str
    most_clusters: int
    """The reader's own limit: a chain takes memory in proportion to K² and to N × K."""

    @property
    def _node_count(self) -> int:
        return self.model.graph.node_count

    def chain(self, fields: Fields, folder: str) -> Snapshot:
        cluster_count = fields.whole("k", self.model.prior.min_clusters, self.model.prior.max_clusters)
        self._require_room(cluster_count)
        labels = self.archive.array(f"{folder}/labels", INT32, (self._node_count,), 0, cluster_count - 1)
        sweeps = fields.whole("sweeps", 0, _MOST_SWEEPS)
        stride, rows = thinning(sweeps + 1, rows_within_budget(self._node_count, _HISTORY_ROWS))
        previous = None if fields.lacks("previous_window") else fields.part("previous_window")
        require(meets_known(self.model.known, labels), "its state breaks its known labels")
        numbers, counts = self._numbers(fields), self._counts(fields, folder)
        searched = not fields.lacks("searched") and fields.flag("searched")
        require(not searched or self.algorithm != "published", "the published algorithm makes no search")
        jumps = read_jumps(self.archive, f"{folder}/jumps", self._node_count) if searched else None
        return Snapshot(
            labels=labels,
            cluster_count=cluster_count,
            threshold=self._threshold(fields, labels, cluster_count, numbers),
            numbers=numbers,
            counts=counts,
            jumps=jumps,
            sweeps=sweeps,
            position=fields.whole("moves_into_sweep", 0, make_plan(self.model, self.algorithm, jumps).sweep_length - 1),
            random_state=_read_random(fields.part("random")),
            move_counts=_read_moves(fields.part("moves")),
            warmup=_read_warmup(fields.part("warmup"), sweeps),
            history=self._history(f"{folder}/history", rows),
            history_stride=fields.whole("history_stride", stride, stride),
            window=self._window(fields.part("window"), f"{folder}/window"),
            previous_window=self._window(previous, f"{folder}/previous_window") if previous else None,
        )

    def _require_room(self, cluster_count: int) -> None:
        require(cluster_count <= self.model.prior.max_clusters, "it has more clusters than its settings allow")
        require_at_most(cluster_count, self.most_clusters, "clusters")

    def _range_of(self, number: int) -> tuple[float, float]:
        if not is_in_use(self.model, number):
            return 0.0, 0.0
        centre = mean_prior(self.model, number)[0]
        return (centre - _FARTHEST_LOG_MEAN, centre + _FARTHEST_LOG_MEAN) if is_mean(number) else LOG_SHAPE_RANGE

    def _numbers(self, fields: Fields) -> Floats | None:
        if fields.lacks("numbers"):
            has_moved = fields.get("sweeps", int) or not fields.lacks("threshold")
            require(not (has_numbers(self.model) and has_moved), "it lacks the numbers of its learned priors")
            return None
        require(has_numbers(self.model), "it has learned numbers, but its priors are not learned")
        part, numbers = fields.part("numbers"), np.zeros(len(NUMBER_NAMES))
        for name, number in _numbers_of(self.model).items():
            numbers[number] = part.number(name, *self._range_of(number))
        return numbers

    def _counts(self, fields: Fields, folder: str) -> Floats | None:
        if fields.lacks("has_unknown_counts") or not fields.flag("has_unknown_counts"):
            require(not (draws_counts(self.model) and fields.get("sweeps", int)), "it lacks its unknown pairs' counts")
            return None
        require(draws_counts(self.model), "it has counts of unknown pairs, but its model draws none")
        shape = (len(self.model.graph.marks.gaps),)
        counts = self.archive.array(f"{folder}/unknown_counts", INT64, shape, 0, _MOST_COUNT).astype(np.float64)
        require(counts.sum() <= _MOST_COUNT, "the counts of its unknown pairs are too large")
        return counts

    def _threshold(self, fields: Fields, labels: Labels, cluster_count: int, numbers: Floats | None) -> float:
        if fields.lacks("threshold"):
            return math.nan
        threshold = fields.number("threshold", -_FARTHEST_THRESHOLD, _FARTHEST_THRESHOLD)
        if make_plan(self.model, self.algorithm).enforcement == BY_THRESHOLD:
            log_g = Partition(self.model, labels, cluster_count, numbers=numbers).log_g(np.array([threshold]))[0]
            require(abs(log_g) < _LARGEST_LOG, "its threshold is impossible for its state")
        return threshold

    def _history(self, folder: str, rows: int) -> Labels:
        counts = self.archive.array(f"{folder}/k", INT32, (rows,), self.model.prior.min_clusters, math.inf)
        self._require_room(int(counts.max()))
        labels = self.archive.array(f"{folder}/labels", INT32, (rows, self._node_count), 0, math.inf)
        require(np.all(labels.max(axis=1) < counts), f"{folder}/labels has a value out of range")
        return np.column_stack([labels, counts])

    def _partitions(self, name: str, rows: int, width: int) -> Labels:
        table = self.archive.array(name, INT32, (rows, self._node_count), 0, width - 1)
        steps = np.diff(np.maximum.accumulate(table, axis=1), axis=1, prepend=np.int32(-1))
        require(np.all(steps <= 1), f"{name} does not number clusters by their first nodes")
        return table

    def _window(self, fields: Fields, folder: str) -> Summary:
        array, node_count = self.archive.array, self._node_count
        states = fields.whole("states", 0, _MOST_SWEEPS)
        k_counts = array(f"{folder}/k_counts", INT64, (None,), 0, states)
        self._require_room(len(k_counts) - 1)
        nonempty_counts = array(f"{folder}/k_nonempty_counts", INT64, (None,), 0, states)
        memberships = read_memberships(self.archive, fields, folder, node_count, states)
        width = memberships.shape[1]
        slot_count = rows_within_budget(node_count, _SLOTS)
        slots = array(f"{folder}/visited/slots", INT64, (None,), 0, slot_count - 1)
        require(np.all(np.diff(slots) > 0) and bool(len(slots)) == bool(states), f"{folder} has wrong slots")
        visits = array(f"{folder}/visited/visits", INT64, slots.shape, 1, states)
        require(
            max(len(nonempty_counts), width + bool(states)) <= len(k_counts)
            and k_counts.sum() == nonempty_counts.sum() == states >= visits.sum()
            and np.all(memberships.sum(axis=1) == states),
            f"the counts in {folder} do not add up",
        )
        series = np.zeros((thinning(states, _SERIES_ROWS)[1], NUMBERS.stop))
        shape = (len(series),)
        for name, column in _SERIES.items():
            series[:, column] = array(f"{folder}/series/{name}", FLOAT64, shape, -_LARGEST_LOG, _LARGEST_LOG)
        for name, number in _numbers_of(self.model).items():
            column = NUMBERS.start + number
            series[:, column] = array(f"{folder}/series/{name}", FLOAT64, shape, *self._range_of(number))
        sample_count = thinning(states, rows_within_budget(node_count, _SERIES_ROWS))[1]
        return Summary(
            states=states,
            k_counts=k_counts,
            nonempty_counts=nonempty_counts,
            memberships=memberships,
            series=series,
            samples=self._partitions(f"{folder}/samples", sample_count, width),
            slots=slots,
            partitions=self._partitions(f"{folder}/visited/partitions", len(slots), width),
            fingerprints=array(f"{folder}/visited/fingerprints", INT64, slots.shape, 0, _MOST_FINGERPRINT),
            visits=visits,
            claims=array(f"{folder}/visited/claims", INT64, slots.shape, 1, states),
        )
