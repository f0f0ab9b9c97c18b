"""Which column of an edge list holds the weights. A time, an id or a fact about a node is no weight."""

import numpy as np

from scf_explorer.readers.core.draft import Floats
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.question import MOST_ROWS, ChoiceNeeded, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import NOT_WEIGHT, WEIGHT_RANKS, names_a_time, words_of
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.tables.columns import Column, Pair, column_named

_MOST_TRIED = 12
_DESCRIBES = "describes the nodes"


def choose_weights(columns: list[Column], ends: Pair, options: ReadOptions, notes: list[str]) -> Column | None:
    if (options.weight_column or "").lower() == "none":
        return None
    if options.weight_column is not None:
        return column_named(options.weight_column, "weight_column", columns)
    others = [column for column in columns if column.place not in ends.places and column.cells.any()]
    named = [column for rank in WEIGHT_RANKS for column in others if column.key in rank]
    if named and named[0].key in WEIGHT_RANKS[0]:
        return named[0]
    found = list(filter(_holds_numbers, named))[:1]
    refused: list[Column] = []
    if not named:
        found, refused = _sifted(others, ends, notes)
        _ask_if_in_doubt(found, others, ends, notes)
    if found:
        notes.append(f"The weights are column {shown(found[0].name)}.")
    left = (column for column in others if column not in found[:1] + refused)
    if unused := [column.name for column in left if not column.heading or column.key not in NOT_WEIGHT]:
        notes.append(f"These columns were not used: {some(unused)}.")
    return next(iter(found), None)


def _sifted(others: list[Column], ends: Pair, notes: list[str]) -> tuple[list[Column], list[Column]]:
    """The columns of numbers that may be weights, and those that a note rules out."""
    has_header = any(column.heading for column in [*others, ends.source, ends.target])
    # The column after the ends is believed more readily than those further along.
    usual = next((column for column in others if column.place > max(ends.places)), None)
    numeric = [
        column
        for column in others
        if column.sample
        and not _is_named_otherwise(column, has_header)
        and (_holds_numbers(column) if has_header or column is usual else column.is_numeric)
    ]
    found, refused = [], []
    for column in numeric:
        if reason := _why_not(column, numeric, others, ends, column is usual):
            is_serious = column is usual and not column.holds_timestamps and reason != _DESCRIBES
            opening = "Warning: column" if is_serious and len(numeric) == 1 else "Column"
            notes.append(f"{opening} {shown(column.name)} {reason}, so it is no weight (see --weight-column).")
            refused.append(column)
        elif has_header or column.place > min(ends.places):
            found.append(column)
    varied = [column for column in found if column.variety > 1 or column.sample[0] == "1"]
    return varied or found, refused


def _holds_numbers(column: Column) -> bool:
    """Half will do, so that a slip in a weight is an error and not a reason to drop them all."""
    return 2 * sum(parse_number(text) is not None for text in column.sample) >= len(column.sample)


def _is_named_otherwise(column: Column, has_header: bool) -> bool:
    is_code = words_of(column.heading)[-1:] in (["id"], ["code"])
    return has_header and (column.key in NOT_WEIGHT or is_code or names_a_time(column.heading))


def _why_not(column: Column, numeric: list[Column], others: list[Column], ends: Pair, is_usual: bool) -> str:
    if not len(column.numbers):
        return ""
    if (column.holds_timestamps if column.heading else column.holds_times) or (
        len(numeric) > 1 and _is_in_a_span(column, numeric)
    ):
        return "holds times"
    if column.counts_rows and not column.heading:
        return "numbers the rows"
    if not column.heading and not is_usual and 10 * np.count_nonzero(column.numbers) < len(column.numbers):
        return "is mostly 0"
    if column.variety < 2:
        return ""
    twins = (Pair(*two) for other in others[:_MOST_TRIED] for two in ((column, other), (other, column)))
    if any(pair.source is not pair.target and pair.is_numeric and pair.describes(ends) for pair in twins):
        return _DESCRIBES
    sides = (ends.source, ends.target)
    is_alias = (
        column.is_whole
        and column.variety > 3
        and any(end.variety == column.variety and column.follows(end) for end in sides)
    )
    return "numbers the nodes" if is_alias else ""


def _is_in_a_span(column: Column, numeric: list[Column]) -> bool:
    """With no header, a clock that never runs back, beside a second that is never behind it."""
    start, end = numeric[:2]
    if column.heading or column not in (start, end) or len(column.head) < 5:
        return False
    return start.variety > 3 and bool((np.diff(start.head) >= 0).all() and (end.head >= start.head).all())


def _ask_if_in_doubt(found: list[Column], others: list[Column], ends: Pair, notes: list[str]) -> None:
    if len(found) > 1 and (found[0].heading or len(ends.source.body) > 2):
        raise _question("several columns hold numbers that may be weights", found, ends)
    if not found:
        if len(others) == 1 and _counts_pairs(others[0], ends):
            raise _question(f"column {others[0].name} may count each edge, or say something else of it", others, ends)
        return
    column = found[0]
    if doubt := _doubt(column, ends):
        raise _question(f"column {shown(column.name)} may hold weights, or {doubt}", found[:1], ends)
    if not column.heading and column.variety >= 20 and (np.diff(column.head) >= 0).all():
        notes.append(f"Warning: column {shown(column.name)} only rises; if it holds times, use --weight-column none.")


def _counts_pairs(column: Column, ends: Pair) -> bool:
    """As `uniq -c` does, before the ends. Layers and times would be in order."""
    is_count = column.place == 0 and not column.heading and column.is_whole and column.numbers.min() == 1
    return is_count and bool((np.diff(column.head) < 0).any()) and not len(_steps_within_pairs(column, ends))


def _doubt(column: Column, ends: Pair) -> str:
    if column.is_mostly_missing and len(column.body) > 5:
        return "something that only a few edges have"
    if column.heading:
        return "times" if column.holds_times else "the numbers of the rows" if column.counts_rows else ""
    if len(column.head) < 8 or column.variety < 2 or not column.is_numeric:
        return ""
    steps = _steps_within_pairs(column, ends)
    rises = len(steps) > 0 and (np.diff(column.head) >= 0).all()
    rises_for_each = len(steps) >= 12 and (steps >= 0).all() and 2 * np.count_nonzero(steps) > len(steps)
    if column.variety > 3 and (rises or rises_for_each):
        return "the times at which a pair met"
    is_varied = column.is_whole and len(column.head) >= 40 and column.tally[1].max() < 0.8 * len(column.body)
    if is_varied and (column.follows(ends.source) or column.follows(ends.target)):
        return "a fact about a node, since a node always has the same value"
    return ""


def _steps_within_pairs(column: Column, ends: Pair) -> Floats:
    """How the value changes from one listing of a pair to its next."""
    sources, targets = (end.cells[: len(column.head)] for end in (ends.source, ends.target))
    order = np.lexsort((targets, sources))
    steps: Floats = np.diff(column.head[order])[(np.diff(sources[order]) == 0) & (np.diff(targets[order]) == 0)]
    return steps


def _question(cause: str, candidates: list[Column], ends: Pair) -> ChoiceNeeded:
    """Its rows have only the columns that matter, which in a wide table may be far along."""
    columns, first = [ends.source, ends.target, *candidates], ends.source.body.rows(slice(MOST_ROWS - 1))
    cells = zip(*(first.texts(first.column(column.place)) for column in columns), strict=True)
    rows = [row_of("column", [column.name for column in columns])]
    rows += [row_of(f"line {line}", row) for line, row in zip(first.lines, cells, strict=True)]
    return ChoiceNeeded(cause, "weight_column", [*(column.name for column in candidates), "none"], rows=rows)
