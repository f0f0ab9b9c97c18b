"""Tables in CSV, TSV and plain text: decide what shape a table has, and hand it to that reader."""

import re
from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.readers.delimited import split_text
from scf_explorer.readers.draft import Draft
from scf_explorer.readers.edge_list import read_edge_list
from scf_explorer.readers.grid import Grid
from scf_explorer.readers.limits import Limits
from scf_explorer.readers.margins import without_margins
from scf_explorer.readers.matrix_extras import without_extras
from scf_explorer.readers.matrix_layout import find_layout
from scf_explorer.readers.matrix_table import read_matrix
from scf_explorer.readers.nominations import lists_nominations, read_nominations, survey_columns
from scf_explorer.readers.read_options import ReadOptions
from scf_explorer.readers.source import Source
from scf_explorer.readers.two_mode import split_modes
from scf_explorer.readers.wording import line_error, shown, some

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_STATED_DIRECTION = re.compile(r"^\W*(un)?directed(?:\W*$|,| graph| network)|\bis an? (un)?directed\b", re.I)
_OTHER_LANGUAGE = re.compile(r"\s*+(?:<[?!]|<html|(?:strict )?(?:di)?graph\b[^\n{,;]*+\{)", re.IGNORECASE)


def read(source: Source) -> Draft:
    if _OTHER_LANGUAGE.match(source.text) and source.options.format is None:
        raise InputError("the file is in DOT, HTML or a kind of XML other than GraphML and GEXF")
    grid, comments = split_text(source)
    options = source.options
    konect = _KONECT.match(comments[0]) if comments else None
    if konect:
        options = replace(options, shape=options.shape or "edges", header=bool(options.header))
    draft = read_grid(grid, options, source.limits)
    if konect and konect[1] == "bip":
        return draft if draft.row_count is not None else split_modes(draft)
    stated = {not any(found.groups()) for found in map(_STATED_DIRECTION.search, comments) if found}
    if konect:
        stated = {konect[1] == "asym"}
    if len(stated) == 1 and draft.directed is None:
        draft.directed = stated.pop()
        draft.notes.append(f"A comment says that the network is {'' if draft.directed else 'un'}directed.")
    return draft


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
