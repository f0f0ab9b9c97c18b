"""Excel workbooks. A sheet is read as any other table."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.files.archive import COMPARISON_DOCUMENT, DOCUMENT
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, cell_text, grid_of
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source, as_it_looks
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.tables.shape import read_grid

_CELL = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*+)(\d++)["']""")
_DECLARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d++)""")
# calamine holds the whole rectangle of a sheet, at 32 bytes a cell against our 4.
_CELL_COST = 4


def read(source: Source) -> Draft:
    with _workbook(source) as book:
        names = _filled_sheets(book)
        name = names[choose_matrix(names, source.options, "sheets")]
        grid = _grid(book, name, source)
    if len(names) > 1:
        source.notes.append(f"Read the sheet {shown(name)}.")
    return read_grid(grid, source.options, source.limits)


def node_sheet(source: Source) -> Grid:
    """The only sheet, or the one that is named for nodes."""
    with _workbook(source) as book:
        names = _filled_sheets(book)
        named = [name for name in names if re.search("node|vert|attrib", name.lower())]
        if len(names) > 1 and len(named) != 1:
            raise InputError(f"name one of the sheets {some(names)} 'nodes'")
        return _grid(book, (named or names)[0], source)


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


def _filled_sheets(book: Any) -> list[str]:
    sheets = (sheet.name for sheet in book.sheets_metadata if str(sheet.typ).endswith("WorkSheet"))
    names = [name for name in sheets if book.get_sheet_by_name(name).start is not None]
    if not names:
        raise InputError("the workbook is empty")
    return names


def _grid(book: Any, name: str, source: Source) -> Grid:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    return grid_of((list(map(_text, row)) for row in rows), source.limits)


def _text(value: object) -> str:
    # In a cell, a line break is only layout.
    return as_it_looks(cell_text(value)).replace("\r", "").replace("\n", " ")
