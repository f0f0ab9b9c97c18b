"""Decide what shape a table has, and hand it to that reader."""

from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid, is_counting, is_number
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import names_both_ends
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.tables.edge_list import read_edge_list
from scf_explorer.readers.tables.exports import recognise_export
from scf_explorer.readers.tables.margins import without_margins
from scf_explorer.readers.tables.matrix_extras import without_extras
from scf_explorer.readers.tables.matrix_layout import find_layout
from scf_explorer.readers.tables.matrix_table import read_matrix
from scf_explorer.readers.tables.nominations import lists_nominations, read_nominations, survey_columns
from scf_explorer.readers.tables.relations import lists_relations, read_relations
from scf_explorer.readers.tables.shape_question import shape_question


def read_grid(grid: Grid, options: ReadOptions, limits: Limits) -> Draft:
    """Read the cells of a text file, a sheet or a data frame."""
    if not len(grid):
        raise InputError("the table is empty")
    notes: list[str] = []
    _refuse_lone_header(grid, options)
    grid = without_margins(grid, options.header, notes)
    try:
        draft = _read_by_shape(grid, options, limits, notes)
    except ChoiceNeeded as question:
        question.rows = question.rows or tuple(grid.excerpt(question.lines))
        raise
    draft.notes[:0], draft.excerpt = notes, grid.excerpt()
    return draft


def _refuse_lone_header(grid: Grid, options: ReadOptions) -> None:
    names = list(filter(None, grid.row(0))) if len(grid) == 1 else []
    if options.shape or options.header is False or len(names) < 2 or names_both_ends(names):
        return
    if not grid.row(0)[0] or (len(names) > 3 and (is_counting(names) or not any(map(is_number, names)))):
        cause = f"{some(names)} look like the header of a matrix, but no rows follow (see --shape)"
        raise line_error(grid.lines[0], cause)
    if len(names) == 3 and not is_number(names[2]) and not (options.source_column or options.target_column):
        cause = "the only row may be the header of a matrix whose rows are missing, or it may hold ties"
        raise shape_question(cause, ["edges", "nominations"], rows=grid.excerpt())


def _read_by_shape(grid: Grid, options: ReadOptions, limits: Limits, notes: list[str]) -> Draft:
    has_own_ends = options.source_column or options.target_column or options.shape not in (None, "edges")
    if options.header is not False and not has_own_ends and (export := recognise_export(grid, limits, notes)):
        return read_edge_list(export.grid, replace(options, header=True), export.own_columns)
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
        return draft
    is_open = shape is None and not options.weight_column
    if is_open and not options.header and not names_both_ends(grid.row(0)) and lists_relations(grid):
        return read_relations(grid, options)
    if shape == "nominations" or (is_open and lists_nominations(grid, options)):
        return read_nominations(grid, options)
    limits.check("edges", len(grid) // 2)
    return read_edge_list(grid, options)
