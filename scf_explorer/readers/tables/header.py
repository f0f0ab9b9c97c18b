"""Whether the first row of a list is its header, and the rows below it that are no edges either."""

import re
from itertools import permutations

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import Grid, is_counting, is_number
from scf_explorer.readers.core.limits import MOST_COLUMNS
from scf_explorer.readers.core.question import Answer, ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import (
    MISSING,
    PARTY,
    SOURCE,
    TARGET,
    WEIGHT,
    are_numbered_alike,
    are_opposite,
    key_of,
    stem_of,
)
from scf_explorer.readers.core.wording import line_error, some
from scf_explorer.readers.tables.margins import is_edge_header

_SAMPLE = 1000


def has_header(grid: Grid, options: ReadOptions, notes: list[str]) -> bool:
    if options.header is not None:
        return options.header
    first, body = grid.row(0)[:MOST_COLUMNS], grid.rows_from(1)
    named = (options.source_column, options.target_column, options.weight_column)
    wanted = {name.casefold() for name in named if name and not name.isdecimal()}
    if not wanted.isdisjoint(map(str.casefold, first)) or is_edge_header(grid, 0):
        return True
    if len(first) < 2 or not len(body):
        return False
    if not first[0] or WEIGHT & set(map(key_of, first[2:])) - {"w", "n"} or _looks_like_header(grid, first, body):
        notes.append(f"The first row was read as a header: {some(first)}.")
        return True
    if first == ["0", "1", "2"] and grid.separator == ",":
        notes.append("Warning: the row 0,1,2 was read as an edge; if pandas wrote it, use --header.")
    return False


def _looks_like_header(grid: Grid, first: list[str], body: Grid) -> bool:
    uses = np.bincount(np.concatenate([body.column(j) for j in range(min(body.width, 4))]), minlength=len(grid.words))
    codes = grid.cells[grid.starts[0] :][:2]
    columns = [_sample(body, place) for place in range(len(first))]
    if first == ["0", "1", "2"][: len(first)] and not any(map(is_number, columns[0] + columns[1])):
        return True  # pandas numbers its unnamed columns.
    is_numbering = len(first) > 2 and first[0] == "0" and is_counting(first) and len(body) > 3
    if is_numbering and not np.isin([body.column(0), body.column(1)], codes).any():
        raise _question(grid, first)
    if uses[codes].any() or any(map(is_number, first)):
        return False
    if any(are_opposite(*two) for two in permutations(first[:12], 2)):
        return True
    for name, column in zip(first, columns, strict=True):
        if name.lower() not in MISSING and column and sum(map(is_number, column)) > 0.9 * len(column):
            return True
    names = columns[0] + columns[1]
    if are_numbered_alike(first[0], first[1]):
        return stem_of(first[0]) not in map(stem_of, names)
    known = [key for key in map(key_of, first[:2]) if {key, key.removesuffix("s")} & (PARTY | SOURCE | TARGET)]
    if len(known) == 2:
        return True
    if any(text and text in column for text, column in zip(first[2:], columns[2:], strict=True)):
        return False
    if all(len(name) == 1 for name in first[:2] + names):
        return False
    has_digit = re.compile(r"\d").search
    if all(map(has_digit, names)) and len(names) > 3:
        return not any(map(has_digit, first[:2]))
    apart = (uses[body.column(0)] == 1) & (uses[body.column(1)] <= 1)
    if any(len(key) > 3 for key in known) or (len(body) > 3 and apart.mean() < 0.02):
        raise _question(grid, first)
    return False


def _question(grid: Grid, first: list[str]) -> ChoiceNeeded:
    cause = f"line {grid.lines[0]}: {some(first[:2])} appear only here, as a header or an edge"
    answers = [Answer({"header": True}, "skips that row"), Answer({"header": False}, "makes it an edge")]
    return ChoiceNeeded(cause, "header", answers)


def _sample(body: Grid, place: int) -> list[str]:
    rows = body.rows(slice(_SAMPLE))
    return [text for text in rows.texts(rows.column(place)) if text]


def split_header(grid: Grid, notes: list[str]) -> tuple[list[str], Grid]:
    header, body = grid.row(0), grid.rows_from(1)
    is_repeat = np.ones(len(body), bool)
    for place in range(min(len(header), 3)):
        is_repeat &= body.column(place) == grid.cells[grid.starts[0] + place]
    if is_repeat.any():
        notes.append(f"Skipped {counted(int(is_repeat.sum()), 'repeat')} of the header.")
        body = body.rows(~is_repeat)
    width = grid.widths[0]
    if len(body) and (body.lengths == width + 1).all() and _are_row_numbers(body):
        return ["", *header], body  # R's write.table gives the row numbers no heading.
    if len(wide := np.flatnonzero(body.lengths > width)):
        cause = f"this row has {body.lengths[wide[0]]} cells and the header has {width}"
        raise line_error(body.lines[wide[0]], f"{cause}; put quotation marks round a cell that holds the separator")
    return header, body


def _are_row_numbers(body: Grid) -> bool:
    cells = body.distinct(body.column(0))
    return len(cells) == len(body) and all(map(str.isdecimal, body.texts(cells)))
