"""Decide whether a table is a matrix, and where its labels are."""

import re
from dataclasses import dataclass

import numpy as np

from scf_explorer.readers.core.grid import Grid, is_counting, is_number
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import LABEL, MARKS, NODE_ID, TOTAL, WEIGHT, key_of, names_both_ends
from scf_explorer.readers.tables.matrix_lookalikes import could_list_edges, lists_edges
from scf_explorer.readers.tables.shape_question import shape_question

_SAMPLE = 300


@dataclass(frozen=True)
class Layout:
    has_header: bool
    has_row_labels: bool


def loose_label(label: str) -> str:
    """A label as it survives R and spreadsheets, which turn 7 into X7 or V7 and "Ann Lee" into Ann.Lee."""
    return re.sub(r"^[xv](?=\d)", "", key_of(label)) or label


def column_labels(grid: Grid) -> list[str]:
    """The labels in the first row of a matrix that also labels its rows. The corner cell is optional."""
    first, body = grid.row(0), grid.rows_from(1)
    is_a_row = bool(first[0]) and first[0] not in first[1:] and first[0] in body.texts(body.column(0))
    is_short = bool(first[0]) and 2 * np.count_nonzero(body.lengths > len(first)) > len(body)
    return first if is_a_row or is_short else first[1:]


def find_layout(grid: Grid, options: ReadOptions, is_survey: bool) -> Layout | None:
    """Where the labels are, or None if this is no matrix. `is_survey` says that the header counts choices."""
    forced = options.shape == "matrix"
    first, body = grid.row(0), grid.rows_from(1)
    if not forced and (not len(body) or (len(grid) > 100 * grid.width and grid.width < 4)):
        return None
    labels = body.texts(body.column(0))
    if options.header is not False and _labels_match(grid, labels) and (forced or _holds_numbers(body)):
        return Layout(True, True)
    if not forced and (names_both_ends(first) or not _holds_numbers(body)):
        return None
    has_header = _has_header(grid) if options.header is None else options.header
    rows = body if has_header else grid
    has_labels = _has_row_labels(grid, rows, has_header)
    layout = Layout(has_header, has_labels)
    if forced:
        return layout
    if has_header and (key_of(first[-1]) in WEIGHT or (is_survey and not _is_sparse(rows.columns_from(1)))):
        return None
    if lists_edges(rows, first if has_header else [], has_labels) or not _is_matrix(rows, layout, first):
        return None
    if not has_labels and could_list_edges(rows):
        raise shape_question(
            f"these {len(rows)} rows of numbers may be a matrix or a list of edges", ["matrix", "edges"]
        )
    return layout


def _labels_match(grid: Grid, labels: list[str]) -> bool:
    first = grid.row(0)
    if len(labels) > 2 * len(first) or len(labels) < 2:
        return False
    rows, columns = (set(map(loose_label, names)) - TOTAL for names in (labels, column_labels(grid)))
    if all(map(is_number, first)):
        # Without a corner cell or a word, only the shape tells labels from values.
        is_whole = rows == columns and len(rows) == len(labels) > 2
        return (
            is_whole and grid.rows_from(1).lengths.min() > len(labels) and (len(first) > 3 or len(first) == len(labels))
        )
    if all(map(is_number, labels)):
        return rows == columns and len(rows) == len(labels)
    return len(rows & columns) > max(1, len(rows) / 2)


def _sample_cells(grid: Grid) -> list[str]:
    return [text for place in range(min(len(grid), _SAMPLE)) for text in grid.row(place)[:_SAMPLE]]


def _holds_numbers(body: Grid) -> bool:
    """Nearly all, so that a slip in one cell gives an error and not another shape."""
    cells = _sample_cells(body.columns_from(1))
    words = sum(parse_number(text) is None and text.lower() not in MARKS for text in cells)
    return words <= len(cells) // 9


def _is_sparse(values: Grid) -> bool:
    """Whether the cells are all 0 and 1, or wide and often 0, which no list of edges is."""
    cells = [1.0 if text.lower() in MARKS else parse_number(text) for text in _sample_cells(values) if text]
    known = [value for value in cells if value == value]
    return set(known) <= {0, 1} or (values.width >= 4 and known.count(0) > 0.25 * len(known))


def _has_header(grid: Grid) -> bool:
    first = grid.row(0)
    if any(parse_number(text) is None and text.lower() not in MARKS for text in first[1:]):
        return True
    if not first[0]:
        return len(set(first)) == len(first) > 2 and "0" not in first[2:] and len(grid) > 1 and bool(grid.row(1)[0])
    if is_number(first[0]):
        return is_counting(first) and len(first) == grid.width == len(grid) - 1 > 2
    # A pivot table has a word in its corner, and numbers as its other labels.
    is_pivot = _are_distinct_numbers(first[1:]) and _are_distinct_numbers(grid.texts(grid.column(0)[1:_SAMPLE]))
    return len(first) > 3 and (is_counting(first[1:]) or is_pivot)


def _are_distinct_numbers(labels: list[str]) -> bool:
    return all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels) > 1


def _has_row_labels(grid: Grid, rows: Grid, has_header: bool) -> bool:
    labels = rows.texts(rows.column(0))
    if has_header and (not grid.row(0)[0] or rows.width > grid.lengths[0]):
        return True
    first = labels[:5000]
    if 2 * sum(parse_number(label) is None and label.lower() not in MARKS for label in first) > len(first):
        return True
    corner, *names = grid.row(0)
    if has_header and (key_of(corner) in NODE_ID | LABEL or (not is_number(corner) and _are_distinct_numbers(names))):
        return True
    if len(rows) == rows.width or len(set(labels)) < len(labels):
        return False
    return has_header or (is_counting(labels) and len(rows) == rows.width - 1)


def _is_matrix(rows: Grid, layout: Layout, first: list[str]) -> bool:
    values = rows.columns_from(int(layout.has_row_labels))
    size, width = len(rows), values.width
    if layout.has_row_labels and len(rows.distinct(rows.column(0))) < size and (first[0] or width < 4):
        return False
    if not layout.has_header and is_adjacency_list(rows):
        return False
    if size > 2 and triangle_of(values):
        return True
    if layout.has_header and layout.has_row_labels:
        has_row_numbers = all(map(str.isdecimal, rows.texts(rows.column(0))))
        is_pivot = bool(first[0]) and not is_number(first[0]) and _are_distinct_numbers(first[1:])
        if (first[0] or has_row_numbers) and not is_pivot:
            return width > 1 and (_is_sparse(values) or (width > 2 and not has_row_numbers) or width > 4)
        return True
    if size == width and 2 * np.count_nonzero(values.widths >= size) > size:
        return size > 4 or _is_small_matrix(values)
    return width > 2 and _is_sparse(values)


def _is_small_matrix(values: Grid) -> bool:
    """Three rows of three numbers may as well be three weighted edges."""
    size = len(values)
    cells = np.array([[parse_number(text) for text in values.texts(values.column(j))] for j in range(size)], float)
    cells = np.nan_to_num(cells)
    if np.isin(cells, (0, 1)).all() or not cells.diagonal().any() or (cells[:2] % 1).any():
        return True
    if size == 4 or (size == 3 and (cells == cells.T).all()):
        cause = f"these {size} rows of {size} numbers may be a matrix or a list of edges"
        raise shape_question(cause, ["matrix", "edges"])
    return False


def triangle_of(values: Grid) -> str | None:
    """ "lower" or "upper", if the rows grow or shrink by one cell each."""
    lengths, size = values.lengths, len(values)
    if lengths[0] <= 1 and (np.diff(lengths) == 1).all():
        return "lower"
    if lengths[-1] <= 1 and (np.diff(lengths) == -1).all():
        return "upper"
    if size == values.width and (lengths == size).all():
        indents = [next(j for j, text in enumerate(values.row(place)) if text) for place in range(size)]
        return "upper" if indents == list(range(size)) else None
    return None


def is_adjacency_list(rows: Grid) -> bool:
    """Whether every row starts with a new name, and goes on with other rows' names, none twice."""
    names = rows.distinct(rows.column(0))
    if len(names) < len(rows):
        return False
    sample = [list(filter(None, rows.row(place))) for place in range(min(len(rows), _SAMPLE))]
    known = set(rows.texts(names))
    return all(len(set(row)) == len(row) and known.issuperset(row) for row in sample)
