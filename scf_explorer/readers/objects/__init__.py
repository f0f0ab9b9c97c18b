"""Networks that are already in Python: graphs, lists of edges, matrices, data frames and our own."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.objects.arrays import read_array
from scf_explorer.readers.objects.frames import read_frame
from scf_explorer.readers.objects.graphs import read_igraph, read_networkx, read_own
from scf_explorer.readers.objects.tuples import read_tuples


def is_instance(value: object, module: str, name: str) -> bool:
    """isinstance without the import: nobody holds an object of a library that is not loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def read_object(value: Any, options: ReadOptions) -> tuple[Draft, str]:
    """The draft, and a name for the network."""
    if isinstance(value, Network):
        return read_own(value, options), value.name
    if is_instance(value, "networkx", "Graph"):
        return read_networkx(value, options), str(value.name or "graph")
    if is_instance(value, "igraph", "Graph"):
        return read_igraph(value, options), str(value["name"] if "name" in value.attributes() else "") or "graph"
    if is_instance(value, "pandas", "DataFrame"):
        return read_frame(value, options), "data frame"
    if isinstance(value, np.ndarray) or any(is_instance(value, "scipy.sparse", k) for k in ("sparray", "spmatrix")):
        return read_array(value, options), "matrix"
    # networkx's view of the edges is a mapping too.
    is_view = is_instance(value, "networkx.classes.reportviews", "OutEdgeView")
    if is_view or (isinstance(value, Iterable) and not isinstance(value, Mapping | bytes)):
        return read_tuples(value(data=True) if is_view else value, options), "edge list"
    raise InputError(
        f"cannot read a {type(value).__name__}: give a networkx or igraph graph, a list of edges, "
        "a NumPy or SciPy matrix, a DataFrame, a path or a bundled name"
    )
