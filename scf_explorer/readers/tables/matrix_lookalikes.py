"""Edge lists that have the outline of a matrix, as a short or a wide one can."""

from itertools import combinations, permutations

import numpy as np

from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.vocabulary import WEIGHT, are_opposite, key_of, names_a_time
from scf_explorer.readers.tables.columns import Column, Pair, columns_of

_WIDEST_LIST = 12


def lists_edges(rows: Grid, header: list[str], has_row_labels: bool) -> bool:
    """Whether the header or the cells rule a matrix out."""
    columns = columns_of(rows, header)
    has_ends = any(are_opposite(*two) for two in permutations(header[:_WIDEST_LIST], 2))
    has_times = len(header) == rows.width and any(map(names_a_time, header[:2]))
    if has_ends or has_times or any(key_of(name) in WEIGHT - {"n", "w"} for name in header[2:_WIDEST_LIST]):
        return any(map(_are_like_ends, _first_pairs(columns)))
    first, second = columns[:2]
    is_second_text = len(second.sample) > 1 and not len(second.numbers) and len(set(second.sample)) > 2
    are_times = has_row_labels and first.is_numeric and not first.is_whole
    return is_second_text or (are_times and any(map(_are_like_ends, _first_pairs(columns))))


def could_list_edges(rows: Grid) -> bool:
    """Whether a small square of numbers with no labels has two columns like ends, and nothing of a matrix about it."""
    if not 3 <= len(rows) == rows.width <= _WIDEST_LIST:
        return False
    columns = columns_of(rows, [])
    values = np.array([column.head for column in columns])
    diagonal = np.nan_to_num(values.diagonal())
    if len(set(diagonal.tolist())) == 1 or np.allclose(values, values.T, equal_nan=True):
        return False
    return any(map(_are_like_ends, _first_pairs(columns)))


def _first_pairs(columns: list[Column]) -> list[Pair]:
    return [Pair(*two) for two in combinations(columns[:4], 2)]


def _are_like_ends(pair: Pair) -> bool:
    ends = pair.source, pair.target
    are_names = all(end.is_whole or not len(end.numbers) for end in ends)
    return are_names and pair.variety > 2 and pair.shared > 0 and 10 * pair.loops < len(pair.source.body)
