"""List the blocks, so that a sum over all of them need not visit each of K².

With many clusters nearly every block between two of them has a weight of 0, 1 or 2, and sizes repeat, so a few
thousand rows stand for millions of blocks.
"""

import math
from typing import NamedTuple

from sampler.jit.compiled import inlined, kernel
from sampler.state.blocks import (
    Block,
    block_at,
    block_inside,
    first_column,
    is_set_apart,
    store_block,
    stored_block,
    unmarked_block,
)
from sampler.state.counts import has_many_clusters
from sampler.state.state import BLOCK_WIDTH, LIGHT_WEIGHTS, State

BETWEEN = -1


class Entry(NamedTuple):
    block: Block
    repeats: float
    cluster: int
    """That which the block is inside, or `BETWEEN`."""


@inlined
def census_entry(state: State, index: int) -> Entry:
    row = state.census.rows[index]
    return Entry(stored_block(row, row[BLOCK_WIDTH + 1] != BETWEEN), row[BLOCK_WIDTH], int(row[BLOCK_WIDTH + 1]))


@inlined
def _enter(state: State, block: Block, count: float, cluster: int) -> None:
    row = state.census.rows[state.census.size.rows]
    store_block(row, block)
    row[BLOCK_WIDTH], row[BLOCK_WIDTH + 1] = count, cluster
    state.census.size.rows += 1


@inlined
def _are_alike(state: State, one: int, two: int) -> bool:
    return bool(state.sizes[one] == state.sizes[two] and state.silent[one] == state.silent[two])


@kernel
def _sort_into_kinds(state: State) -> int:
    """Give each cluster its kind, and return how many of those there are."""
    census, distinct = state.census, 0
    for cluster in range(state.now.cluster_count):
        kind = 0
        while kind < distinct and not _are_alike(state, census.examples[kind], cluster):
            kind += 1
        census.kinds[cluster], census.examples[kind] = kind, cluster
        distinct = max(distinct, kind + 1)
    return distinct


@kernel
def _enter_in_groups(state: State) -> None:
    count, distinct = state.now.cluster_count, _sort_into_kinds(state)
    is_plain = state.graph.marks.is_plain
    kinds, examples, tallies = state.census.kinds, state.census.examples, state.census.tallies
    for row in range(count):
        _enter(state, block_inside(state, row), 1.0, row)
        weights, start = state.weights[row], kinds[row] * distinct
        for column in range(first_column(state, row), count):
            if column != row:
                if weights[column] < LIGHT_WEIGHTS and (is_plain or not is_set_apart(state, row, column)):
                    tallies[(start + kinds[column]) * LIGHT_WEIGHTS + int(weights[column])] += 1
                else:
                    _enter(state, block_at(state, row, column), 1.0, BETWEEN)
    # Only with silent senders does a block have other pairs than the one that runs back.
    is_one_way = state.graph.directed and state.graph.marks.silent_count > 0
    for one in range(distinct):
        for two in range(0 if is_one_way else one, distinct):
            for weight in range(LIGHT_WEIGHTS):
                total = 0
                for cell in (one * distinct + two, one * distinct + two if is_one_way else two * distinct + one):
                    total += tallies[cell * LIGHT_WEIGHTS + weight]
                    tallies[cell * LIGHT_WEIGHTS + weight] = 0
                if total:
                    block = unmarked_block(state, float(weight), examples[one], examples[two])
                    _enter(state, block, float(total), BETWEEN)


@kernel
def take_census(state: State) -> int:
    """Bring the list up to date, and return the number of its entries."""
    size, count = state.census.size, state.now.cluster_count
    if size.cluster_count != count:
        size.rows, size.cluster_count, size.log_values, size.class_rows = 0, count, math.nan, 0
        if has_many_clusters(state):
            _enter_in_groups(state)
        else:
            for row in range(count):
                for column in range(first_column(state, row), count):
                    _enter(state, block_at(state, row, column), 1.0, row if row == column else BETWEEN)
    return size.rows
