"""Data frames, which are read as tables are, with their index as the labels of a matrix's rows."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, cell_text, grid_of
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import names_both_ends
from scf_explorer.readers.tables.matrix_layout import loose_label
from scf_explorer.readers.tables.shape import read_grid


def frame_grid(frame: Any, with_index: bool = False) -> Grid:
    """The cells of a data frame as text, under a row of column names."""
    columns = [frame.iloc[:, place] for place in range(frame.shape[1])]
    texts = [
        [cell_text(column.name), *map(cell_text, column.astype(object).where(column.notna(), "").tolist())]
        for column in columns
    ]
    if with_index:
        texts.insert(0, ["", *map(cell_text, frame.index)])
    return grid_of(zip(*texts, strict=True), LOCAL)


def read_frame(frame: Any, options: ReadOptions) -> Draft:
    import pandas as pd

    if frame.empty:
        raise InputError("the data frame is empty")
    if isinstance(frame.index, pd.MultiIndex) and len(frame.columns) < 2:
        frame = frame.reset_index(allow_duplicates=True)
    has_names = not isinstance(frame.columns, pd.RangeIndex)
    is_numeric = all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    has_index = not frame.index.equals(pd.RangeIndex(len(frame)))
    is_square, overlap = _label_match(frame)
    shape = options.shape
    if shape is None and is_square and is_numeric:
        values = frame.to_numpy(dtype=float, na_value=np.nan)
        lists_edges = not has_names and len(frame) < 4 and values.diagonal().any() and values.max() > 1
        shape = "edges" if lists_edges else "matrix"
    is_labelled = pd.api.types.is_string_dtype(frame.index) or (has_index and has_names and overlap > 0.5)
    if shape is None and is_numeric and is_labelled:
        shape = None if names_both_ends(list(map(str, frame.columns))) else "matrix"

    def read(shape: str | None, with_index: bool) -> Draft:
        has_header = has_names or with_index
        grid = frame_grid(frame, with_index).rows_from(int(not has_header))
        return read_grid(
            grid, replace(options, shape=shape, header=has_header, decimal=options.decimal or "point"), LOCAL
        )

    # Marks such as x, or a column of groups, make a labelled matrix no less of one.
    with_index = (shape == "matrix" and (is_square or is_numeric)) or (shape is None and has_index and overlap > 0.5)
    draft = read(shape, with_index)
    if draft.is_matrix and has_index and not with_index and draft.ids[0] == "row 1":
        draft = read("matrix", with_index=True)
    elif draft.is_matrix and has_index and not with_index and len(draft.ids) == len(frame.columns):
        draft.notes.append("Warning: the index and the columns have different labels, and were matched by position.")
    return _with_own_nodes(draft, frame)


def _label_match(frame: Any) -> tuple[bool, float]:
    """Whether the rows and the columns have the same labels, as 7 and "7" are, and the share of rows that do."""
    if len(frame) > 2 * len(frame.columns):
        return False, 0
    rows, columns = ({loose_label(cell_text(label)) for label in axis} for axis in (frame.index, frame.columns))
    return len(frame) == len(frame.columns) and rows == columns, len(rows & columns) / len(rows)


def _with_own_nodes(draft: Draft, frame: Any) -> Draft:
    own: dict[str, Hashable] = {}
    wanted = set(draft.ids)
    columns = [frame.iloc[:, place] for place in range(frame.shape[1]) if not draft.is_matrix]
    for column in [frame.index, frame.columns] * draft.is_matrix + columns:
        for value in column.tolist():
            text = cell_text(value).strip()
            # A weight of 7.0 must not stand in for the node 7.
            if text in wanted and (text not in own or isinstance(own[text], float)):
                own[text] = value
    draft.own_nodes = [own.get(name, name) for name in draft.ids]
    return draft
