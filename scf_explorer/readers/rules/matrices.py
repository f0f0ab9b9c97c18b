"""From a full matrix of numbers to a draft, for every format that has matrices."""

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, numbered
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.rules.edges import missing_note


def matrix_draft(values: Floats, ids: list[str], options: ReadOptions, limits: Limits) -> Draft:
    """`values` is consumed. `ids` names the rows, and then the columns if they are other nodes."""
    rows = len(values)
    is_two_mode = len(ids) > rows
    missing = np.isnan(values)
    values[missing] = 0
    if not is_two_mode:
        np.fill_diagonal(missing, False)
        upper = ~np.tri(rows, dtype=bool)
        for half in (upper, upper.T):
            if missing[half].all():
                missing &= ~half
                break
    notes = [missing_note(count, options)] if (count := int(missing.sum())) else []
    values[missing] = options.missing or 0
    limits.check("edges", int(np.count_nonzero(values)) // 2)
    sources, targets = np.nonzero(values)
    return Draft(
        ids,
        sources,
        targets + rows * is_two_mode,
        values[sources, targets],
        is_matrix=True,
        row_count=rows if is_two_mode else None,
        notes=notes,
    )


def two_mode_ids(height: int, width: int) -> list[str]:
    return [f"row {number}" for number in numbered(height)] + [f"column {number}" for number in numbered(width)]


def listed_values(grid: Grid, expected: int, line: int, options: ReadOptions) -> Floats:
    """The numbers of a matrix whose rows may wrap over lines."""
    rows, _, cells = grid.entries()
    if len(cells) != expected:
        raise line_error(line, f"the matrix should have {counted(expected, 'value')}, and it has {len(cells):,}")
    return grid.numbers(cells, grid.lines[rows], options.decimal, "value")
