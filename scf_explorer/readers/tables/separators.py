"""Work out what divides the cells of a text table."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from scf_explorer.readers.core.grid import Grid, is_number
from scf_explorer.readers.core.source import lines_of

_NUMBER = re.compile(r"[-+]?[\d.]++(?:,\d++)?(?:[eE][-+]?\d++)?")
_ANY_SEPARATOR, _SPACES = re.compile(r"[\s;|]++|,\s*+"), re.compile(r"\s++")


def sample_lines(text: str) -> list[str]:
    return [line[:20_000].rstrip("\n") for line in islice(filter(str.strip, lines_of(text)), 200)]


def split_lines(lines: list[str], separator: str) -> Iterator[list[str]]:
    for line in lines:
        spaced = line.replace("\t", " ").strip() if separator == " " else line
        yield next(csv.reader([spaced], delimiter=separator, skipinitialspace=True), [])


def guess_separator(sample: list[str], lists: bool = False) -> str:
    widths = {mark: [len(row) for row in split_lines(sample, mark)] for mark in "\t;|, "}
    split = {mark: sum(width > 1 for width in found) for mark, found in widths.items()}
    alike = {mark: max(Counter(w for w in found if w > 1).values(), default=0) for mark, found in widths.items()}
    # A title with a comma in it must not outvote the tabs or semicolons of the rows below.
    common = [mark for mark in "\t;|," if split[mark] >= 0.6 * max(split[other] for other in "\t;|,")]
    best = max(common, key=lambda mark: alike[mark] if mark != "," else _comma_votes(sample, alike, common))
    if lists:
        return best if split[best] else " " if all(map(str.isdecimal, " ".join(sample).split())) else ","
    if 2 * split[best] < len(sample) and (split[best] < 2 or 2 * alike[" "] > len(sample) + split[best]):
        return " " if split[" "] else best
    if best == "\t" and _tabs_are_padding(sample):
        return " "
    has_decimal_commas = all(
        len(words) > 2 and all(_NUMBER.fullmatch(word) for word in words if "," in word)
        for words in (line.split() for line in sample if "," in line)
    )
    return " " if best == "," and has_decimal_commas else best


def _comma_votes(sample: list[str], alike: dict[str, int], rivals: list[str]) -> int:
    """Commas count for nothing against another mark if they are all inside numbers or before spaces."""
    divides = any(re.search(r"(?<!\d),(?! )|,(?![\d ])", line) for line in sample[len(sample) // 2 :])
    return alike[","] if divides or len(rivals) == 1 else 0


def _tabs_are_padding(sample: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or doubled to line up the columns."""
    body = sample[len(sample) // 4 :]
    if len({len(line.split()) for line in body}) != 1:
        return False
    width = len(body[0].split())
    if any(len(line.split("\t")) == width < len(line.split()) for line in sample):
        return False  # The tabs alone divide this row rightly, so its spaces are inside names.
    if any(" " in cell.strip() for line in body for cell in line.split("\t")):
        numeric = all(_NUMBER.fullmatch(word) for line in body for word in line.split())
        # The weight has a tab before it in some rows, and a space in others.
        is_loose = (
            all(_NUMBER.fullmatch(line.split()[-1]) for line in body)
            and len({is_number(line.split("\t")[-1]) for line in body}) > 1
        )
        return (
            numeric
            or (is_loose and width == 3)
            or _has_ends_in_one_cell(sample)
            or any("\t" not in line for line in body)
        )
    return len({line.rstrip().count("\t") for line in body}) > 1 and width <= 3


def _has_ends_in_one_cell(sample: list[str]) -> bool:
    """Two names with a space between, which recur in each other's place, and then a tab and a weight."""
    rows = [line.split() for line in sample[1:] if re.fullmatch(r"\S+ +\S+\t\S+\s*", line)]
    if len(rows) < len(sample) - 1 or not all(_NUMBER.fullmatch(row[2]) for row in rows):
        return False
    return 4 * len({row[0] for row in rows} & {row[1] for row in rows}) > len({row[1] for row in rows})


def divided_otherwise(grid: Grid) -> dict[int, list[str]]:
    """By line, the cells of the rows that are too short only because something else divides them."""
    usual = int(np.argmax(np.bincount(grid.lengths)[2:])) + 2 if grid.width > 1 else 0
    short = np.flatnonzero(grid.lengths < usual)
    if not len(short) or grid.separator == " ":
        return {}
    whole = grid.rows(grid.lengths >= usual)
    names = set(grid.texts(grid.distinct(np.concatenate([whole.column(0), whole.column(1)]))))
    # Where no name has a space in it, one name that is known is proof enough.
    has_spaces = any(" " in name for name in names.difference(whole.row(0)))
    needed = 1 if grid.separator == "\t" and not has_spaces else 2
    names.update(whole.row(0))
    found = {}
    for place in short.tolist():
        row = grid.row(place)
        pattern = _ANY_SEPARATOR if len(row) == 1 else _SPACES
        cells = [part for cell in row for part in ([cell] if cell in names else pattern.split(cell))]
        if len(cells) == usual and (all(map(is_number, cells)) or sum(cell in names for cell in cells[:2]) >= needed):
            found[int(grid.lines[place])] = cells
    return found
