"""Matrix Market. SciPy's reader takes the memory that a header declares before it reads a line."""

import re
from dataclasses import replace

import numpy as np

from scf_explorer.readers.core.draft import Draft, numbered
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.numbers import parse_count
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.rules.matrices import listed_values, matrix_draft, two_mode_ids
from scf_explorer.readers.tables.delimited import split_cells

_BANNER = re.compile(
    r"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern|complex)"
    r"(?:\s+(general|symmetric|skew-symmetric|hermitian)|[ \t]*+\n)",
    re.IGNORECASE,
)


def read(source: Source) -> Draft:
    banner = _BANNER.match(source.text)
    if not banner:
        raise line_error(1, "expected %%MatrixMarket matrix, then coordinate or array, a field and a symmetry")
    layout, field, symmetry = (word.lower() for word in banner.groups("general"))
    symmetry = symmetry.replace("hermitian", "symmetric")
    grid = split_cells(re.sub(r"%.*", "", source.text), " ", source.limits)
    # Fortran marks the exponent of a double with D.
    grid = replace(grid, words=[word if word.isdecimal() else word.replace("D", "e") for word in grid.words])
    size = [parse_count(word) or 0 for word in grid.row(0)] if len(grid) else []
    line = int(grid.lines[0]) if len(grid) else 1
    if len(size) != (3 if layout == "coordinate" else 2) or not all(size[:2]):
        raise line_error(line, "expected the numbers of rows, columns and, for coordinates, entries")
    height, width = size[:2]
    source.limits.check("nodes", height if height == width else height + width, line)
    if symmetry != "general" and height != width:
        raise line_error(line, "a symmetric matrix must be square")
    entries = grid.rows_from(1)
    if field == "complex":
        entries = _real_parts(entries, 1 if layout == "array" else 3)
    if layout == "array":
        return _read_array(entries, height, width, symmetry, source, line)

    if len(entries) != size[2]:
        raise line_error(line, f"the header promises {size[2]:,} entries, and {len(entries):,} follow")
    needed = 2 if field == "pattern" else 3
    if len(short := np.flatnonzero(entries.lengths < needed)):
        raise line_error(entries.lines[short[0]], f"an entry needs {needed} numbers")
    rows, columns = (
        entries.positions(entries.column(0), entries.lines, height),
        entries.positions(entries.column(1), entries.lines, width),
    )
    draft = Draft(numbered(height), rows, columns, is_matrix=True)
    if entries.width > 2 and entries.lengths.min() > 2:
        draft.weights = entries.numbers(entries.column(2), entries.lines, source.options.decimal or "point")
    if height != width:
        draft.ids, draft.targets, draft.row_count = two_mode_ids(height, width), columns + height, height
    if symmetry == "symmetric":
        draft.directed = False
    elif symmetry == "skew-symmetric" and draft.weights is not None:
        draft.mirror(np.ones(len(entries), bool))
        draft.weights[len(entries) :] *= -1
    return draft


def _real_parts(entries: Grid, imaginary: int) -> Grid:
    if len(wrong := np.flatnonzero(entries.numbers(entries.column(imaginary), entries.lines, "point", "value") != 0)):
        raise line_error(entries.lines[wrong[0]], "a weight cannot be complex, unless its imaginary part is 0")
    return entries.with_columns([entries.column(place) for place in range(imaginary)])


def _read_array(grid: Grid, height: int, width: int, symmetry: str, source: Source, line: int) -> Draft:
    offset = int(symmetry == "skew-symmetric")
    expected = height * width if symmetry == "general" else (height - offset) * (height - offset + 1) // 2
    listed = listed_values(grid, expected, line, source.options)
    if symmetry == "general":
        values = listed.reshape(width, height).T
    else:
        values = np.zeros((height, height))
        values[np.triu_indices(height, offset)] = -listed if offset else listed
        values.T[np.triu_indices(height, offset)] = listed
    ids = numbered(height) if height == width else two_mode_ids(height, width)
    return matrix_draft(values, ids, source.options, source.limits)
