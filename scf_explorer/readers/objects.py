"""Networks that are already in Python: networkx graphs, matrices, data frames and our own."""

import sys
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.draft import Draft, numbered
from scf_explorer.readers.core.grid import Grid, cell_text, grid_of
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.read_options import ChoiceNeeded, ReadOptions
from scf_explorer.readers.core.vocabulary import LABEL, key_of, names_both_ends
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.rules.edges import NEEDS_A_CHOICE
from scf_explorer.readers.tables.shape import read_grid


def is_instance(value: object, module: str, name: str) -> bool:
    """isinstance without the import: nobody holds an object of a library that is not loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def read_object(value: Any, options: ReadOptions) -> tuple[Draft, str]:
    """The draft, and a name for the network."""
    if isinstance(value, Network):
        return _read_network(value, options), value.name
    if is_instance(value, "networkx", "Graph"):
        return _read_graph(value, options), str(value.name or "graph")
    if is_instance(value, "pandas", "DataFrame"):
        return _read_frame(value, options), "data frame"
    if isinstance(value, np.ndarray) or any(is_instance(value, "scipy.sparse", k) for k in ("sparray", "spmatrix")):
        return _read_array(value, options), "matrix"
    raise InputError(
        f"cannot read a {type(value).__name__}: give a networkx graph, a NumPy or SciPy matrix, "
        "a pandas edge list, a path or a bundled name"
    )


def frame_grid(frame: Any, with_index: bool = False) -> Grid:
    """The cells of a data frame as text, under a row of column names."""
    columns = [frame.iloc[:, place] for place in range(frame.shape[1])]
    texts = [
        [cell_text(column.name), *map(cell_text, column.astype(object).where(column.notna(), "").tolist())]
        for column in columns
    ]
    if with_index:
        texts.insert(0, ["", *map(cell_text, frame.index)])
    return grid_of(zip(*texts, strict=True), LOCAL)


def _read_network(network: Network, options: ReadOptions) -> Draft:
    attributes = {name: list(groups) for name, groups in network.groupings.items()}
    if network.positions is not None:
        attributes["x"], attributes["y"] = (list(map(str, axis)) for axis in network.positions.T.tolist())
    return Draft(
        list(network.labels),
        network.sources,
        network.targets,
        None if options.weight_column == "none" else network.weights,
        directed=network.directed,
        attributes=attributes,
        groupings=set(network.groupings),
        inks=None if network.inks is None else list(network.inks),
        own_nodes=None if network.own_nodes is None else list(network.own_nodes),
        notes=[note for note in network.notes if not note.endswith(NEEDS_A_CHOICE)],
    )


def _read_graph(graph: Any, options: ReadOptions) -> Draft:
    builder = GraphBuilder(options, LOCAL, place="edge")
    for node, data in graph.nodes(data=True):
        attributes = {str(name): value for name, value in data.items() if key_of(str(name)) not in LABEL}
        if isinstance(position := attributes.get("pos"), tuple | list | np.ndarray) and len(position) >= 2:
            attributes["x"], attributes["y"] = position[:2]
        builder.add_node(node, attributes, 0)
    for number, (source, target, data) in enumerate(graph.edges(data=True), 1):
        builder.add_edge(source, target, data, number)
    draft = builder.draft(graph.is_directed())
    draft.own_nodes = list(graph)
    return draft


def _read_frame(frame: Any, options: ReadOptions) -> Draft:
    import pandas as pd

    if frame.empty:
        raise InputError("the data frame is empty")
    has_names = not isinstance(frame.columns, pd.RangeIndex)
    is_numeric = all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    is_square = len(frame) == len(frame.columns) and set(frame.index) == set(frame.columns)
    shape = options.shape
    if shape is None and is_square and is_numeric:
        values = frame.to_numpy(dtype=float, na_value=np.nan)
        lists_edges = not has_names and len(frame) < 4 and values.diagonal().any() and values.max() > 1
        shape = "edges" if lists_edges else "matrix"
    if shape is None and is_numeric and pd.api.types.is_string_dtype(frame.index):
        shape = None if names_both_ends(list(map(str, frame.columns))) else "matrix"
    with_index = shape == "matrix" and (is_square or is_numeric)
    has_header = has_names or with_index
    grid = frame_grid(frame, with_index).rows_from(int(not has_header))
    draft = read_grid(grid, replace(options, shape=shape, header=has_header, decimal=options.decimal or "point"), LOCAL)

    own: dict[str, Hashable] = {}
    wanted = set(draft.ids)
    columns = [frame.iloc[:, place] for place in range(frame.shape[1]) if not draft.is_matrix]
    for column in [frame.index, frame.columns] * draft.is_matrix + columns:
        for value in column.tolist():
            text = cell_text(value).strip()
            # A weight of 7.0 must not stand in for the node 7.
            if text in wanted and (text not in own or isinstance(own[text], float)):
                own[text] = value
    draft.own_nodes = [own.get(name, name) for name in draft.ids]
    return draft


def _read_array(array: Any, options: ReadOptions) -> Draft:
    if array.ndim != 2:
        raise InputError(f"a matrix has 2 dimensions, and this array has {array.ndim}")
    rows, columns = array.shape
    if isinstance(array, np.ndarray):
        if options.shape is None and options.two_mode is None and columns in (2, 3) and rows != columns:
            raise ChoiceNeeded(f"a {rows} by {columns} array may list edges", "shape", ["edges", "matrix"])
        if options.shape in ("edges", "nominations"):
            import pandas as pd

            return _read_frame(pd.DataFrame(array), options)
    if array.dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {array.dtype}")
    count = rows if rows == columns else rows + columns
    LOCAL.check("nodes", count)
    if isinstance(array, np.ndarray):
        dense = np.asarray(np.ma.filled(array.astype(float), np.nan) if np.ma.isMA(array) else array)
        LOCAL.check("edges", int(np.count_nonzero(dense)) // 2)
        sources, targets = np.nonzero(dense)
        values = dense[sources, targets]
    else:
        entries = array.tocoo()
        sources, targets, values = entries.row, entries.col, entries.data
    draft = Draft(numbered(count, 0), sources, targets, values.astype(np.float64), is_matrix=True)
    if rows != columns:
        draft.targets, draft.row_count = targets + rows, rows
    if rows != columns or options.two_mode != "bipartite":
        draft.own_nodes = list(range(count))
    return draft
