"""The cells of a table. Each distinct text is stored once, so columns are arrays of integers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice

import numpy as np

from sampler.lazy import lazy
from scf_explorer.readers.core.draft import Floats, Indices, Mask
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.numbers import AMBIGUOUS, parse_count, parse_number
from scf_explorer.readers.core.question import MOST_ROWS, Answer, ChoiceNeeded, Row, row_of
from scf_explorer.readers.core.wording import line_error, shown

BLANK = 0
# Small enough that rows are freed before the garbage collector has walked them twice.
_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class Grid:
    """Rows of any width. Row r is `cells[starts[r] : starts[r] + widths[r]]`, as positions in `words`."""

    words: list[str]
    cells: Indices
    starts: Indices
    widths: Indices
    lines: Indices
    separator: str = ""

    def __len__(self) -> int:
        return len(self.starts)

    @lazy
    def width(self) -> int:
        """Up to the last column that holds anything."""
        return int(self.lengths.max(initial=0))

    @lazy
    def lengths(self) -> Indices:
        """The widths without trailing blanks."""
        lengths = self.widths.copy()
        padded = np.flatnonzero((lengths > 0) & (self.cells[self.starts + lengths - 1] == BLANK))
        if len(padded):
            filled = np.concatenate([[-1], np.flatnonzero(self.cells)])
            stops = self.starts[padded] + lengths[padded]
            lengths[padded] = (filled[np.searchsorted(filled, stops) - 1] + 1 - self.starts[padded]).clip(0)
        return lengths

    def row(self, place: int) -> list[str]:
        start = self.starts[place]
        return self.texts(self.cells[start : start + self.lengths[place]])

    def column(self, place: int) -> Indices:
        return np.where(place < self.widths, self.cells.take(self.starts + place, mode="clip"), BLANK)

    def texts(self, cells: Indices) -> list[str]:
        return [self.words[cell] for cell in cells.tolist()]

    def rows(self, chosen: Mask | slice) -> "Grid":
        return replace(self, starts=self.starts[chosen], widths=self.widths[chosen], lines=self.lines[chosen])

    def rows_from(self, first: int) -> "Grid":
        return self.rows(slice(first, None))

    def columns_from(self, first: int) -> "Grid":
        skipped = np.minimum(self.widths, first)
        return replace(self, starts=self.starts + skipped, widths=self.widths - skipped)

    def with_columns(self, columns: Sequence[Indices], words: list[str] | None = None) -> "Grid":
        """The same rows with these cells."""
        count = len(columns)
        starts, widths = np.arange(len(self)) * count, np.full(len(self), count)
        return Grid(words or self.words, np.stack(columns, axis=1).ravel(), starts, widths, self.lines, self.separator)

    def excerpt(self, lines: Sequence[int] = ()) -> list[Row]:
        """The first row and those on these lines, and then the next few."""
        wanted = np.searchsorted(self.lines, lines[: MOST_ROWS - 1]).tolist()
        places = list(dict.fromkeys([0, *wanted, *range(max(wanted, default=0), max(wanted, default=0) + MOST_ROWS)]))
        return [row_of(f"line {self.lines[at]}", self.row(at)) for at in places[:MOST_ROWS] if at < len(self)]

    def entries(self) -> tuple[Indices, Indices, Indices]:
        """The row, the column and the content of every cell up to the end of its row's text."""
        rows = np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)
        firsts = (np.cumsum(self.lengths) - self.lengths).astype(np.int32)
        columns = np.arange(len(rows), dtype=np.int32) - firsts[rows]
        return rows, columns, self.cells[self.starts[rows] + columns]

    def distinct(self, cells: Indices) -> Indices:
        present = np.zeros(len(self.words), bool)
        present[cells] = True
        return np.flatnonzero(present)

    def numbers(self, cells: Indices, lines: Indices, decimal: str | None, what: str = "weight") -> Floats:
        """The cells as numbers, NaN where missing. `lines` has the line of each cell."""
        used = self.distinct(cells)
        texts = self.texts(used)
        if decimal is None and (unclear := self._unclear_number(texts)):
            line = lines.flat[np.argmax(cells == used[texts.index(unclear)])]
            cause = f"line {line}: the mark in {shown(unclear)} may set off either thousands or a fraction"
            meanings = {mark: f"reads it as {parse_number(unclear, mark):g}" for mark in ("point", "comma")}
            answers = [Answer({"decimal": mark}, meaning) for mark, meaning in meanings.items()]
            raise ChoiceNeeded(cause, "decimal", answers, [int(line)])
        decimal = decimal or _decimal_shown(texts)
        parsed = [parse_number(text, decimal) for text in texts]
        if None in parsed:
            first = np.argmax(np.isin(cells, used[[value is None for value in parsed]]))
            raise line_error(lines.flat[first], f"the {what} {shown(self.words[cells.flat[first]])} is not a number")
        values = np.zeros(len(self.words))
        values[used] = parsed
        return values[cells]

    def positions(self, cells: Indices, lines: Indices, size: int, first: int = 1) -> Indices:
        """The cells as node numbers counted from `first`, made to count from 0."""
        used = self.distinct(cells)
        values = np.zeros(len(self.words), np.int64)
        values[used] = [-1 if number is None else number for number in map(parse_count, self.texts(used))]
        found = values[cells] - first
        if len(wrong := np.flatnonzero((found < 0) | (found >= size))):
            cause = f"is not a node number from {first} to {size + first - 1}"
            raise line_error(lines[wrong[0]], f"{shown(self.words[cells[wrong[0]]])} {cause}")
        return found.astype(np.int32)

    def _unclear_number(self, texts: list[str]) -> str | None:
        # A point is in doubt only in the semicolon files of countries that write decimal commas.
        marked = [text for text in texts if "," in text or ("." in text and text != ".")]
        if not all(map(AMBIGUOUS.fullmatch, marked)):
            return None
        return next((text for text in marked if "," in text or self.separator == ";"), None)


def _decimal_shown(texts: list[str]) -> str:
    """The decimal mark of the numbers that can be read only one way."""
    clear = (text for text in texts if ("," in text or text.count(".") > 1) and not AMBIGUOUS.fullmatch(text))
    return "comma" if any(parse_number(text, "point") is None for text in clear) else "point"


def cell_text(value: object) -> str:
    """A value as a spreadsheet shows it: 7.0 is 7."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return str(value)


def grid_of(rows: Iterable[Sequence[str]], limits: Limits, separator: str = "") -> Grid:
    """Store rows, one a line, without the empty rows and the spaces around cells."""
    codes: defaultdict[str, int] = defaultdict(count(1).__next__, {"": BLANK})
    cells, widths, total = [np.zeros(1, np.int32)], [np.zeros(0, np.int32)], 0
    remaining = iter(rows)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        widths.append(np.fromiter(map(len, batch), np.int32, len(batch)))
        size = int(widths[-1].sum())
        total += max(size, len(batch))
        limits.check("values", total)
        cells.append(np.fromiter(map(codes.__getitem__, chain.from_iterable(batch)), np.int32, size))
    all_cells, all_widths, words = np.concatenate(cells), np.concatenate(widths), list(codes)
    del cells, codes
    starts = (np.cumsum(all_widths) - all_widths + 1).astype(np.int32)
    lines = np.arange(1, len(starts) + 1, dtype=np.int32)
    if separator and any("\n" in word for word in words):
        breaks = np.cumsum(np.array([word.count("\n") for word in words], np.int32)[all_cells], dtype=np.int32)
        lines += breaks[starts - 1]
    if (stripped := list(map(str.strip, words))) != words:
        codes = defaultdict(count().__next__)
        all_cells = np.fromiter(map(codes.__getitem__, stripped), np.int32)[all_cells]
        words = list(codes)
    grid = Grid(words, all_cells, starts, all_widths, lines, separator)
    return grid if grid.lengths.all() else grid.rows(grid.lengths > 0)


def is_number(text: str) -> bool:
    """Whether the text is written in digits, unlike NA or "yes", which may also be names."""
    return text[-1:].isdecimal() and parse_number(text) is not None


def is_counting(texts: Sequence[str]) -> bool:
    """Whether the texts are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(text == str(number) for number, text in enumerate(texts, start)) for start in (0, 1))
