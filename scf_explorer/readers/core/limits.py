"""How much may be read. Each check comes before the memory is taken."""

from dataclasses import dataclass
from typing import Literal

from scf_explorer.errors import InputError

UPLOAD_LIMIT = 50 * 2**20
"""Bytes in one uploaded file."""

MOST_COLUMNS = 200
"""Columns of a list, or attributes of a node, that are looked at."""

MAX_DEPTH = 64
"""Levels of nesting in XML and GML."""


class OverLimitError(InputError):
    """The source may be sound, but there is too much of it."""


@dataclass(frozen=True)
class Limits:
    size: int
    """Bytes, after decompression."""
    nodes: int
    edges: int
    values: int
    """Cells of a table or matrix, items of JSON, or node attributes."""

    def check(self, what: Literal["nodes", "edges", "values"], count: int, line: int | None = None) -> None:
        limit = getattr(self, what)
        if count > limit:
            place = "" if line is None else f"line {line}: "
            raise OverLimitError(f"{place}too many {what}: at least {count:,}, and the limit is {limit:,}")

    def check_size(self, size: int, verb: str = "is") -> None:
        if size > self.size:
            raise OverLimitError(f"the file {verb} over the limit of {self.size / 2**20:,.0f} MB")


LOCAL = Limits(size=1024 * 2**20, nodes=2_000_000, edges=20_000_000, values=100_000_000)
UPLOAD = Limits(size=2 * UPLOAD_LIMIT, nodes=500_000, edges=10_000_000, values=30_000_000)
PREVIEW = Limits(size=UPLOAD.size, nodes=UPLOAD.nodes, edges=1_000_000, values=UPLOAD.values)
