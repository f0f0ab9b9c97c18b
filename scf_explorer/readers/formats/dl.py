"""UCINET DL: full and half matrices, edge lists and node lists, one-mode or two-mode."""

import re
from dataclasses import replace

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft, Indices, numbered
from scf_explorer.readers.core.grid import Grid, grid_of
from scf_explorer.readers.core.numbers import parse_count
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.formats.dl_header import DlHeader, folded_labels, read_header, words_in
from scf_explorer.readers.formats.numbered_ties import add_weights
from scf_explorer.readers.rules.matrices import listed_values, matrix_draft, two_mode_ids

_MISSING_VALUE = re.compile(r"1(?:\.0*)?e\+?0*38", re.IGNORECASE)


def read(source: Source) -> Draft:
    text = source.text
    data = re.search(r"\bdata[ \t]*+:|^[ \t]*+data[ \t]*+$", text, re.IGNORECASE | re.MULTILINE)
    if not data:
        raise InputError("the DL file has no DATA: line")
    header = read_header(text[: data.start()], source)
    line, body = text.count("\n", 0, data.end()) + 1, text[data.end() :]
    source.limits.check("values", body.count(" ") // 8 + body.count(","))
    grid = grid_of(map(words_in, lines_of(body)), source.limits)
    words = ["NA" if _MISSING_VALUE.fullmatch(word) else word for word in grid.words]
    grid = replace(grid, words=words, lines=grid.lines + line - 1)
    chosen = choose_matrix(header.matrices, source.options, lines=range(1, line + 1))
    if len(header.matrices) > 1:
        source.notes.append(f"Read the matrix {shown(header.matrices[chosen])}.")
    if header.layout == "counted":
        return _read_counted(_part(grid, chosen, header, line), header, line)
    if header.layout in ("edges", "lists"):
        return _read_list(_part(grid, chosen, header, line), header, source)
    return _read_matrix(grid, chosen, header, source, line)


def _part(grid: Grid, chosen: int, header: DlHeader, line: int) -> Grid:
    """In lists, a line with ! or | ends a matrix."""
    is_end = np.isin(grid.column(0), [code for code, word in enumerate(grid.words) if word in ("!", "|")])
    parts = np.cumsum(is_end)
    if len(grid) and parts[-1] + (not is_end[-1]) != len(header.matrices):
        raise line_error(line, f"the header declares {len(header.matrices)} lists, to be divided by lines with !")
    return grid.rows((parts == chosen) & ~is_end)


def _read_list(grid: Grid, header: DlHeader, source: Source) -> Draft:
    rows, columns, cells = grid.entries()
    is_target = columns == 1 if header.layout == "edges" else columns > 0
    row_names = list(header.labels.get("row") or header.labels.get("col", []) * (not header.is_two_mode))
    column_names = list(header.labels.get("col", [])) if header.is_two_mode else row_names
    sources: Indices
    targets: Indices
    if not header.is_two_mode:
        is_node = is_target | (columns == 0)
        nodes = np.zeros(len(cells), np.int32)
        nodes[is_node] = _nodes(grid, cells[is_node], rows[is_node], row_names, header.height, bool(header.embedded))
        sources, targets = nodes[columns == 0], nodes[is_target]
    else:
        every = np.arange(len(grid))
        sources = _nodes(grid, grid.column(0), every, row_names, header.height, "row" in header.embedded)
        targets = _nodes(grid, cells[is_target], rows[is_target], column_names, header.width, "col" in header.embedded)
    draft = Draft(_ids(header, row_names, column_names), sources[rows[is_target]], targets)
    if header.layout == "edges":
        add_weights(draft, grid.rows(grid.lengths > 1), source.options)
    if header.is_two_mode:
        draft.targets, draft.row_count = targets + header.height, header.height
    return draft


def _read_counted(grid: Grid, header: DlHeader, line: int) -> Draft:
    """Row i has the number of node i's ties, and then the nodes that they lead to."""
    if len(grid) != header.height or header.is_two_mode:
        raise line_error(line, f"nodelist1b needs a row for each of {header.height:,} nodes, and has {len(grid):,}")
    counts = [parse_count(text) for text in grid.texts(grid.column(0))]
    if len(wrong := np.flatnonzero(np.array(counts) != grid.lengths - 1)):
        raise line_error(grid.lines[wrong[0]], "the row does not start with the number of nodes that follow")
    rows, columns, cells = grid.entries()
    rows, names = rows[columns > 0], list(header.labels.get("row", []))
    targets = _nodes(grid, cells[columns > 0], rows, names, header.height, by_name=False)
    return Draft(_ids(header, names, names), rows, targets)


def _nodes(grid: Grid, cells: Indices, rows: Indices, names: list[str], count: int, by_name: bool) -> Indices:
    """The node of each cell. New names are added to `names`."""
    used, firsts = np.unique(cells, return_index=True)
    if not by_name and (not names or all(map(str.isdecimal, grid.texts(used)))):
        return grid.positions(cells, grid.lines[rows], count)
    place_of = {name: place for place, name in enumerate(names)}
    folded = {name.casefold(): place for name, place in place_of.items()}
    node_of = np.zeros(len(grid.words), np.int32)
    for first in np.sort(firsts).tolist():
        name = grid.words[cells[first]]
        node_of[cells[first]] = node = place_of.get(name, folded.get(name.casefold(), len(names)))
        if node == count:
            raise line_error(grid.lines[rows[first]], f"{shown(name)} is one more than the {count:,} nodes declared")
        if node == len(names):
            names.append(name)
            folded[name.casefold()] = node
    return node_of[cells]


def _ids(header: DlHeader, rows: list[str], columns: list[str]) -> list[str]:
    """The names, with numbers for the nodes that have none."""
    if not header.is_two_mode:
        names = rows or columns
        return names + numbered(header.height)[len(names) :]
    plain = two_mode_ids(header.height, header.width)
    return rows + plain[len(rows) : header.height] + columns + plain[header.height + len(columns) :]


def _read_matrix(grid: Grid, chosen: int, header: DlHeader, source: Source, line: int) -> Draft:
    height, width, offset = header.height, header.width, int(not header.has_diagonal)
    source.limits.check("values", height * width, 1)
    present = np.ones((height, width), bool)
    if header.layout != "full":
        present = np.tril(present, -offset) if header.layout == "lower" else np.triu(present, offset)
    elif offset:
        np.fill_diagonal(present, False)
    rows, columns = header.labels.get("row", []), header.labels.get("col", [])
    size, count = int(present.sum()), len(header.matrices)
    if header.embedded:
        grid, rows, columns = _without_labels(grid, header, present.sum(axis=1), chosen, line)
        chosen, count = 0, 1
    values = np.zeros((height, width))
    values[present] = listed_values(grid, size * count, line, source.options)[chosen * size :][:size]
    if height == width and rows and columns and rows != columns:
        header.is_two_mode = sorted(folded_labels(rows)) != sorted(folded_labels(columns)) or len(set(rows)) < height
        if not header.is_two_mode:
            place_of = {name: place for place, name in enumerate(folded_labels(columns))}
            values = values[:, [place_of[name] for name in folded_labels(rows)]]
    elif height == width and rows == columns:
        header.is_two_mode = False
    draft = matrix_draft(values, _ids(header, rows, columns), source.options, source.limits)
    if header.layout != "full":
        draft.directed = False
    return draft


def _without_labels(
    grid: Grid, header: DlHeader, lengths: Indices, chosen: int, line: int
) -> tuple[Grid, list[str], list[str]]:
    """One matrix's values, and the row and column labels that were among them."""
    rows, _, cells = grid.entries()
    top, side = header.width * ("col" in header.embedded), int("row" in header.embedded)
    size = top + int((lengths + side).sum())
    if len(cells) != size * len(header.matrices):
        raise line_error(line, f"expected {size * len(header.matrices):,} labels and values, and found {len(cells):,}")
    cells, lines = (items[chosen * size :][:size] for items in (cells, grid.lines[rows]))
    labels = (top + np.cumsum(lengths + 1) - lengths - 1)[: header.height * side]
    kept = np.setdiff1d(np.arange(top, size), labels)
    values = Grid(grid.words, cells, kept, np.ones(len(kept), np.int32), lines[kept])
    row_names = grid.texts(cells[labels]) or header.labels.get("row", [])
    return values, row_names, grid.texts(cells[:top]) or header.labels.get("col", [])
