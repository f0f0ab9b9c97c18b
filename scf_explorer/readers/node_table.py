"""A second table that gives nodes their labels, known groups, positions and colours."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.limits import MOST_COLUMNS, Limits
from scf_explorer.readers.core.numbers import parse_count
from scf_explorer.readers.core.source import Source, as_it_looks
from scf_explorer.readers.core.vocabulary import (
    COLOUR,
    GROUP,
    LABEL,
    LABEL_RANKS,
    MISSING,
    NODE_ID,
    key_of,
    names_both_ends,
)
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.formats import xlsx
from scf_explorer.readers.formats.clu import node_values
from scf_explorer.readers.formats.pajek_sections import NodeValues
from scf_explorer.readers.objects import is_instance
from scf_explorer.readers.objects.frames import frame_grid
from scf_explorer.readers.tables.delimited import own_table, split_text
from scf_explorer.readers.tables.margins import without_margins
from scf_explorer.readers.tables.own_tables import guarded, is_own_node_table, without_guards


def add_node_table(draft: Draft, table: Any, limits: Limits, add_nodes: bool) -> None:
    """Join a `Source` or a data frame to the draft by name. With `add_nodes`, other rows become nodes."""
    try:
        if isinstance(table, Source) and (found := node_values(table)):
            _join_in_order(draft, found)
        else:
            _join(draft, node_grid(table, draft.notes), limits, add_nodes)
    except InputError as error:
        raise InputError(f"node table: {error}") from None


def add_node_sheet(draft: Draft, sheet: xlsx.Sheet, limits: Limits, add_nodes: bool) -> None:
    """Nobody asked for this table, so a fault in it does not stop the reading."""
    before = len(draft.notes)
    try:
        _join(draft, _trimmed(sheet.grid, draft.notes), limits, add_nodes)
    except InputError as error:
        draft.notes[before:] = [f"Warning: the sheet {shown(sheet.name)} was not used as a node table: {error}."]
    else:
        draft.notes.insert(before, f"The sheet {shown(sheet.name)} was read as the node table.")


def node_grid(table: Any, notes: list[str]) -> Grid:
    if is_instance(table, "pandas", "DataFrame"):
        return frame_grid(table, with_index=True)
    if not isinstance(table, Source):
        raise InputError(f"give a path or a data frame, not a {type(table).__name__}")
    if table.format == "xlsx":
        return _trimmed(xlsx.node_sheet(table), notes, table.notes)
    return own_table(table) or _trimmed(split_text(table).grid, notes, table.notes)


def _trimmed(grid: Grid, notes: list[str], earlier: Sequence[str] = ()) -> Grid:
    own = list(earlier)
    if grid.width > 1:
        grid = without_margins(grid, None, own)
    notes += [f"Node table: {note[0].lower()}{note[1:]}" for note in own]
    return grid


def _join_in_order(draft: Draft, found: list[NodeValues]) -> None:
    """Pajek's values belong to the vertices 1, 2, 3 and so on, of which an edge list may leave some out."""
    for each in found[:MOST_COLUMNS]:
        values, numbers = each.values, [parse_count(name) or 0 for name in draft.ids]
        if (
            min(numbers, default=0) > 0
            and max(numbers) <= len(values)
            and (len(values) == len(numbers) or draft.labels is None)
        ):
            if len(values) > len(numbers):
                draft.notes.append(f"Warning: {shown(each.name)} has values for numbers that are no nodes here.")
            values = [values[number - 1] for number in numbers]
        elif len(values) == len(numbers):
            draft.notes.append(
                f"Warning: {shown(each.name)} was matched to the nodes by their order: {some(draft.ids)}."
            )
        else:
            raise InputError(f"it has {counted(len(values), 'value')}, and the network {counted(len(numbers), 'node')}")
        draft.attributes = {each.name: values} | {
            name: old for name, old in draft.attributes.items() if name != each.name
        }
        draft.groupings |= {each.name} if each.is_partition else set()


def _join(draft: Draft, grid: Grid, limits: Limits, add_nodes: bool) -> None:
    if not len(grid):
        raise InputError("it is empty")
    if names_both_ends(grid.row(0)) and (NODE_ID | LABEL).isdisjoint(map(key_of, grid.row(0))):
        raise InputError("it lists edges, so it is a second network")
    if is_own := is_own_node_table(grid):
        grid = without_guards(grid)
    width = min(grid.width, MOST_COLUMNS)
    limits.check("values", max(len(grid), len(draft.ids)) * width)
    columns = [grid.texts(grid.column(place)) for place in range(width)]
    key_place, names = _own_key_column(columns, draft) if is_own else _key_column(columns, draft)
    columns[key_place] = _as_named(columns[key_place], set(names))
    first = grid.row(0)
    is_named = not (NODE_ID | LABEL | GROUP).isdisjoint(map(key_of, first))
    if has_header := is_own or columns[key_place][0] not in names or (is_named and key_of(first[0]) in NODE_ID):
        header = [column[0] for column in columns]
        columns = [column[1:] for column in columns]
        if len(first) < grid.width:
            line = grid.lines[(grid.lengths > len(first)).argmax()]
            raise line_error(line, f"this row has more cells than the header's {len(first)}")
    else:
        header = [_guessed_name(column, place) for place, column in enumerate(columns)]
        draft.notes.append("The node table has no header, so its columns were named by what they hold.")

    row_of: dict[str, int] = {}
    for row, name in enumerate(columns[key_place]):
        earlier = row_of.setdefault(name, row) if name else row
        if any(column[earlier] != column[row] for place, column in enumerate(columns) if header[place]):
            raise line_error(grid.lines[row + has_header], f"{shown(name)} is listed again, with other values")
    if unlisted := [name for name in names if name not in row_of]:
        draft.notes.append(f"The node table leaves out {counted(len(unlisted), 'node')}: {some(unlisted)}.")
    known = set(names)
    if add_nodes and (extra := [name for name in row_of if name not in known]):
        draft.notes.append(f"The node table adds {counted(len(extra), 'node')} with no ties: {some(extra)}.")
        names = names + extra
        _add_isolated(draft, extra)

    given = {
        header[place]: [column[row_of[name]] if name in row_of else "" for name in names]
        for place, column in enumerate(columns)
        if place != key_place and header[place] and any(column)
    }
    # In our own table, "name" is the cluster's.
    ranks = ({"node"}, LABEL_RANKS[0]) if is_own else LABEL_RANKS
    if labels := [name for rank in ranks for name in given if key_of(name) in rank]:
        before = draft.labels or draft.ids
        draft.labels = [new or old for new, old in zip(given.pop(labels[0]), before, strict=True)]
    if column := next((name for name in given if key_of(name) in COLOUR), None):
        draft.inks = _inks(given[column], draft.notes)
    draft.attributes = given | {name: values for name, values in draft.attributes.items() if name not in given}


def _inks(values: list[str], notes: list[str]) -> list[str] | None:
    from PIL.ImageColor import getrgb

    inks = {}
    for value in dict.fromkeys(values):
        try:
            inks[value] = (
                "" if value.lower() in MISSING else f"#{bytes(getrgb(unicodedata.normalize('NFKC', value))[:3]).hex()}"
            )
        except ValueError:
            notes.append(
                f"The node table's colours were not used, as {shown(value)} is no colour, like red or #d55e00."
            )
            return None
    return [inks[value] for value in values] if any(inks.values()) else None


def _key_column(columns: list[list[str]], draft: Draft) -> tuple[int, list[str]]:
    """The column that names the nodes, and the names it uses: their ids, or else their labels."""
    candidates = []
    for names in [draft.ids] + ([draft.labels] if draft.labels else []):
        known = set(names)
        for place, column in enumerate(columns):
            if matches := len(known.intersection(_as_named(column, known))):
                is_named = key_of(column[0]) in NODE_ID | LABEL
                # Row numbers and group numbers match numeric ids by accident.
                if is_named or place == 0 or 2 * matches > len(column):
                    candidates.append((is_named, matches, bool(column[0]), -place, names))
    if not candidates:
        raise InputError(f"no column names the network's nodes, such as {some(draft.ids)}")
    *_, place, names = max(candidates, key=lambda candidate: candidate[:4])
    return -place, names


def _own_key_column(columns: list[list[str]], draft: Draft) -> tuple[int, list[str]]:
    """Our clusters and probabilities could be taken for numbered nodes."""
    places = [place for place, column in enumerate(columns) if column[0].lower() in ("node", "id")]
    place, names = _key_column([columns[place] for place in places], draft)
    return places[place], names


def _as_named(column: list[str], names: set[str]) -> list[str]:
    """A table may have the id 7 as 7.0, a name from Python without its stray spaces, or one with our guard."""
    if not (strays := set(column) - names):
        return column
    found = {text: text[:-2] for text in strays if text.endswith(".0") and text[:-2].isdecimal()}
    for name in sorted(names.difference(column)):
        found |= dict.fromkeys(strays & {as_it_looks(name).strip(), guarded(name)}, name)
    return [found.get(text, text) for text in column]


def _guessed_name(column: list[str], place: int) -> str:
    return "label" if len(set(column)) == len(column) and place == 1 else f"column {place + 1}"


def _add_isolated(draft: Draft, names: list[str]) -> None:
    draft.ids = draft.ids + names
    if draft.labels is not None:
        draft.labels = draft.labels + names
    if draft.inks is not None:
        draft.inks = draft.inks + [""] * len(names)
    if draft.own_nodes is not None:
        are_numbers = all(isinstance(node, int) for node in draft.own_nodes)
        draft.own_nodes += [int(name) if are_numbers and name.isdecimal() else name for name in names]
    draft.attributes = {name: values + [""] * len(names) for name, values in draft.attributes.items()}
