"""Nomination lists: a name, then that person's choices."""

import re
from collections import Counter

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, is_number
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import UNKNOWN_WORD, ReadOptions
from scf_explorer.readers.core.vocabulary import MISSING, WEIGHT, key_of, names_both_ends, stem_of
from scf_explorer.readers.core.wording import line_error, some
from scf_explorer.readers.tables.columns import Column, Pair
from scf_explorer.readers.tables.edge_list import check_names, number_nodes
from scf_explorer.readers.tables.header import has_header
from scf_explorer.readers.tables.matrix_layout import is_adjacency_list
from scf_explorer.readers.tables.shape_question import shape_question

_SAMPLE = 500
_END_STEMS = ("node", "v", "vertex", "person", "actor", "user", "author", "character", "id", "name")
_LIST_MARK = re.compile(r"[,;|]")


def survey_columns(grid: Grid) -> tuple[int, list[int]] | None:
    """The column of names and those of choices, under a header such as name, friend 1, friend 2."""
    header = grid.row(0)[:200]
    stems = list(map(stem_of, header))
    stem, count = Counter(filter(None, stems)).most_common(1)[0] if any(stems) else ("", 0)
    others = [place for place, found in enumerate(stems) if found != stem and header[place]]
    if count < 2 or not others or len(grid) < 2:
        return None
    columns = [place for place, found in enumerate(stems) if found == stem]
    body, sample = grid.rows_from(1), grid.rows(slice(1, _SAMPLE))
    chosen = {name for place in columns for name in sample.texts(sample.column(place))} - {""}
    own = max(others[:20], key=lambda place: len(chosen & _choosers(body, place)))
    names = _choosers(body, own)
    # An edge list may have id, node 1, node 2: its ids are many, and its nodes few.
    is_edge_list = count == 2 and (stem in _END_STEMS or 2 * len(names) > 3 * len(chosen) + 6)
    is_edge_list |= key_of(header[own]) in WEIGHT or 2 * len(names) <= len(body)
    return (own, columns) if 2 * len(chosen & names) > len(chosen) and not is_edge_list else None


def lists_nominations(grid: Grid, options: ReadOptions) -> bool:
    """Whether the cells after the second hold names too, and not weights or remarks."""
    first = grid.row(0)
    if options.header is not False and survey_columns(grid):
        return True
    if grid.width == 2:
        return _has_lists_in_cells(grid)
    if options.header is not False and (names_both_ends(first) or not first[0] or WEIGHT & set(map(key_of, first))):
        return False
    sample = grid.rows(slice(_SAMPLE))
    later = [text for place in range(len(sample)) for text in sample.row(place)[2:50] if text.lower() not in MISSING]
    are_numbers = 2 * sum(map(is_number, later)) > len(later)
    is_repeated = len(grid.distinct(grid.column(0))) < len(grid)
    if not later or (are_numbers and is_repeated):
        return False
    choosers = _choosers(grid)
    names = choosers | set(grid.texts(grid.distinct(grid.column(1))))
    are_names = 2 * sum(text in names for text in later) >= len(later)
    lengths = set(sample.lengths.tolist())
    if not are_numbers:
        if _has_relation(sample, choosers, later) or _has_details(sample, names, is_repeated):
            return False
        is_ragged = len(lengths - {1}) > 1
        if are_names and not is_ragged and len(sample) > 2 and choosers.isdisjoint([*later, *_choosers(sample, 1)]):
            return _lists_things(grid)
        if is_ragged and not are_names and not is_repeated and (grid.separator == " " or len(lengths) > 2):
            raise _question(grid)
        return are_names
    if not all(map(str.isdecimal, later)) or not all(map(is_number, sample.texts(sample.column(0))[1:])):
        return False
    if len(lengths) > 2 and grid.width > 3:
        return True
    if is_adjacency_list(grid) and 1 in lengths and 2 in lengths:
        return True
    if len(grid) > 3 and is_adjacency_list(grid):
        raise _question(grid)
    return False


def _has_relation(sample: Grid, choosers: set[str], later: list[str]) -> bool:
    """Whether the middle column names a relation, as in "Ann likes Bo"."""
    seconds, thirds = (sample.texts(sample.column(place)) for place in (1, 2))
    if not choosers.isdisjoint(seconds) or choosers.isdisjoint(later):
        return False
    return len(set(seconds)) < len(sample) or (
        len(sample) > 2 and 2 * sum(map(choosers.__contains__, thirds)) > len(sample)
    )


def _has_details(sample: Grid, names: set[str], is_repeated: bool) -> bool:
    """Whether a later column plainly holds no names, although the numbers beside it may pass for some."""
    later = [Column(sample, place, "") for place in range(2, min(sample.width, 12))]
    filled = [column for column in later if len(column.sample) > 2 and column.cells.all()]
    return any(column.holds_dates or (is_repeated and names.isdisjoint(column.sample)) for column in filled)


def _lists_things(grid: Grid) -> bool:
    """Nobody in the first column is ever chosen. It holds ids or times of edges, or people who chose things."""
    first, second, third = (Column(grid, place, "") for place in range(3))
    is_repeated = first.variety < len(grid)
    is_last_a_name = bool(Pair(second, Column(grid, grid.width - 1, "")).shared)
    if Pair(second, third).shared and (is_repeated or first.holds_times or (first.is_numeric and grid.width == 3)):
        return False
    if grid.width == 3 or not is_last_a_name:
        raise _question(grid)
    return True


def _question(grid: Grid) -> ChoiceNeeded:
    line = grid.lines[np.argmax(grid.lengths > 2)]
    cause = f"line {line}: the cells after the second may be further choices, or details of one edge"
    return shape_question(cause, ["edges", "nominations"], [int(line)])


def _choosers(grid: Grid, column: int = 0) -> set[str]:
    return set(grid.texts(grid.distinct(grid.column(column))))


def _has_lists_in_cells(grid: Grid) -> bool:
    """Whether the second column holds cells such as "Bo, Cy", as forms save them."""
    sample = grid.rows(slice(_SAMPLE))
    cells = [text for text in sample.texts(sample.column(1)) if _LIST_MARK.search(text)]
    names = _choosers(grid) if cells else set()
    parts = [part.strip() for text in cells if text not in names for part in _LIST_MARK.split(text)]
    return 2 * sum(part in names for part in parts) > len(parts)


def read_nominations(grid: Grid, options: ReadOptions) -> Draft:
    own, columns = (survey_columns(grid) if options.header is not False else None) or (0, [])
    notes = ["Read as a nomination list: a name, then that person's choices."]
    header: list[str] = []
    if columns or has_header(grid, options, notes):
        header, grid = grid.row(0), grid.rows_from(1)
    choosers = grid.column(own)
    if not choosers.all():
        raise line_error(grid.lines[np.argmin(choosers)], "these choices have no name beside them")
    rows, places, chosen = grid.entries()
    is_choice = (np.isin(places, columns) if columns else places > 0) & (chosen > 0)
    rows, chosen, words = rows[is_choice], chosen[is_choice], grid.words
    names = _choosers(grid, own)
    if grid.width == 2 and _has_lists_in_cells(grid):
        code_of = {word: code for code, word in enumerate(words)}
        parts = [
            (row, code_of.setdefault(part.strip(), len(code_of)))
            for row, text in zip(rows.tolist(), grid.texts(chosen), strict=True)
            for part in ([text] if text in names else _LIST_MARK.split(text))
            if part.strip()
        ]
        (rows, chosen), words = np.array(parts, np.int32).reshape(-1, 2).T, list(code_of)
    # NA or 0 pads a short list, unless somebody has that name.
    padding = MISSING | {"0"} if columns else MISSING
    fillers = [code for code, word in enumerate(words) if word.lower() in padding and word not in names]
    is_filler = np.isin(chosen, fillers)
    is_missing = np.isin(chosen, [code for code in fillers if words[code] != "0"])
    unanswered = np.setdiff1d(choosers[rows[is_missing]], choosers[rows[~is_missing]])
    is_unknown = np.isin(choosers[rows], unanswered) & (options.missing == UNKNOWN_WORD)
    if (is_padding := is_filler & ~is_unknown).any():
        found = some([words[code] for code in np.unique(chosen[is_padding])])
        notes.append(f"Read {counted(int(is_padding.sum()), 'cell')} of {found} as no choice.")
    if len(unanswered) and options.missing is None:
        who = counted(len(unanswered), "row")
        notes.append(f"Every choice is missing in {who}; --missing unknown takes those for non-respondents.")
    ids, node_of = number_nodes(words, np.concatenate([choosers, chosen[~is_filler]]))
    check_names(ids, grid)
    draft = Draft(ids, node_of[choosers[rows[~is_filler]]], node_of[chosen[~is_filler]], notes=notes)
    draft.silent = node_of[np.unique(choosers[rows[is_unknown]])].tolist()
    for place, name in enumerate(header[:200]):
        if columns and place != own and place not in columns:
            value_of = dict(zip(grid.texts(choosers), grid.texts(grid.column(place)), strict=True))
            draft.attributes[name] = [value_of.get(node, "") for node in ids]
    return draft
