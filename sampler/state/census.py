"""List the blocks, so that a sum over all of them need not visit each of K².

With many clusters nearly every block between two of them has a weight of 0, 1 or 2, and sizes repeat, so a few
thousand rows stand for millions of blocks.
"""

from typing import NamedTuple

from sampler.jit.compiled import inlined, kernel
from sampler.state.blocks import Block, block_at, block_inside, block_of_sizes, first_column, store_block, stored_block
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


@kernel
def _sort_by_size(state: State) -> int:
    """Give each cluster its place among the distinct sizes, and return how many of those there are."""
    census, distinct = state.census, 0
    for cluster in range(state.now.cluster_count):
        kind = 0
        while kind < distinct and census.distinct_sizes[kind] != state.sizes[cluster]:
            kind += 1
        census.kinds[cluster], census.distinct_sizes[kind] = kind, state.sizes[cluster]
        distinct = max(distinct, kind + 1)
    return distinct


@kernel
def _enter_in_groups(state: State) -> None:
    count, distinct = state.now.cluster_count, _sort_by_size(state)
    kinds, sizes, tallies = state.census.kinds, state.census.distinct_sizes, state.census.tallies
    for row in range(count):
        _enter(state, block_inside(state, row), 1.0, row)
        weights, start = state.weights[row], kinds[row] * distinct
        for column in range(first_column(state, row), count):
            if column != row:
                if weights[column] < LIGHT_WEIGHTS:
                    tallies[(start + kinds[column]) * LIGHT_WEIGHTS + int(weights[column])] += 1
                else:
                    _enter(state, block_at(state, row, column), 1.0, BETWEEN)
    for one in range(distinct):
        for two in range(one, distinct):
            for weight in range(LIGHT_WEIGHTS):
                total = 0
                for cell in (one * distinct + two, two * distinct + one):
                    total += tallies[cell * LIGHT_WEIGHTS + weight]
                    tallies[cell * LIGHT_WEIGHTS + weight] = 0
                if total:
                    _enter(state, block_of_sizes(float(weight), sizes[one], sizes[two]), float(total), BETWEEN)


@kernel
def take_census(state: State) -> int:
    """Bring the list up to date, and return the number of its entries."""
    size, count = state.census.size, state.now.cluster_count
    if size.cluster_count != count:
        size.rows, size.cluster_count = 0, count
        if has_many_clusters(state):
            _enter_in_groups(state)
        else:
            for row in range(count):
                for column in range(first_column(state, row), count):
                    _enter(state, block_at(state, row, column), 1.0, row if row == column else BETWEEN)
    return size.rows
