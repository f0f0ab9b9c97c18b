"""Edge lists, and lists of all dyads with 0 and 1."""

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Indices
from scf_explorer.readers.core.grid import BLANK, Grid
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import DIRECTION, key_of
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.tables.edge_columns import end_columns, has_header, weight_column

_ONE_WAY = {"directed": True, "undirected": False, "mutual": False}
_IS_DIRECTED = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


def read_edge_list(grid: Grid, options: ReadOptions) -> Draft:
    notes: list[str] = []
    header: list[str] = []
    if has_header(grid, options, notes):
        header, grid = _split_header(grid, notes)
    ends = end_columns(grid, header, options, notes)
    sources, targets = grid.column(ends[0]), grid.column(ends[1])
    if not sources.all():
        raise line_error(grid.lines[np.argmin(sources)], f"the source, in column {ends[0] + 1}, is empty")
    ids, node_of = number_nodes(grid.words, np.stack([sources, targets], axis=1).ravel())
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
    column = weight_column(grid, header, ends, options, notes)
    if column is not None:
        draft.weights = grid.numbers(grid.column(column), grid.lines, options.decimal)
        # Under a header the cell is missing. Without one, "a b" beside "b c 2" is a plain edge.
        if not header and (plain := grid.widths <= column).any():
            draft.weights[plain] = 1
            notes.append(f"Gave weight 1 to {counted(int(plain.sum()), 'edge')} with none.")
    _read_directions(grid, header, draft)
    return draft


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


def _split_header(grid: Grid, notes: list[str]) -> tuple[list[str], Grid]:
    header, body = grid.row(0), grid.rows_from(1)
    is_repeat = np.ones(len(body), bool)
    for place in range(min(len(header), 3)):
        is_repeat &= body.column(place) == grid.cells[grid.starts[0] + place]
    if is_repeat.any():
        notes.append(f"Skipped {counted(int(is_repeat.sum()), 'repeat')} of the header.")
        body = body.rows(~is_repeat)
    width = grid.widths[0]
    if len(body) and (body.lengths == width + 1).all() and _are_row_numbers(body):
        return ["", *header], body  # R's write.table gives the row numbers no heading.
    if len(wide := np.flatnonzero(body.lengths > width)):
        cause = f"this row has {body.lengths[wide[0]]} cells and the header has {width}"
        raise line_error(body.lines[wide[0]], f"{cause}; put quotation marks round a cell that holds the separator")
    return header, body


def _are_row_numbers(body: Grid) -> bool:
    cells = body.distinct(body.column(0))
    return len(cells) == len(body) and all(map(str.isdecimal, body.texts(cells)))


def _read_directions(grid: Grid, header: list[str], draft: Draft) -> None:
    """Gephi's Type column says Directed or Undirected. Elsewhere a type is a kind of tie."""
    for place, key in enumerate(map(key_of, header[:200])):
        if key in DIRECTION:
            cells = grid.column(place)
            meaning = _ONE_WAY | _IS_DIRECTED if key == "directed" else _ONE_WAY
            said = {cell: meaning.get(grid.words[cell].lower()) for cell in grid.distinct(cells).tolist() if cell}
            if said and None not in said.values():
                one_way = [cell for cell, is_directed in said.items() if is_directed]
                draft.set_directions(np.isin(cells, [*one_way, BLANK] if one_way else []))
                draft.notes.append(f"The direction is as the column {shown(header[place])} says.")
                return
