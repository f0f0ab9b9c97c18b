"""What surrounds a table: empty columns, titles, counts and footnotes."""

import re
from collections import Counter

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import Grid, is_number
from scf_explorer.readers.core.numbers import parse_count, parse_number
from scf_explorer.readers.core.vocabulary import (
    MISSING,
    PARTY,
    SOURCE,
    TARGET,
    TOTAL,
    are_numbered_alike,
    key_of,
    names_both_ends,
    stem_of,
)
from scf_explorer.readers.core.wording import shown, some

_REACH = 20
_BRACKETED = re.compile(r"\(.*\)|\[.*\]|\{.*\}")
_DESCRIBING = re.compile(r"\b(?:id|name|code|text|str|string|char|label|units?|node|iso\w*|category)\b|\?$", re.I)


def without_margins(grid: Grid, header: bool | None, notes: list[str]) -> Grid:
    """The table itself. With `header` False, the first row is always data."""
    top = 0 if header is False else _title_count(grid)
    bottom = len(grid) - _footer_count(grid.rows_from(top))
    for first, stop, where in ((0, top, "above"), (bottom, len(grid), "below")):
        if stop > first:
            text = shown(" ".join(grid.row(first)).strip())
            notes.append(f"Skipped {counted(stop - first, 'row')} {where} the table, from {text}.")
    grid = grid.rows(slice(top, bottom))
    # Qualtrics puts its questions, and then its own ids, under the header.
    if header is not False and len(grid) > 3 and grid.row(2)[0].startswith('{"ImportId"'):
        notes.append(f"Skipped the 2 rows under the header, from {shown(grid.row(1)[0])}.")
        grid = grid.rows(~np.isin(np.arange(len(grid)), (1, 2)))
    while header is not False and _has_units(grid):
        notes.append(f"Skipped line {grid.lines[1]}, which gives units or describes the columns: {some(grid.row(1))}.")
        grid = grid.rows(np.arange(len(grid)) != 1)
    if not grid.column(0).any():
        filled = np.flatnonzero(grid.cells)
        grid = grid.columns_from(int((filled[np.searchsorted(filled, grid.starts)] - grid.starts).min()))
    return grid


def is_edge_header(grid: Grid, place: int) -> bool:
    """Whether a row names both ends, in words that are not nodes, as "source" is in a flow network."""
    row = grid.row(place)[:100]
    if not names_both_ends(row):
        is_numbered = len(row) > 1 and are_numbered_alike(row[0], row[1]) and stem_of(row[0]) == "vertex"
        return is_numbered and not _recurs(grid, place, 2)
    columns = [next(j for j, name in enumerate(row) if key_of(name) in words) for words in (SOURCE, TARGET)]
    ends = np.array([grid.column(column) for column in columns])
    is_word = np.isin(ends, ends[:, place])
    is_usual = key_of(row[columns[1]]) in ("target", "to")
    return is_usual or not (is_word.any(axis=0) & ~is_word.all(axis=0)).any()


def _title_count(grid: Grid) -> int:
    reach = min(_REACH, len(grid) - 1)
    for place in range(reach):
        if is_edge_header(grid, place) and all(_is_title_for(grid, above, place) for above in range(place)):
            return place
    if reach > 1 and _spans_header(grid):
        return 1
    if reach and _states_size(grid):
        return 1
    count = 0
    while count < reach and _is_remark(grid, count, range(count + 1, min(count + 6, len(grid)))):
        count += 1
    return count


def _spans_header(grid: Grid) -> bool:
    """Whether the first row has captions over groups of columns, and the second is the header."""
    captions, header = grid.row(0), grid.row(1)
    filled = list(filter(None, captions))
    if len(filled) >= len(list(filter(None, header))) or any(map(is_number, filled)) or _recurs(grid, 0):
        return False
    if not header[0]:
        return len(header) > 2 and len(header) >= grid.width and not all(map(is_number, header[1:]))
    keys = (key for name in header[:100] for key in (key_of(name), stem_of(name)))
    return not PARTY.isdisjoint(keys) and not _recurs(grid, 1)


def _has_units(grid: Grid) -> bool:
    """Whether the row under a header has words over columns of numbers, and nothing like a name over the others."""
    if len(grid) < 3 or any(map(is_number, grid.row(0) + grid.row(1))) or grid.lengths[1] > grid.widths[0]:
        return False
    below, has_unit, doubts = grid.rows(slice(2, 200)), False, 0
    for place, text in enumerate(grid.row(1)[:200]):
        cells = [cell for cell in below.texts(below.column(place)) if cell.lower() not in MISSING]
        if text.lower() in MISSING:
            continue
        if text in cells:
            return False
        is_sentence = bool(cells) and len(text.split()) > 1 + max(len(cell.split()) for cell in cells)
        is_over_numbers = bool(cells) and all(map(is_number, cells)) and parse_number(text) is None
        # Nodes may be in brackets too, as those of networkx's grids are.
        is_bracketed = _BRACKETED.fullmatch(text) and not any(map(_BRACKETED.fullmatch, cells))
        if is_bracketed or is_over_numbers or (is_sentence and text.endswith("?")):
            has_unit = True
        elif not is_sentence and not _DESCRIBING.search(text) and key_of(text) not in PARTY | SOURCE | TARGET:
            doubts += 1
    return has_unit and not doubts and (names_both_ends(grid.row(0)) or not _recurs(grid, 0))


def _is_title_for(grid: Grid, place: int, header: int) -> bool:
    return grid.lengths[place] != grid.lengths[header] or not _recurs(grid, place)


def _footer_count(grid: Grid) -> int:
    last = len(grid) - 1
    for count in range(min(_REACH, last)):
        place = last - count
        filled = list(filter(None, grid.row(place)))
        is_total = key_of(filled[0]) in TOTAL and all(map(is_number, filled[1:])) and not _recurs(grid, place, 1)
        if not is_total and not _is_remark(grid, place, range(place - 1, max(place - 6, -1), -1)):
            return count
    return min(_REACH, last)


def _is_remark(grid: Grid, place: int, inwards: range) -> bool:
    """Whether a row at the top or the bottom is prose. `inwards` has its neighbours, nearest first."""
    row = grid.row(place)
    filled = list(filter(None, row))
    middle = grid.rows(slice(len(grid) // 3, len(grid) // 3 + 200))
    usual, votes = Counter(middle.lengths.tolist()).most_common(1)[0]
    is_prose = len(filled) == 1 or (grid.separator == " " and len(row) != usual) or filled[0].endswith(":")
    is_prose |= len(row) < usual - 1 and " " in filled[0]
    if not is_prose or is_number(filled[0]) or _recurs(grid, place):
        return False
    if grid.separator == " " and len(row) == usual - 1 > 2 and place < inwards[0]:
        return False  # The column names of a matrix.
    lines = [grid.lines[place]]
    for neighbour in inwards:
        lines.append(grid.lines[neighbour])
        if abs(lines[-1] - lines[-2]) > 1 and (np.diff(middle.lines) == 1).sum() >= len(middle) // 2:
            return True
        if grid.lengths[neighbour] > 1:
            break
    if len(filled) > 1:
        return filled[0].endswith(":") or 2 * votes > len(middle)
    longest = max(len(name.split()) for name in middle.texts(middle.column(0)[middle.lengths > 1]) or [""])
    words = len(filled[0].split())
    if place > inwards[0]:
        # Isolated nodes are usually listed last.
        return ": " in filled[0] or words > max(longest + 1, 3)
    return grid.width > 1 and (":" in filled[0] or words > longest or not grid.row(inwards[0])[0])


def _recurs(grid: Grid, place: int, width: int = 50) -> bool:
    """Whether a word of this row is found in another, as the names of nodes are."""
    own = grid.cells[grid.starts[place] : grid.starts[place] + grid.lengths[place]]
    words = [cell for cell in set(own[:width].tolist()) if cell and not is_number(grid.words[cell])]
    return bool(np.isin(grid.cells, words).sum() > np.isin(own, words).sum())


def _states_size(grid: Grid) -> bool:
    """Whether the first row counts the nodes, or the nodes and the edges."""
    counts, rest = [parse_count(text) for text in grid.row(0)[:4]], grid.rows_from(1)
    if not all(counts) or len(counts) > 3 or len(rest) < 4 or (len(counts) > 1 and counts[-1] != len(rest)):
        return False
    if len(counts) == 1 and counts[0] == len(rest) and rest.lengths.min() >= len(rest):
        return True
    nodes = len(rest.distinct(np.concatenate([rest.column(0), rest.column(1)])))
    if len(counts) == 3 and counts[0] != counts[1]:
        return False
    is_list = rest.lengths.min() == rest.width > 1
    return bool(is_list and (counts[0] == nodes or (len(counts) > 1 and nodes < (counts[0] or 0) < len(rest))))
