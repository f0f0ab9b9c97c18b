"""A list of edges, in the forms that networkx takes."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import cell_text, grid_of
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.question import MOST_ROWS, ChoiceNeeded, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.objects.arrays import read_array
from scf_explorer.readers.objects.frames import read_frame
from scf_explorer.readers.tables.columns import columns_of
from scf_explorer.readers.tables.ends import choose_ends
from scf_explorer.readers.tables.shape_question import shape_question


def read_tuples(given: Iterable[Any], options: ReadOptions) -> Draft:
    # A set of names is in another order in every process, and a seed must give the same chain.
    edges = sorted(given, key=repr) if isinstance(given, set | frozenset) else list(given)
    if not edges:
        raise InputError("the list of edges is empty")
    if _is_matrix(edges, options):
        return read_array(np.array(edges), options)
    if _is_table(edges, options):
        import pandas as pd

        return read_frame(pd.DataFrame(edges), replace(options, shape=options.shape or "edges"))
    has_keys = _has_keys(edges)
    builder = GraphBuilder(options, LOCAL, place="edge")
    for number, edge in enumerate(edges, 1):
        builder.add_edge(*_parts(edge[:2] if has_keys else edge, number), number)
    draft = builder.draft(None)
    draft.counts_repeats = has_keys
    if has_keys:
        draft.notes.append("Warning: the third values count each pair's edges from 0, so they are keys and no weights.")
    draft.own_nodes = list(builder.numbers)
    return draft


def _is_matrix(rows: list[Any], options: ReadOptions) -> bool:
    """A nested list of numbers may be one too."""
    if any(isinstance(row, np.ndarray) and row.ndim != 1 for row in rows):
        raise InputError("each array in a list of edges must have one dimension")
    kinds = (list, np.ndarray, tuple) if options.shape == "matrix" else (list, np.ndarray)
    if options.shape == "edges" or not all(isinstance(row, kinds) and len(row) == len(rows[0]) for row in rows):
        return False
    width = len(rows[0])
    if (width < 4 and width != len(rows) and not options.shape) or not all(_are_numbers(row) for row in rows):
        return False
    if options.shape is None and width < 4:
        shown_rows = [row_of(f"row {number}", row) for number, row in enumerate(rows[:MOST_ROWS], 1)]
        raise shape_question("these lists may be the rows of a matrix, or edges", ["matrix", "edges"], rows=shown_rows)
    return True


def _is_table(rows: list[Any], options: ReadOptions) -> bool:
    """Records, or rows whose ends are not their first two values, are read as a data frame is."""
    if all(isinstance(row, Mapping) for row in rows):
        return True
    if not all(isinstance(row, tuple | list) and all(isinstance(cell, str | Real) for cell in row) for row in rows):
        return False
    if options.source_column or options.target_column or min(map(len, rows)) > 3:
        return True
    if set(map(len, rows)) != {3}:
        return False
    try:
        grid = grid_of((list(map(cell_text, row)) for row in rows), LOCAL)
        return len(grid) > 0 and choose_ends(columns_of(grid, []), options, []).places != (0, 1)
    except ChoiceNeeded:
        return True


def _has_keys(edges: list[Any]) -> bool:
    """A multigraph lists its edges as (source, target, key)."""
    seen: Counter[str] = Counter()
    for edge in edges:
        if not isinstance(edge, tuple) or len(edge) != 3 or type(edge[2]) is not int or edge[2] != seen[repr(edge[:2])]:
            return False
        seen[repr(edge[:2])] += 1
    return True


def _are_numbers(row: Any) -> bool:
    return all(isinstance(cell, Real | np.bool_) for cell in row)


def _parts(edge: Any, number: int) -> tuple[Hashable, Hashable, Mapping[str, Any]]:
    if isinstance(edge, set | frozenset) and len(edge) == 2:
        edge = sorted(edge, key=repr)
    parts = list(edge) if isinstance(edge, tuple | list | np.ndarray) else []
    # The third of four is a multigraph's key.
    if len(parts) not in (2, 3) and not (len(parts) == 4 and isinstance(parts[3], Mapping)):
        raise InputError(f"edge {number}: {shown(edge)} is not (source, target), with or without a weight or a dict")
    for end in parts[:2]:
        try:
            hash(end)
        except TypeError:
            raise InputError(f"edge {number}: a {type(end).__name__} cannot be a node") from None
        if end is None or end != end:
            raise InputError(f"edge {number}: an end is missing")
    rest = parts[-1] if len(parts) > 2 else {}
    return parts[0], parts[1], rest if isinstance(rest, Mapping) else {"weight": rest}
