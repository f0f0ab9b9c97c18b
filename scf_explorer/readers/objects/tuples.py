"""A list of edges, in the forms that networkx takes."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.question import MOST_ROWS, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.objects.arrays import read_array
from scf_explorer.readers.tables.shape_question import shape_question


def read_tuples(given: Iterable[Any], options: ReadOptions) -> Draft:
    # A set of names is in another order in every process, and a seed must give the same chain.
    edges = sorted(given, key=repr) if isinstance(given, set | frozenset) else list(given)
    if not edges:
        raise InputError("the list of edges is empty")
    if _is_matrix(edges, options):
        return read_array(np.array(edges, float), options)
    builder = GraphBuilder(options, LOCAL, place="edge")
    for number, edge in enumerate(edges, 1):
        builder.add_edge(*_parts(edge, number), number)
    draft = builder.draft(None)
    draft.own_nodes = list(builder.numbers)
    return draft


def _is_matrix(rows: list[Any], options: ReadOptions) -> bool:
    """A nested list of numbers may be one too."""
    kinds = (list, np.ndarray, tuple) if options.shape == "matrix" else (list, np.ndarray)
    if options.shape == "edges" or not all(isinstance(row, kinds) and len(row) == len(rows[0]) for row in rows):
        return False
    width = len(rows[0])
    if (width < 4 and width != len(rows) and not options.shape) or not all(_are_numbers(row) for row in rows):
        return False
    if options.shape is None and width < 4:
        shown_rows = [row_of(f"row {number}", row) for number, row in enumerate(rows[:MOST_ROWS], 1)]
        raise shape_question("these lists may be the rows of a matrix, or edges", ["matrix", "edges"], rows=shown_rows)
    return True


def _are_numbers(row: Any) -> bool:
    return all(isinstance(cell, Real | np.bool_) for cell in row)


def _parts(edge: Any, number: int) -> tuple[Hashable, Hashable, Mapping[str, Any]]:
    if isinstance(edge, set | frozenset) and len(edge) == 2:
        edge = sorted(edge, key=repr)
    parts = list(edge) if isinstance(edge, tuple | list | np.ndarray) else []
    # The third of four is a multigraph's key.
    if len(parts) not in (2, 3) and not (len(parts) == 4 and isinstance(parts[3], Mapping)):
        raise InputError(f"edge {number}: {shown(edge)} is not (source, target), with or without a weight or a dict")
    for end in parts[:2]:
        try:
            hash(end)
        except TypeError:
            raise InputError(f"edge {number}: a {type(end).__name__} cannot be a node") from None
        if end is None or end != end:
            raise InputError(f"edge {number}: an end is missing")
    rest = parts[-1] if len(parts) > 2 else {}
    return parts[0], parts[1], rest if isinstance(rest, Mapping) else {"weight": rest}
