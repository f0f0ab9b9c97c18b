"""Which row of an edge list is its header, and which columns hold the ends and the weight."""

import re
from itertools import combinations

import numpy as np

from scf_explorer.readers.core.grid import Grid, is_number
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.read_options import ChoiceNeeded, ReadOptions, position_of
from scf_explorer.readers.core.vocabulary import (
    MISSING,
    NOT_WEIGHT,
    PARTY,
    ROW_ID,
    SOURCE,
    TARGET,
    WEIGHT,
    WEIGHT_RANKS,
    key_of,
    stem_of,
)
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.tables.margins import is_edge_header

_SAMPLE = 1000
_MOST_COLUMNS = 200


def has_header(grid: Grid, options: ReadOptions, notes: list[str]) -> bool:
    if options.header is not None:
        return options.header
    first, body = grid.row(0)[:_MOST_COLUMNS], grid.rows_from(1)
    named = (options.source_column, options.target_column, options.weight_column)
    wanted = {name.casefold() for name in named if name and not name.isdecimal()}
    if not wanted.isdisjoint(map(str.casefold, first)) or is_edge_header(grid, 0):
        return True
    if len(first) < 2 or not len(body):
        return False
    if not first[0] or WEIGHT & set(map(key_of, first[2:])) - {"w", "n"} or _looks_like_header(grid, first, body):
        notes.append(f"The first row was read as a header: {some(first)}.")
        return True
    return False


def _looks_like_header(grid: Grid, first: list[str], body: Grid) -> bool:
    uses = np.bincount(np.concatenate([body.column(j) for j in range(min(body.width, 4))]), minlength=len(grid.words))
    codes = grid.cells[grid.starts[0] :][:2]
    columns = [_sample(body, place) for place in range(len(first))]
    if first == ["0", "1", "2"][: len(first)] and not any(map(is_number, columns[0] + columns[1])):
        return True  # pandas numbers its unnamed columns.
    if uses[codes].any() or any(map(is_number, first)):
        return False
    for name, column in zip(first, columns, strict=True):
        if name.lower() not in MISSING and column and sum(map(is_number, column)) > 0.9 * len(column):
            return True
    names = columns[0] + columns[1]
    stems = [stem_of(name) for name in first[:2]]
    if stems[0] and stems[0] == stems[1]:
        return stems[0] not in map(stem_of, names)
    known = [key for key in map(key_of, first[:2]) if {key, key.removesuffix("s")} & (PARTY | SOURCE | TARGET)]
    if len(known) == 2:
        return True
    if any(text and text in column for text, column in zip(first[2:], columns[2:], strict=True)):
        return False
    if all(len(name) == 1 for name in first[:2] + names):
        return False
    has_digit = re.compile(r"\d").search
    if all(map(has_digit, names)) and len(names) > 3:
        return not any(map(has_digit, first[:2]))
    apart = (uses[body.column(0)] == 1) & (uses[body.column(1)] <= 1)
    if any(len(key) > 3 for key in known) or (len(body) > 3 and apart.mean() < 0.02):
        cause = f"line {grid.lines[0]}: {some(first[:2])} appear only here, as a header or an edge"
        raise ChoiceNeeded(cause, "header", [True, False])
    return False


def _sample(body: Grid, place: int) -> list[str]:
    rows = body.rows(slice(_SAMPLE))
    return [text for text in rows.texts(rows.column(place)) if text]


def column_names(header: list[str], width: int) -> list[str]:
    """The header, with a column's number where it has no name."""
    names = header + [""] * (width - len(header))
    return [name or str(place + 1) for place, name in enumerate(names[:_MOST_COLUMNS])]


def chosen_column(option: str, options: ReadOptions, names: list[str]) -> int | None:
    wanted = getattr(options, option)
    if wanted is None:
        return None
    place = position_of(wanted, names)
    if place is None:
        raise ChoiceNeeded(f"there is no column {shown(wanted)}", option, names)
    return place


def end_columns(body: Grid, header: list[str], options: ReadOptions, notes: list[str]) -> tuple[int, int]:
    names, keys = column_names(header, max(body.width, 2)), list(map(key_of, header[:_MOST_COLUMNS]))
    given = [chosen_column(option, options, names) for option in ("source_column", "target_column")]
    found = [
        [place for place, key in enumerate(keys) if key in words and place not in given] for words in (SOURCE, TARGET)
    ]
    # "start" and "end" are times when "source" and "target" are there too.
    found = [sorted(places, key=lambda place: keys[place] in NOT_WEIGHT) for places in found]
    ends = [end if end is not None else next(iter(places), None) for end, places in zip(given, found, strict=True)]
    is_sure = None not in ends and not all(
        end < len(keys) and keys[end] in NOT_WEIGHT for end in ends if end is not None
    )
    if None in ends:
        rest = [place for place in _likely_ends(body, header, len(names)) if place not in ends]
        ends = [rest.pop(0) if end is None else end for end in ends]
    source, target = (end or 0 for end in ends)
    for end, wanted, option in zip((source, target), given, ("source_column", "target_column"), strict=True):
        if wanted is None and end < len(keys) and keys[end] in WEIGHT_RANKS[0] - {"w"}:
            raise ChoiceNeeded(f"only the column {shown(names[end])} is left to name nodes", option, names)
    if not header and given == [None, None] and source and all(map(is_number, _sample(body, source))):
        cause = "the first column may hold nodes, or times before the two ends of an edge"
        raise ChoiceNeeded(cause, "source_column", [names[0], names[source]])
    if source == target:
        raise ChoiceNeeded("the source and the target are the same column", "target_column", names)
    if not is_sure and len(names) > 2:
        notes.append(f"Edges were read from column {shown(names[source])} to column {shown(names[target])}.")
    return source, target


def _likely_ends(body: Grid, header: list[str], width: int) -> list[int]:
    """Every column, those most like the ends of edges first."""
    keys = [key_of(name) for name in header[:width]]
    samples = [_sample(body, place) for place in range(width)]

    def is_unlikely(place: int) -> bool:
        if place >= len(keys) or not samples[place]:
            return not samples[place] and place > 1
        if keys[place] in ROW_ID:
            return len(set(samples[place])) == len(samples[place]) or not keys[place]
        return keys[place] in WEIGHT or keys[place] in NOT_WEIGHT

    order = sorted(range(width), key=is_unlikely) if width > 2 else [0, 1]
    pairs = list(combinations([place for place in order[:8] if not is_unlikely(place)], 2))
    stems = [stem_of(name) for name in header[:width]] + [""] * width

    def shared_names(pair: tuple[int, int]) -> int:
        left, right = (set(samples[place]) for place in pair)
        count = len(left & right)
        # Numbers also meet by chance, as ids and ratings do.
        is_chance = count < 3 or 2 * count < len(left | right) or not (left | right).isdisjoint(samples[0])
        return 0 if is_chance and all(map(is_number, right)) else count

    best = [pair for pair in pairs if stems[pair[0]] and stems[pair[0]] == stems[pair[1]]]
    if pairs and set(samples[pairs[0][0]]).isdisjoint(samples[pairs[0][1]]):
        best += sorted(filter(shared_names, pairs), key=shared_names, reverse=True)
    return list(dict.fromkeys([*(best[0] if best else ()), *order]))


def weight_column(
    body: Grid, header: list[str], ends: tuple[int, int], options: ReadOptions, notes: list[str]
) -> int | None:
    names = column_names(header, body.width)
    if (options.weight_column or "").lower() == "none":
        return None
    if options.weight_column is not None:
        return chosen_column("weight_column", options, names)
    others = [place for place in range(len(names)) if place not in ends and body.column(place).any()]
    keys = [key_of(name) for name in header] + [""] * len(names)
    named = [place for rank in WEIGHT_RANKS for place in others if keys[place] in rank]
    if named and keys[named[0]] in WEIGHT_RANKS[0]:
        return named[0]
    numeric = [place for place in named or others if _holds_weights(_sample(body, place))]
    numeric = [place for place in numeric if (keys[place] not in NOT_WEIGHT if header else place > min(ends))]
    if header and not named and len(numeric) > 1:
        choices = [*(names[place] for place in numeric), "none"]
        raise ChoiceNeeded("several columns hold numbers that may be weights", "weight_column", choices)
    if numeric:
        notes.append(f"The weights are column {shown(names[numeric[0]])}.")
    if unused := [
        names[place] for place in others if place not in numeric[:1] and keys[place] not in NOT_WEIGHT - {""}
    ]:
        notes.append(f"These columns were not used: {some(unused)}.")
    return numeric[0] if numeric else None


def _holds_weights(sample: list[str]) -> bool:
    values = [parse_number(text) for text in sample if text.lower() not in MISSING]
    numbers = [value for value in values if value is not None]
    are_times = all(3e8 < value < 3e9 or 3e11 < value < 3e12 for value in numbers)  # Seconds or ms since 1970.
    return 2 * len(numbers) >= len(values) and not are_times
