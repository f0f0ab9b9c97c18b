"""Plain edge lists."""

import csv

import numpy as np

from scf_explorer.readers.draft import Draft
from scf_explorer.readers.grid import Grid, grid_of
from scf_explorer.readers.limits import Limits
from scf_explorer.readers.read_options import ReadOptions
from scf_explorer.readers.source import Source, lines_of
from scf_explorer.readers.vocabulary import SOURCE, key_of


def read(source: Source) -> Draft:
    return read_grid(grid_of(csv.reader(lines_of(source.text)), source.limits), source.options, source.limits)


def read_grid(grid: Grid, options: ReadOptions, limits: Limits) -> Draft:
    grid = grid.rows_from(int(options.header or key_of(grid.row(0)[0]) in SOURCE))
    used, ends = np.unique([grid.column(0), grid.column(1)], return_inverse=True)
    weights = grid.numbers(grid.column(2), grid.lines, options.decimal) if grid.width > 2 else None
    return Draft(grid.texts(used), ends[0], ends[1], weights)
