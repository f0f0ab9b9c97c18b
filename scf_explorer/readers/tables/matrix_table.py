"""Adjacency matrices in tables: with or without labels, whole or one triangle."""

from dataclasses import replace

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, Indices, numbered
from scf_explorer.readers.core.grid import BLANK, Grid
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import MARKS, TOTAL, key_of
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.rules.matrices import matrix_draft, two_mode_ids
from scf_explorer.readers.tables.matrix_layout import Layout, column_labels, loose_label, triangle_of


def read_matrix(grid: Grid, layout: Layout, options: ReadOptions, limits: Limits) -> Draft:
    rows = grid.rows_from(int(layout.has_header))
    if not len(rows):
        raise InputError("the matrix has no rows")
    values = rows.columns_from(int(layout.has_row_labels))
    row_names = rows.texts(rows.column(0)) if layout.has_row_labels else None
    names = None
    if layout.has_header:
        names = column_labels(grid) if layout.has_row_labels else grid.row(0)
    if row_names and "" in row_names:
        raise line_error(rows.lines[row_names.index("")], "this row of the matrix has no label")
    if names is not None and ("" in names or not names):
        raise line_error(grid.lines[0], "a column of the matrix has no label")

    where = {(True, True): "", (True, False): " for its rows", (False, True): " for its columns"}
    lacking = where.get((layout.has_header, layout.has_row_labels), " at all")
    notes = [f"Read as a matrix{f', with no labels{lacking}' if lacking else ''}."]
    limits.check("values", len(rows) * max(values.width, len(names or ())))
    cells = _cells(values, names, row_names, notes)
    lines = np.resize(rows.lines, len(cells))
    if names and len(names) > 1 and key_of(names[-1]) in TOTAL and _last_is_sum(values, cells):
        if row_names and len(row_names) > 1 and row_names[-1] == names[-1]:
            cells, row_names = cells[:-1], row_names[:-1]
        notes.append(f"Skipped the sums under {shown(names[-1])}.")
        cells, names = cells[:, :-1], names[:-1]

    height, width = cells.shape
    if names and row_names:
        ids, cells = _matched(cells, row_names, names, lines, notes, limits)
    elif height == width:
        ids = names or row_names or numbered(height)
    else:
        plain = two_mode_ids(height, width)
        ids = (row_names or plain[:height]) + (names or plain[height:])
    draft = matrix_draft(_numbers(values, cells, lines, len(ids) == len(cells), options), ids, options, limits)
    draft.notes[:0] = notes
    return draft


def _cells(values: Grid, names: list[str] | None, row_names: list[str] | None, notes: list[str]) -> Indices:
    """Every cell in its place, with blanks where a triangle leaves cells out."""
    height = len(values)
    triangle = triangle_of(values) if height > 1 else None
    width = len(names) if names else values.width
    if triangle and not names:
        width = height
    if len(wide := np.flatnonzero(values.lengths > width)):
        cause = f"this row has {values.lengths[wide[0]]} values, and the matrix has {counted(width, 'column')}"
        raise line_error(values.lines[wide[0]], cause)
    cells = np.zeros((height, width), np.int32)
    rows, columns, contents = values.entries()
    if triangle == "upper" and width == height:
        columns = columns + (width - values.lengths)[rows]
    cells[rows, columns] = contents
    short = np.flatnonzero(values.widths < width)
    if len(short) and not triangle and (values.separator == " " or (contents.all() and 4 * len(short) <= height)):
        cause = f"this row has {values.widths[short[0]]} values, and the matrix has {counted(width, 'column')}"
        raise line_error(values.lines[short[0]], cause)
    if triangle and not names and not row_names and len(set(cells.diagonal().tolist())) > 1:
        notes.append("The triangle was taken to leave out its diagonal, as the values along it differ.")
        cells = np.pad(cells, ((1, 0), (0, 1)) if triangle == "lower" else ((0, 1), (1, 0)))
    elif triangle and not names and not row_names:
        notes.append("The triangle was taken to include its diagonal, as the values along it are equal.")
    return cells


def _last_is_sum(values: Grid, cells: Indices) -> bool:
    numbers = np.array([[parse_number(text) for text in values.texts(row)] for row in cells[:20]], float)
    return np.allclose(np.nansum(numbers[:, :-1], axis=1), np.nan_to_num(numbers[:, -1]), rtol=0.02)


def _matched(
    cells: Indices, rows: list[str], columns: list[str], lines: Indices, notes: list[str], limits: Limits
) -> tuple[list[str], Indices]:
    """The node ids and the cells with columns in the order of the rows, if they name the same nodes."""
    if rows == columns:
        return rows, cells
    for names in (rows, columns):
        seen: set[str] = set()
        for place, name in enumerate(names):
            if name in seen:
                line = lines[place] if names is rows else lines[0] - 1
                raise line_error(line, f"the label {shown(name)} is used twice, so rows and columns cannot be matched")
            seen.add(name)
    if set(rows) != set(columns) and len(rows) == len(columns):
        spelling = {loose_label(name): name for name in rows}
        respelled = [spelling.get(loose_label(name), name) for name in columns]
        if set(respelled) == set(rows):
            notes.append("Rows and columns were matched although their labels are spelled differently.")
            columns = respelled
    fewer, more = sorted((set(rows), set(columns)), key=len)
    # A triangle without its diagonal has no row for one node, and no column for another.
    is_lower, is_upper = (len(rows) > 1 and a[:-1] == b[1:] for a, b in ((rows, columns), (columns, rows)))
    is_triangle = (is_lower and not np.triu(cells, 1).any()) or (is_upper and not np.tril(cells, -1).any())
    if not is_triangle and (not fewer <= more or (fewer != more and all(map(str.isdecimal, fewer)))):
        return rows + columns, cells
    ids = list(dict.fromkeys(columns + rows if is_lower and is_triangle else rows + columns))
    if fewer < more:
        notes.append(f"Warning: only a row or only a column was found for {some(sorted(more - fewer))}.")
    limits.check("values", len(ids) ** 2)
    place_of = {name: place for place, name in enumerate(ids)}
    square = np.zeros((len(ids), len(ids)), np.int32)
    square[np.ix_([place_of[name] for name in rows], [place_of[name] for name in columns])] = cells
    return ids, square


def _numbers(values: Grid, cells: Indices, lines: Indices, is_square: bool, options: ReadOptions) -> Floats:
    marks = [code for code, word in enumerate(values.words) if word.lower() in MARKS]
    if is_square:
        # On the diagonal a cross means "does not apply".
        np.fill_diagonal(cells, np.where(np.isin(cells.diagonal(), marks), BLANK, cells.diagonal()))
    values = replace(values, words=["1" if word.lower() in MARKS else word for word in values.words])
    all_lines = np.broadcast_to(np.resize(lines, len(cells))[:, None], cells.shape)
    return values.numbers(cells, all_lines, options.decimal, "value")
