"""The tables that we write: their guard against formulas, and how they are read back with no guessing."""

import re
from dataclasses import replace

from scf_explorer.readers.core.grid import Grid

_NODE_HEADER = ["node", "cluster", "probability"]
OWN_HEADER = re.compile(
    r'^"?(?:node"? ?([,;\t]) ?"?cluster"? ?\1 ?"?probability\b|source,target,(?:probability|mean)$)', re.I | re.M
)
"""That of a table of pairs, or of the table of nodes even as a spreadsheet saves it again."""
COMMENT_START = ("#", "%", "//")

# Text that begins with apostrophes gets one more, so that taking one off is always right.
_FORMULA = re.compile(r"'*+(?!-\d+(?:\.\d+)?\Z)(?:\s*[=+\-@]|[\t\r\n])")


def guarded(text: str) -> str:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:].strip() if text.startswith("'") and _FORMULA.match(text) else text


def without_guards(grid: Grid) -> Grid:
    return replace(grid, words=list(map(unguarded, grid.words)))


def _header(grid: Grid) -> list[str]:
    return [name.lower() for name in grid.row(0) if name] if len(grid) else []


def is_own_node_table(grid: Grid) -> bool:
    """Even after a spreadsheet or pandas has added or moved columns."""
    header = _header(grid)
    return header[:3] == _NODE_HEADER or ({*_NODE_HEADER} < {*header} and bool({"p_other", "p_second"} & {*header}))


def is_own_pair_table(grid: Grid) -> bool:
    return any({"source", "target", value} <= {*_header(grid)} for value in ("probability", "mean"))
