"""Which column of an edge list holds the weights. A time, an id or a fact about a node is no weight."""

import numpy as np

from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import NOT_WEIGHT, WEIGHT_RANKS, names_a_time, words_of
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.tables.columns import Column, Pair, column_named

_MOST_TRIED = 12


def choose_weights(columns: list[Column], ends: Pair, options: ReadOptions, notes: list[str]) -> Column | None:
    if (options.weight_column or "").lower() == "none":
        return None
    if options.weight_column is not None:
        return column_named(options.weight_column, "weight_column", columns)
    others = [column for column in columns if column.place not in ends.places and column.cells.any()]
    named = [column for rank in WEIGHT_RANKS for column in others if column.key in rank]
    if named and named[0].key in WEIGHT_RANKS[0]:
        return named[0]
    has_header = any(column.heading for column in columns)
    found = list(filter(_holds_numbers, named))[:1]
    refused: list[Column] = []
    if not named:
        numeric = [
            column for column in others if _holds_numbers(column) and not _is_named_otherwise(column, has_header)
        ]
        for column in numeric:
            if reason := _why_not(column, numeric, others, ends):
                notes.append(f"Column {shown(column.name)} {reason}, so it is no weight (see --weight-column).")
                refused.append(column)
            elif has_header or column.place > min(ends.places):
                found.append(column)
        _ask_if_in_doubt(found, ends, has_header)
    if found:
        notes.append(f"The weights are column {shown(found[0].name)}.")
    left = (column for column in others if column not in found[:1] + refused)
    if unused := [column.name for column in left if not column.heading or column.key not in NOT_WEIGHT]:
        notes.append(f"These columns were not used: {some(unused)}.")
    return next(iter(found), None)


def _holds_numbers(column: Column) -> bool:
    """Half will do, so that a slip in a weight is an error and not a reason to drop them all."""
    return 2 * sum(parse_number(text) is not None for text in column.sample) >= len(column.sample)


def _is_named_otherwise(column: Column, has_header: bool) -> bool:
    is_code = words_of(column.heading)[-1:] in (["id"], ["code"])
    return has_header and (column.key in NOT_WEIGHT or is_code or names_a_time(column.heading))


def _why_not(column: Column, numeric: list[Column], others: list[Column], ends: Pair) -> str:
    if not len(column.numbers):
        return ""
    if column.holds_times or (len(numeric) > 1 and _is_in_a_span(column, numeric)):
        return "holds times"
    if column.counts_rows:
        return "numbers the rows"
    if len(others) > 1 and 2 * np.count_nonzero(column.numbers) < len(column.numbers) and not _lists_dyads(ends):
        return "" if column.heading else "is mostly 0"
    if not column.is_whole or column.variety < 2:
        return ""
    twins = (Pair(*two) for other in others[:_MOST_TRIED] for two in ((column, other), (other, column)))
    if any(pair.source is not pair.target and pair.shared and pair.describes(ends) for pair in twins):
        return "describes the nodes"
    sides = (ends.source, ends.target)
    is_alias = column.variety > 3 and any(end.variety == column.variety and column.follows(end) for end in sides)
    return "numbers the nodes" if is_alias else ""


def _is_in_a_span(column: Column, numeric: list[Column]) -> bool:
    """With no header, a clock that never runs back, beside a second that is never behind it."""
    start, end = numeric[:2]
    if column.heading or column not in (start, end) or len(column.head) < 5:
        return False
    return start.variety > 3 and bool((np.diff(start.head) >= 0).all() and (end.head >= start.head).all())


def _lists_dyads(ends: Pair) -> bool:
    """Whether there is a row for most pairs, so that zeros are to be expected."""
    pairs = min(ends.source.variety * ends.target.variety, ends.variety * (ends.variety - 1) / 2)
    return ends.variety > 4 and len(ends.source.body) > 0.7 * pairs


def _ask_if_in_doubt(found: list[Column], ends: Pair, has_header: bool) -> None:
    choices = [*(column.name for column in found), "none"]
    if len(found) > 1 and (has_header or len(ends.source.body) > 2):
        raise ChoiceNeeded("several columns hold numbers that may be weights", "weight_column", choices)
    if found and not has_header and (doubt := _doubt(found[0], ends)):
        raise ChoiceNeeded(f"column {found[0].name} may hold weights, or {doubt}", "weight_column", choices)


def _doubt(column: Column, ends: Pair) -> str:
    values = column.head
    if len(values) < 8 or column.variety < 2 or not column.is_numeric:
        return ""
    if column.variety > 3 and _runs_like_a_clock(values, ends):
        return "times, since it only rises"
    is_varied = column.is_whole and len(values) >= 40 and column.tally[1].max() < 0.8 * len(column.body)
    if is_varied and (column.follows(ends.source) or column.follows(ends.target)):
        return "a fact about a node, since a node always has the same value"
    return ""


def _runs_like_a_clock(values: np.ndarray, ends: Pair) -> bool:
    """Down the whole list or, where pairs meet again and again, for each pair."""
    sources, targets = (end.cells[: len(values)] for end in (ends.source, ends.target))
    order = np.lexsort((targets, sources))
    steps = np.diff(values[order])[(np.diff(sources[order]) == 0) & (np.diff(targets[order]) == 0)]
    if (np.diff(values) >= 0).all():
        # A list sorted by weight has each pair once, and mostly small weights.
        return len(steps) > 0 or bool(len(values) >= 20 and np.median(values) > values[0] + np.ptp(values) / 3)
    return bool(len(steps) >= 12 and (steps >= 0).all() and 2 * np.count_nonzero(steps) > len(steps))
