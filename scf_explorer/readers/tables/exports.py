"""The edge tables that Cytoscape and NodeXL export."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.limits import MOST_COLUMNS, Limits
from scf_explorer.readers.core.vocabulary import key_of, names_both_ends
from scf_explorer.readers.core.wording import line_error, shown

_EDGE_NAME = re.compile(r"(.{1,500}?) \(([^()]*+)\) (.+)")
_CYTOSCAPE_OWN = ("name", "sharedname", "interaction", "sharedinteraction")
_NODEXL_OWN = """
    color width style opacity visibility label labeltextcolor labelfontsize reciprocated id dynamicfilter
    addyourowncolumnshere vertex1group vertex2group
"""


class Export(NamedTuple):
    grid: Grid
    own_columns: Collection[str]
    """The keys of the columns that the tool adds, which are no weights unless they are asked for."""


def recognise_export(grid: Grid, limits: Limits, notes: list[str]) -> Export | None:
    keys = list(map(key_of, grid.row(0)[: MOST_COLUMNS - 2]))
    if keys[:3] == ["vertex1", "vertex2", "color"]:
        # Its columns of looks hold numbers that would pass for weights.
        return Export(grid, {key for key in keys if key in _NODEXL_OWN.split()})
    names = [place for place, key in enumerate(keys) if key in ("name", "sharedname")]
    if len(grid) > 1 and not names_both_ends(grid.row(0)) and {"suid", "interaction", "sharedname"} & set(keys):
        for place in names:
            if _EDGE_NAME.fullmatch(grid.words[grid.column(place)[1]]):
                notes.append(f"The ends of each edge were taken from the column {shown(grid.row(0)[place])}.")
                limits.check("values", len(grid) * (len(keys) + 2))
                return Export(_with_ends_from(grid, place, keys), _CYTOSCAPE_OWN)
    return None


def _with_ends_from(grid: Grid, place: int, keys: list[str]) -> Grid:
    """Cytoscape names an edge "source (interaction) target"."""
    body = grid.rows_from(1)
    kinds = body.texts(body.column(keys.index("interaction"))) if "interaction" in keys else [""] * len(body)
    pairs = [("source", "target")]
    for name, kind, line in zip(body.texts(body.column(place)), kinds, body.lines, strict=True):
        # A node's own name may have brackets in it too.
        source, found, target = name.partition(f" ({kind}) ")
        if not found:
            if not (parts := _EDGE_NAME.fullmatch(name)):
                raise line_error(line, f"{shown(name)} does not name an edge, as 'a (interacts with) b' does")
            source, target = parts[1], parts[3]
        pairs.append((source, target))
    code_of = {word: code for code, word in enumerate(grid.words)}
    ends = np.array([[code_of.setdefault(end.strip(), len(code_of)) for end in pair] for pair in pairs], np.int32)
    # The new columns go last, so that the others keep their numbers.
    return grid.with_columns([*map(grid.column, range(len(keys))), *ends.T], list(code_of))
