"""Matrices of NumPy and SciPy."""

from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft, numbered
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.question import MOST_ROWS, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.objects.frames import read_frame
from scf_explorer.readers.rules.matrices import matrix_draft
from scf_explorer.readers.rules.unknown import means_unknown
from scf_explorer.readers.tables.shape_question import shape_question


def _entries_draft(shape: tuple[int, ...], ids: list[str], places: tuple[Any, ...], values: Any) -> Draft:
    row_count = None if shape[0] == shape[1] else shape[0]
    return Draft(
        ids, places[0], places[1] + (row_count or 0), values.astype(np.float64), is_matrix=True, row_count=row_count
    )


def _dense_draft(dense: Any, ids: list[str]) -> Draft:
    """It makes no copy of the whole."""
    LOCAL.check("edges", int(np.count_nonzero(dense)) // 2)
    places = np.nonzero(dense)
    return _entries_draft(dense.shape, ids, places, dense[places])


def read_array(array: Any, options: ReadOptions) -> Draft:
    if array.ndim != 2:
        raise InputError(f"a matrix has 2 dimensions, and this array has {array.ndim}")
    rows, columns = array.shape
    if isinstance(array, np.ndarray):
        if options.shape is None and options.two_mode is None and columns in (2, 3) and rows != columns:
            first = [row_of(f"row {number}", row) for number, row in enumerate(array[:MOST_ROWS].tolist())]
            raise shape_question(f"a {rows} by {columns} array may list edges", ["edges", "matrix"], rows=first)
        if options.shape in ("edges", "nominations"):
            import pandas as pd

            return read_frame(pd.DataFrame(array), options)
    if array.dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {array.dtype}")
    count = rows if rows == columns else rows + columns
    LOCAL.check("nodes", count)
    ids = numbered(count, 0)
    if isinstance(array, np.ndarray):
        dense = np.asarray(np.ma.filled(array.astype(float), np.nan) if np.ma.isMA(array) else array)
        has_gaps = dense.dtype.kind == "f" and np.isnan(dense).any()
        draft = matrix_draft(dense.astype(np.float64), ids, options, LOCAL) if has_gaps else _dense_draft(dense, ids)
    else:
        entries = array.tocoo()
        draft = _entries_draft(array.shape, ids, (entries.row, entries.col), entries.data)
        # Its unlisted entries are zeros.
        draft.has_unknown = means_unknown(options, has_zeros=True)
    if rows != columns or options.two_mode != "bipartite":
        draft.own_nodes = list(range(count))
    return draft
