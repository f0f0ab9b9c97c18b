"""Decide what shape a table has, and hand it to that reader."""

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.tables.edge_list import read_edge_list
from scf_explorer.readers.tables.margins import without_margins
from scf_explorer.readers.tables.matrix_extras import without_extras
from scf_explorer.readers.tables.matrix_layout import find_layout
from scf_explorer.readers.tables.matrix_table import read_matrix
from scf_explorer.readers.tables.nominations import lists_nominations, read_nominations, survey_columns


def read_grid(grid: Grid, options: ReadOptions, limits: Limits) -> Draft:
    """Read the cells of a text file, a sheet or a data frame."""
    if not len(grid):
        raise InputError("the table is empty")
    notes: list[str] = []
    grid = without_margins(grid, options.header, notes)
    if grid.width < 2:
        cause = f"{shown(grid.row(0)[0])} is a single column, and an edge needs two (see --separator)"
        raise line_error(grid.lines[0], cause)
    shape = options.shape
    if shape is None and (options.source_column or options.target_column):
        shape = "edges"
    layout = None
    matrix, extras = without_extras(grid) if options.header is not False else (grid, {})
    if shape == "matrix" or (shape is None and options.weight_column in (None, "none")):
        is_survey = options.header is not False and bool(survey_columns(grid))
        layout = find_layout(matrix, options, is_survey)
    if layout:
        draft = read_matrix(matrix, layout, options, limits)
        draft.attributes = {name: [by.get(node, "") for node in draft.ids] for name, by in extras.items() if name}
        if extras:
            notes.append(f"These columns describe the nodes, and are not ties: {some(list(extras))}.")
    elif shape == "nominations" or (shape is None and not options.weight_column and lists_nominations(grid, options)):
        draft = read_nominations(grid, options)
    else:
        limits.check("edges", len(grid) // 2)
        draft = read_edge_list(grid, options)
    draft.notes[:0] = notes
    return draft
