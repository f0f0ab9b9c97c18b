"""Excel workbooks. A sheet is read as any other table."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.files.archive import COMPARISON_DOCUMENT, DOCUMENT
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, cell_text, grid_of
from scf_explorer.readers.core.question import MOST_ROWS, ChoiceNeeded, row_of
from scf_explorer.readers.core.read_options import choose_matrix, position_of
from scf_explorer.readers.core.source import Source, as_it_looks
from scf_explorer.readers.core.vocabulary import EDGE_SHEET, NODE_SHEET, key_of
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.tables.shape import read_grid

_CELL = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*+)(\d++)["']""")
_DECLARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d++)""")
# calamine holds the whole rectangle of a sheet, at 32 bytes a cell against our 4.
_CELL_COST = 4


class Sheet(NamedTuple):
    name: str
    grid: Grid


def read(source: Source) -> Draft:
    with _workbook(source) as book:
        names, visible = _filled_sheets(book)
        nodes = [name for name in visible if key_of(name) in NODE_SHEET][: len(visible) > 1]
        name = _edge_sheet(book, names, [name for name in visible if name not in nodes], bool(nodes), source)
        grid = _grid(book, name, source)
        tables = [Sheet(sheet, _grid(book, sheet, source)) for sheet in nodes if sheet != name]
    if len(names) > 1:
        others = [other for other in visible if other != name and other not in nodes]
        source.notes.append(f"Read the sheet {shown(name)}{f', and not {some(others)}' if others else ''}.")
    draft = read_grid(grid, source.options, source.limits)
    draft.node_table = next(iter(tables), None)
    return draft


def _edge_sheet(book: Any, names: list[str], candidates: list[str], has_nodes: bool, source: Source) -> str:
    """A hidden sheet is read only when it is asked for, and it counts when sheets are given by number."""
    wanted = source.options.matrix
    if wanted is not None and (place := position_of(wanted, names)) is not None:
        return names[place]
    named = [name for name in candidates if key_of(name) in EDGE_SHEET]
    candidates = named if has_nodes and len(named) == 1 else candidates
    try:
        return candidates[choose_matrix(candidates, source.options, "sheets")]
    except ChoiceNeeded as question:
        firsts = ((name, _grid(book, name, source).excerpt()[:1]) for name in candidates[:MOST_ROWS])
        question.rows = tuple(row_of(name, row.cells) for name, rows in firsts for row in rows)
        raise


def node_sheet(source: Source) -> Grid:
    """The only sheet, or the one that is named for nodes."""
    with _workbook(source) as book:
        names = _filled_sheets(book)[1]
        named = [name for name in names if key_of(name) in NODE_SHEET]
        named = named or [name for name in names if re.search("node|vert|attrib", name.lower())]
        if len(names) > 1 and len(named) != 1:
            raise InputError(f"name one of the sheets {some(names)} 'nodes'")
        return _grid(book, (named or names)[0], source)


def has_one_sheet(source: Source) -> bool:
    with _workbook(source) as book:
        return len(_filled_sheets(book)[1]) == 1


@contextmanager
def _workbook(source: Source) -> Iterator[Any]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        _check_archive(source)
        yield CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    except InputError:
        raise
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        ValueError,
        RuntimeError,
    ) as error:
        raise InputError(f"the workbook is damaged: {shown(error)}") from None


def _check_archive(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if DOCUMENT in archive.namelist():
            raise InputError("the file is a saved run, not a network; use show, figure or resume, or scf.load")
        if COMPARISON_DOCUMENT in archive.namelist():
            raise InputError("the file is a saved comparison, not a network; use show, figure or export, or scf.load")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("the file is a zip archive but not an xlsx workbook; unpack it, or save it as xlsx")
        source.limits.check_size(sum(member.file_size for member in archive.infolist()), "expands to")
        for member in archive.infolist():
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            if b"<!ENTITY" in content:
                raise InputError("the workbook declares XML entities, which are not read")
            for declared in _DECLARED_COUNT.finditer(content):
                source.limits.check("values", int(declared[1][:18]) * _CELL_COST)
            if b"sheetData" in content:
                rows, letters = 0, set()
                for cell in _CELL.finditer(content):
                    rows = max(rows, int(cell[2][:18]))
                    letters.add(cell[1][:6])
                if rows * max(map(_column_number, letters), default=0) * _CELL_COST > source.limits.values:
                    limit = source.limits.values // _CELL_COST
                    raise InputError(f"a sheet spans more than the limit of {limit:,} cells; is there a stray cell?")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _filled_sheets(book: Any) -> tuple[list[str], list[str]]:
    """All of them, and those that are not hidden."""
    sheets = (sheet for sheet in book.sheets_metadata if str(sheet.typ).endswith("WorkSheet"))
    filled = [sheet for sheet in sheets if book.get_sheet_by_name(sheet.name).start is not None]
    if not filled:
        raise InputError("the workbook is empty")
    names = [sheet.name for sheet in filled]
    return names, [sheet.name for sheet in filled if str(sheet.visible).endswith(".Visible")] or names


def _grid(book: Any, name: str, source: Source) -> Grid:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    return grid_of((list(map(_text, row)) for row in rows), source.limits)


def _text(value: object) -> str:
    # In a cell, a line break is only layout.
    return as_it_looks(cell_text(value)).replace("\r", "").replace("\n", " ")
