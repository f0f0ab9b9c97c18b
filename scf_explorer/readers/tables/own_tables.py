"""The tables that we write: their guard against formulas, and how they are read back with no guessing."""

import re
from dataclasses import replace

from scf_explorer.readers.core.grid import Grid

NODE_HEADER = ("node", "cluster", "probability")
"""How the table of nodes begins."""
OWN_HEADER = re.compile(rf"(?:{','.join(NODE_HEADER)}(?:,.*)?|source,target,(?:probability|mean))\n")
"""Of the tables that name nodes."""

# Text that begins with apostrophes gets one more, so that taking one off is always right.
_FORMULA = re.compile(r"'*+(?!-\d+(?:\.\d+)?\Z)(?:\s*[=+\-@]|[\t\r\n])")


def guarded(text: str) -> str:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:].strip() if text.startswith("'") and _FORMULA.match(text) else text


def without_guards(grid: Grid) -> Grid:
    return replace(grid, words=list(map(unguarded, grid.words)))


def is_own_node_table(grid: Grid) -> bool:
    """Even after a spreadsheet or pandas has had it, and added columns."""
    return len(grid) > 0 and set(NODE_HEADER) <= set(grid.row(0))
