"""From a full matrix of numbers to a draft, for every format that has matrices."""

import numpy as np

from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, numbered
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.rules.unknown import is_unknown_in_matrix, missing_note, missing_weight


def matrix_draft(values: Floats, ids: list[str], options: ReadOptions, limits: Limits) -> Draft:
    """`values` is consumed. `ids` names the rows, and then the columns if they are other nodes."""
    rows = len(values)
    is_two_mode = len(ids) > rows
    missing = np.isnan(values)
    empty = None
    if not is_two_mode:
        np.fill_diagonal(missing, False)
        np.fill_diagonal(values, np.nan_to_num(values.diagonal()))
        upper = ~np.tri(rows, dtype=bool)
        for half in (upper, upper.T):
            if missing[half].all():
                missing &= ~half
                empty = half
                break
    whole = values if empty is None else np.where(empty, values.T, values)
    notes, has_unknown = [], is_unknown_in_matrix(whole, not is_two_mode, options)
    if empty is not None:
        values[empty] = 0
    if not has_unknown and missing.any():
        notes, values[missing] = [missing_note(int(missing.sum()), options)], missing_weight(options)
    limits.check("edges", int(np.count_nonzero(values)) // 2)
    sources, targets = np.nonzero(values)
    return Draft(
        ids,
        sources,
        targets + rows * is_two_mode,
        values[sources, targets],
        is_matrix=True,
        has_unknown=has_unknown,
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
