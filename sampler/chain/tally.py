"""The running summaries of a chain, one state a sweep, in memory that does not grow with the run."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats, Ints, Labels
from sampler.enforcement.threshold import present_log_g
from sampler.jit.compiled import kernel
from sampler.jit.numba_internals import wrapped
from sampler.jit.records import blank_record
from sampler.model.known import FREE, known_label, say_of_known
from sampler.model.model import Model
from sampler.model.score import log_sbm
from sampler.numerics.assignment import Assignment, assign
from sampler.state.state import NUMBER_COUNT, State

LOG_MASS, LOG_G, CLUSTERS, NONEMPTY, FINGERPRINT = range(5)
NUMBERS = slice(FINGERPRINT + 1, FINGERPRINT + 1 + NUMBER_COUNT)
_SERIES_ROWS = 4096
_LABEL_BUDGET = 1 << 20
_BUCKET = 8
_FEWEST_SLOTS = 16


class TallySize:
    states: int
    labels: int
    """How many relabelling has used."""


class Tally(NamedTuple):
    size: TallySize
    k_counts: Ints
    nonempty_counts: Ints
    member_labels: Labels
    member_counts: Floats
    """For each node, the labels that it has had after relabelling, and in how many states; unused slots come last."""
    series: Floats
    """Evenly thinned rows of the quantities named above, none of which depends on the labels."""
    samples: Labels
    """Evenly thinned partitions."""
    partitions: Labels
    fingerprints: Ints
    visits: Ints
    """Visits to each of `partitions` since it took its slot: never more than the truth."""
    claims: Ints
    """`visits` plus those of the partitions that it displaced (the Space-Saving algorithm)."""


def rows_within_budget(node_count: int, most: int) -> int:
    """How many partitions to keep: a power of two, fewer for larger networks."""
    return int(np.clip(1 << max(_LABEL_BUDGET // node_count, 1).bit_length() - 1, 32, most))


def blank_tally(node_count: int, capacity: int, labels_held: int = 0) -> Tally:
    slots = rows_within_budget(node_count, 512)
    width = min(capacity, max(_LABEL_BUDGET // node_count, _FEWEST_SLOTS, labels_held))
    fingerprints, visits, claims = np.zeros((3, slots), np.int64)
    return Tally(
        size=blank_record(TallySize),
        k_counts=np.zeros(capacity + 1, np.int64),
        nonempty_counts=np.zeros(capacity + 1, np.int64),
        member_labels=np.zeros((node_count, width), np.int32),
        member_counts=np.zeros((node_count, width)),
        series=np.zeros((_SERIES_ROWS, NUMBERS.stop)),
        samples=np.zeros((rows_within_budget(node_count, _SERIES_ROWS), node_count), np.int32),
        partitions=np.zeros((slots, node_count), np.int32),
        fingerprints=fingerprints,
        visits=visits,
        claims=claims,
    )


def thinning(offered: int, capacity: int) -> tuple[int, int]:
    """The stride of a thinned table that was offered so many rows, and how many it holds."""
    stride = 1 << (max(offered - 1, 0) // capacity).bit_length()
    return stride, -(-offered // stride)


@kernel
def thinned_row(table: NDArray[Any], index: int) -> int:
    """Where the index-th row offered goes, or -1. A full table drops every other row to make room."""
    stride = 1
    while index >= stride * len(table):
        stride *= 2
    if stride > 1 and 2 * index == stride * len(table):
        for row in range(len(table) // 2):
            for column in range(table.shape[1]):
                table[row, column] = table[2 * row, column]
    return index // stride if index % stride == 0 else -1


@kernel
def _name_by_first_member(state: State, names: Ints) -> tuple[int, int]:
    """Number the non-empty clusters in order of appearance; return their count and the partition's hash."""
    for cluster in range(state.now.cluster_count):
        names[cluster] = -1
    nonempty, mixed = 0, 0
    for label in state.labels:
        if names[label] < 0:
            names[label] = nonempty
            nonempty += 1
        mixed = wrapped((mixed + int(names[label]) + 1) * 0x2545F4914F6CDD1D)
        mixed ^= mixed >> 29
    # 52 bits fit a float exactly.
    return nonempty, mixed & ((1 << 52) - 1)


@kernel
def _write_partition(state: State, names: Ints, row: Labels) -> None:
    for node in range(len(row)):
        row[node] = names[state.labels[node]]


@kernel
def _count_visit(state: State, tally: Tally, names: Ints, fingerprint: int) -> None:
    start = fingerprint % (len(tally.visits) // _BUCKET) * _BUCKET
    slot = start
    for candidate in range(start, start + _BUCKET):
        if tally.fingerprints[candidate] == fingerprint:
            slot = candidate
            break
        if tally.claims[candidate] < tally.claims[slot]:
            slot = candidate
    if tally.fingerprints[slot] != fingerprint:
        tally.fingerprints[slot], tally.visits[slot] = fingerprint, 0
        _write_partition(state, names, tally.partitions[slot])
    tally.visits[slot] += 1
    tally.claims[slot] += 1


@kernel
def _count_membership(labels: Labels, counts: Floats, label: int) -> None:
    """A node with no slot to spare gives this label that of its rarest one, count and all."""
    slot = 0
    for candidate in range(len(counts)):
        if counts[candidate] == 0 or labels[candidate] == label:
            slot = candidate
            break
        if (counts[candidate], labels[candidate]) < (counts[slot], labels[slot]):
            slot = candidate
    labels[slot] = label
    counts[slot] += 1


@kernel
def _relabel(state: State, model: Model, tally: Tally, work: Assignment, names: Ints, nonempty: int) -> None:
    """Nobile and Fearnside's rule: take the labels that agree best with all earlier states."""
    labels = tally.size.labels = max(tally.size.labels, nonempty)
    held, counts, profits = tally.member_labels, tally.member_counts, work.profits
    for cluster in range(nonempty):
        for label in range(labels):
            profits[cluster, label] = 0.0
    for node in range(len(state.labels)):
        cluster, say = names[state.labels[node]], 1.0 if known_label(model, node) == FREE else say_of_known(model)
        for slot in range(counts.shape[1]):
            if counts[node, slot] == 0:
                break
            profits[cluster, held[node, slot]] += say * counts[node, slot]
    assign(work, nonempty, labels)
    for node in range(len(state.labels)):
        _count_membership(held[node], counts[node], work.column_of[names[state.labels[node]]])


@kernel
def count_state(state: State, model: Model, tally: Tally, work: Assignment, names: Ints) -> None:
    count = state.now.cluster_count
    nonempty, fingerprint = _name_by_first_member(state, names)
    tally.k_counts[count] += 1
    tally.nonempty_counts[nonempty] += 1
    _count_visit(state, tally, names, fingerprint)
    _relabel(state, model, tally, work, names, nonempty)
    row = thinned_row(tally.samples, tally.size.states)
    if row >= 0:
        _write_partition(state, names, tally.samples[row])
    row = thinned_row(tally.series, tally.size.states)
    if row >= 0:
        log_labellings = math.lgamma(count + 1.0) - math.lgamma(count - nonempty + 1.0)
        series = tally.series[row]
        series[LOG_MASS], series[LOG_G] = log_sbm(state, model) + log_labellings, present_log_g(state, model)
        series[CLUSTERS], series[NONEMPTY], series[FINGERPRINT] = count, nonempty, fingerprint
        for number in range(NUMBER_COUNT):
            series[FINGERPRINT + 1 + number] = state.numbers[number]
    tally.size.states += 1
