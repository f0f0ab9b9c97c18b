"""Edge lists, and lists of all dyads with 0 and 1."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Indices
from scf_explorer.readers.core.grid import BLANK, Grid
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import LABEL, NODE_ID, TIME, names_a_time
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.tables.columns import Column, Pair, columns_of
from scf_explorer.readers.tables.directions import read_directions
from scf_explorer.readers.tables.ends import choose_ends
from scf_explorer.readers.tables.header import has_header, split_header
from scf_explorer.readers.tables.two_kinds import ask_if_two_kinds
from scf_explorer.readers.tables.weights import choose_weights

_DOTTED = re.compile(r"(\d+)\.0")


def read_edge_list(
    grid: Grid, options: ReadOptions, ignored: Collection[str] = (), may_span_lines: bool = False
) -> Draft:
    """`ignored` has the keys of columns that are no weights unless the options say so."""
    notes: list[str] = []
    header: list[str] = []
    if has_header(grid, options, notes):
        header, grid = split_header(grid, notes)
    columns = columns_of(grid, header)
    ends = choose_ends(columns, options, notes)
    if not (options.source_column or options.target_column or options.shape or options.two_mode):
        _check_for_node_table(columns, ends, notes)
    grid = _with_whole_numbers_alike(grid, ends, notes)
    sources, targets = map(grid.column, ends.places)
    if not sources.all():
        raise line_error(grid.lines[np.argmin(sources)], f"the source, in column {ends.source.place + 1}, is empty")
    ids, node_of = number_nodes(grid.words, np.stack([sources, targets], axis=1).ravel())
    if not may_span_lines:
        check_names(ids, grid)
    if not targets.all():
        alone = grid.texts(sources[targets == BLANK])
        notes.append(f"Read {counted(len(alone), 'row')} with no target as a node only: {some(alone)}.")
        grid, sources, targets = (
            grid.rows(targets != BLANK),
            sources[targets != BLANK],
            targets[targets != BLANK],
        )

    draft = Draft(ids, node_of[sources], node_of[targets], notes=notes)
    if grid is not ends.source.body:
        columns = columns_of(grid, header)
        ends = Pair(*(columns[place] for place in ends.places))
    if options.two_mode is None:
        ask_if_two_kinds(ends, draft)
    offered = [column for column in columns if options.weight_column or column.key not in ignored]
    if column := choose_weights(offered, ends, options, notes):
        draft.weights = grid.numbers(column.cells, grid.lines, options.decimal)
        # Under a header the cell is missing. Without one, "a b" beside "b c 2" is a plain edge.
        if not header and (plain := grid.widths <= column.place).any():
            draft.weights[plain] = 1
            notes.append(f"Gave weight 1 to {counted(int(plain.sum()), 'edge')} with none.")
    others = [column for column in columns if column.place not in ends.places]
    # With a start and an end, the rows may be spells of one tie.
    draft.counts_repeats = (
        sum(each.holds_times or names_a_time(each.heading) or each.key in TIME for each in others) == 1
    )
    read_directions(others, draft)
    return draft


def _check_for_node_table(columns: list[Column], ends: Pair, notes: list[str]) -> None:
    first = ends.source
    if not first.heading or not (first.key in NODE_ID | LABEL and first.is_unique) or ends.shared:
        return
    keys = {column.key for column in columns[:3]}
    if keys & NODE_ID and keys & LABEL:
        raise InputError("this lists nodes and has no ties; give it to --nodes, beside a network (or see --shape)")
    if len(first.body) > 2:
        notes.append(f"Warning: each {shown(first.name)} is listed once, as in a table of nodes (see --nodes).")


def number_nodes(words: list[str], cells: Indices) -> tuple[list[str], Indices]:
    """The names in `cells`, and each word's node. Numbers go in their order, other names as they appear."""
    first_use = np.full(len(words), len(cells))
    np.minimum.at(first_use, cells, np.arange(len(cells)))
    first_use[BLANK] = len(cells)
    used = np.flatnonzero(first_use < len(cells))
    codes = used[np.argsort(first_use[used])].tolist()
    if all(words[code].isdecimal() and len(words[code]) < 19 for code in codes):
        codes.sort(key=lambda code: int(words[code]))
    node_of = np.zeros(len(words), np.int32)
    node_of[codes] = np.arange(len(codes))
    return [words[code] for code in codes], node_of


def check_names(names: list[str], grid: Grid) -> None:
    """A name with a line break in it has swallowed the rows between two stray quotation marks."""
    if broken := next((name for name in names if "\n" in name), None):
        rows, _, cells = grid.entries()
        line = grid.lines[rows[np.argmax(np.array([broken in word for word in grid.words])[cells])]]
        raise line_error(line, f"the name {shown(broken)} spans lines; is a quotation mark missing?")


def _with_whole_numbers_alike(grid: Grid, ends: Pair, notes: list[str]) -> Grid:
    """A gap makes pandas write one column as 7.0, while the other still has 7."""
    dotted = [end for end in (ends.source, ends.target) if end.sample and all(map(_DOTTED.fullmatch, end.sample))]
    if len(dotted) != 1 or not all(end.is_whole for end in (ends.source, ends.target)):
        return grid
    code_of = {word: code for code, word in enumerate(grid.words)}
    plain = np.arange(len(grid.words), dtype=np.int32)
    for cell in dotted[0].tally[0].tolist():
        if whole := _DOTTED.fullmatch(grid.words[cell]):
            plain[cell] = code_of.setdefault(whole[1], len(code_of))
    notes.append(f"In column {shown(dotted[0].name)}, a name such as 7.0 was read as 7.")
    return replace(grid, words=list(code_of), cells=plain[grid.cells])
