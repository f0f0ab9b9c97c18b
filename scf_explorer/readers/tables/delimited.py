"""Split CSV, TSV and plain text into cells."""

import csv
import re
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import Grid, grid_of
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.tables.comments import with_header_restored, without_comments
from scf_explorer.readers.tables.own_tables import COMMENT_START, OWN_HEADER
from scf_explorer.readers.tables.separators import divided_otherwise, guess_separator, sample_lines
from scf_explorer.readers.tables.spellings import has_arrows, plain_spelling, refuse_other_layouts

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_END = "\0"
_HEADER_WITHIN = 2000


class TextTable(NamedTuple):
    grid: Grid
    comments: list[str]
    """Those that come before the cells."""
    has_header: bool
    """The first row was a comment that names the columns."""
    has_arrows: bool


def own_table(source: Source) -> Grid | None:
    """The cells of a table that we wrote, in which no name is a comment, an arrow or a total."""
    text = source.text
    if source.options.separator or not (header := OWN_HEADER.search(text, 0, _HEADER_WITHIN)):
        return None
    # Our tables of pairs quote such names, and other people's may have the same header.
    if not header[1] and any(f"\n{mark}" in text for mark in COMMENT_START):
        return None
    blanked = "\n" * text.count("\n", 0, header.start())
    grid = split_cells(blanked + text[header.start() :], header[1] or ",", source.limits)
    # A row of totals that was added below has no target, or a probability above 1.
    _, second, third, *_ = [*grid.row(-1), "", ""]
    has_totals = not second or (header[1] and (parse_number(third) or 0) > 1.001)
    return grid if (grid.widths == grid.widths[0]).all() and not has_totals else None


def split_text(source: Source) -> TextTable:
    text, separator = source.text, source.options.separator
    if stated := re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text):
        text, separator = text[stated.end() :], separator or stated[1]
    if source.options.format is None:
        refuse_other_layouts(text)
    comments, is_guessed = without_comments(text), separator is None
    text = plain_spelling(comments.text)
    if separator is None:
        separator = guess_separator(sample_lines(text))
    separator = _SEPARATOR_NAMES.get(separator.lower(), separator)
    if len(separator) != 1 or separator in '"\n\r':
        raise InputError(f"the separator must be one character, tab or space, not {shown(separator)}")
    headed = None if source.options.header is False else with_header_restored(text, comments, separator)
    source.notes += comments.note(has_header=bool(headed))
    text = headed or text
    if separator == " " and " # " in text:
        text = re.sub(r' # [^"\n]*+("?)', lambda found: found[0] if found[1] else "", text)
    grid = split_cells(text, separator, source.limits)
    if not len(grid):
        raise InputError("the file has no rows of data")
    if is_guessed and (mended := divided_otherwise(grid)):
        source.notes.append(f"Read {counted(len(mended), 'row')} with another separator, from line {min(mended)}.")
        lines = enumerate(lines_of(text), 1)
        text = "".join(separator.join(mended[at]) + "\n" if at in mended else line for at, line in lines)
        grid = split_cells(text, separator, source.limits)
    if spanning := sum("\n" in word for word in grid.words) if '"' in text else 0:
        source.notes.append(f"Found {counted(spanning, 'quoted cell')} spanning several lines.")
    return TextTable(grid, comments.leading, bool(headed), has_arrows(comments.text))


def split_cells(text: str, separator: str, limits: Limits) -> Grid:
    # Checked first because one line of a file may be all of it.
    limits.check("values", text.count(separator) // (8 if separator == " " else 1))
    if '"' not in text and separator == " ":
        return grid_of(map(str.split, lines_of(text)), limits, separator)
    lines: Iterable[str] = lines_of(text)
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    try:
        grid = grid_of(reader, limits, separator)
    except csv.Error:
        cause = "a cell is too long, or a quotation mark above is never closed"
        raise line_error(reader.line_num, cause) from None
    if grid.row(-1) != [_END]:
        raise line_error(grid.lines[-1], "a quotation mark is never closed")
    return grid.rows(slice(-1))
