"""UCINET DL: full and half matrices, edge lists and node lists, one-mode or two-mode."""

import re
from dataclasses import dataclass, replace

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft, Indices, numbered
from scf_explorer.readers.core.grid import Grid, grid_of
from scf_explorer.readers.core.numbers import parse_count
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.formats.numbered_ties import add_weights
from scf_explorer.readers.rules.matrices import listed_values, matrix_draft, two_mode_ids

_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_LABELS = re.compile(
    r"\b(?:(row|col|column|level|matrix)[ \t]++)?labels\s*+(?::(?!\s*+embedded)|[:=]?\s*+(embedded)\b:?)",
    re.IGNORECASE,
)
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)(?:\s*+[=:]\s*+|\s++)(\w++)", re.IGNORECASE)
_LATE_SETTING = re.compile(r"^[ \t]*+(?:format|diagonal|nm)[ \t]*+=.*", re.IGNORECASE | re.MULTILINE)
_FORMATS = {
    "fullmatrix": "full", "full": "full", "fm": "full", "upperhalf": "upper", "uh": "upper",
    "lowerhalf": "lower", "lh": "lower", "edgelist1": "edges", "edgelist": "edges", "el1": "edges",
    "edgelist2": "edges", "el2": "edges", "nodelist1": "lists", "nodelist": "lists", "nl1": "lists",
    "nodelist2": "lists", "nl2": "lists",
}  # fmt: skip


@dataclass
class _Header:
    height: int
    width: int
    is_two_mode: bool
    layout: str
    has_diagonal: bool
    matrices: list[str]
    labels: dict[str, list[str]]
    """For "row" and "col". In a one-mode file they are one list."""
    embedded: set[str]


def read(source: Source) -> Draft:
    text = source.text
    data = re.search(r"\bdata[ \t]*+:|^[ \t]*+data[ \t]*+$", text, re.IGNORECASE | re.MULTILINE)
    if not data:
        raise InputError("the DL file has no DATA: line")
    header = _header(text[: data.start()], source)
    line, body = text.count("\n", 0, data.end()) + 1, text[data.end() :]
    source.limits.check("values", body.count(" ") // 8 + body.count(","))
    grid = grid_of(map(_words, lines_of(body)), source.limits)
    grid = replace(grid, lines=grid.lines + line - 1)
    chosen = choose_matrix(header.matrices, source.options)
    if len(header.matrices) > 1:
        source.notes.append(f"Read the matrix {shown(header.matrices[chosen])}.")
    if header.layout in ("edges", "lists"):
        return _read_list(_part(grid, chosen, header, line), header, source)
    return _read_matrix(grid, chosen, header, source, line)


def _words(text: str) -> list[str]:
    if '"' not in text:
        return text.replace(",", " ").split()
    return [quoted or plain for quoted, plain in _WORD.findall(text)]


def _header(text: str, source: Source) -> _Header:
    first, *rest = _LABELS.split(re.sub(r"(?m)^[%#].*", "", text))
    labels: dict[str, str] = {}
    embedded: set[str] = set()
    for whose, is_embedded, content in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        sides = [(whose or "").lower()[:3]] if whose else ["row", "col"]
        first += " " + (content if is_embedded else " ".join(_LATE_SETTING.findall(content)))
        if is_embedded:
            embedded.update(sides)
        else:
            labels.update(dict.fromkeys(sides, _LATE_SETTING.sub("", content)))
    settings = {name.lower(): value.lower() for name, value in _SETTING.findall(first)}
    height, width = (parse_count(settings.get(name, settings.get("n", ""))) for name in ("nr", "nc"))
    count = parse_count(settings.get("nm", "1"))
    if not height or not width or not count or count > 1000:
        raise line_error(1, "the DL header needs N, or NR and NC, and NM may be 1 to 1,000")
    source.limits.check("nodes", height + width * ("n" not in settings), 1)
    layout = settings.get("format", "full")
    if layout not in _FORMATS:
        raise InputError(f"the DL format {shown(layout)} cannot be read")
    sizes = {"row": height, "col": width, "lev": count, "mat": count}
    names = {side: _label_list(content, sizes[side]) for side, content in labels.items()}
    matrices = names.pop("lev", None) or names.pop("mat", None) or numbered(count)
    differ = "row" in names and "col" in names and set(names["row"]) != set(names["col"])
    is_two_mode = height != width or layout.endswith("2") or differ or ("n" not in settings and bool(embedded))
    has_diagonal = settings.get("diagonal") not in ("absent", "no")
    if is_two_mode and (_FORMATS[layout] in ("upper", "lower") or not has_diagonal):
        raise line_error(1, "a two-mode matrix has no diagonal or halves")
    return _Header(height, width, is_two_mode, _FORMATS[layout], has_diagonal, matrices, names, embedded)


def _label_list(text: str, count: int) -> list[str]:
    """Labels are divided by spaces or commas; failing that, each may have a line or a comma to itself."""
    words = _words(text)
    for labels in (words, text.split("\n"), re.split(r"[,\n]", text)):
        found = [label.strip().strip('"') for label in labels if label.strip()]
        if len(found) == count:
            return found
    raise InputError(f"the DL header gives {len(words):,} labels where it declares {count:,}")


def _part(grid: Grid, chosen: int, header: _Header, line: int) -> Grid:
    """In lists, a line with ! or | ends a matrix."""
    is_end = np.isin(grid.column(0), [code for code, word in enumerate(grid.words) if word in ("!", "|")])
    parts = np.cumsum(is_end)
    if len(grid) and parts[-1] + (not is_end[-1]) != len(header.matrices):
        raise line_error(line, f"the header declares {len(header.matrices)} lists, to be divided by lines with !")
    return grid.rows((parts == chosen) & ~is_end)


def _read_list(grid: Grid, header: _Header, source: Source) -> Draft:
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
    return node_of[cells]


def _ids(header: _Header, rows: list[str], columns: list[str]) -> list[str]:
    """The names, with numbers for the nodes that have none."""
    if not header.is_two_mode:
        names = rows or columns
        return names + numbered(header.height)[len(names) :]
    plain = two_mode_ids(header.height, header.width)
    return rows + plain[len(rows) : header.height] + columns + plain[header.height + len(columns) :]


def _read_matrix(grid: Grid, chosen: int, header: _Header, source: Source, line: int) -> Draft:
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
        header.is_two_mode = sorted(rows) != sorted(columns) or len(set(rows)) < height
        if not header.is_two_mode:
            place_of = {name: place for place, name in enumerate(columns)}
            values = values[:, [place_of[name] for name in rows]]
    elif height == width and rows == columns:
        header.is_two_mode = False
    draft = matrix_draft(values, _ids(header, rows, columns), source.options, source.limits)
    if header.layout != "full":
        draft.directed = False
    return draft


def _without_labels(
    grid: Grid, header: _Header, lengths: Indices, chosen: int, line: int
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
