"""Ties between numbered nodes, as Pajek and UCINET list them."""

import re
from dataclasses import replace

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, grid_of
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.source import lines_of
from scf_explorer.readers.core.wording import line_error

_STYLE = re.compile(r"[abchklpsw]\d?|ap|l[acpr]|lphi|fos|font|\[.*", re.IGNORECASE)


def split_words(text: str, first_line: int, limits: Limits) -> Grid:
    limits.check("values", text.count(" ") // 8)
    grid = grid_of(map(str.split, lines_of(text)), limits)
    return replace(grid, lines=grid.lines + first_line - 1)


def read_pairs(
    grid: Grid, height: int, width: int, first: int, options: ReadOptions, has_styles: bool = False
) -> Draft:
    """Rows of two node numbers and perhaps a weight. With `has_styles`, words such as `c Red` may follow."""
    if len(short := np.flatnonzero(grid.lengths < 2)):
        raise line_error(grid.lines[short[0]], "a tie needs two nodes")
    sources = grid.positions(grid.column(0), grid.lines, height, first)
    draft = Draft([], sources, grid.positions(grid.column(1), grid.lines, width, first))
    add_weights(draft, grid, options, has_styles)
    return draft


def add_weights(draft: Draft, grid: Grid, options: ReadOptions, has_styles: bool = False) -> None:
    """Read the third column. A tie without one has weight 1."""
    cells = grid.column(2)
    given = cells > 0
    if has_styles:
        styles = [cell for cell in grid.distinct(cells).tolist() if _STYLE.fullmatch(grid.words[cell])]
        given &= ~np.isin(cells, styles)
    if given.any() and options.weight_column != "none":
        draft.weights = np.ones(len(grid))
        draft.weights[given] = grid.numbers(cells[given], grid.lines[given], options.decimal)
        if not given.all():
            draft.notes.append(f"Gave weight 1 to {counted(int((~given).sum()), 'edge')} with none.")


def read_lists(grid: Grid, height: int, width: int, first: int) -> Draft:
    """Rows of a node number and then its neighbours."""
    rows, columns, cells = grid.entries()
    sources = grid.positions(grid.column(0), grid.lines, height, first)
    rows, cells = rows[columns > 0], cells[columns > 0]
    return Draft([], sources[rows], grid.positions(cells, grid.lines[rows], width, first))


def joined(parts: list[Draft], ids: list[str]) -> Draft:
    """One draft of several lists of ties among the same nodes."""
    if len(parts) == 1:
        return replace(parts[0], ids=ids)
    none = np.zeros(0, np.int32)
    draft = Draft(
        ids,
        np.concatenate([none, *(part.sources for part in parts)]),
        np.concatenate([none, *(part.targets for part in parts)]),
        notes=[note for part in parts for note in part.notes],
    )
    if any(part.weights is not None for part in parts):
        draft.weights = np.concatenate(
            [np.ones(len(part.sources)) if part.weights is None else part.weights for part in parts]
        )
    one_way = np.array([part.directed is not False for part in parts], bool)
    draft.set_directions(np.repeat(one_way, [len(part.sources) for part in parts]) if parts else one_way)
    return draft
