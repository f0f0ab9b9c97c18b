"""Turn the user's own nodes, or pairs of them, into node numbers, or say what is wrong with them."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

from sampler.arrays import Ints
from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network

_EXAMPLE = "such as [(a, b), (a, c)]"


def _is_collection(value: Any) -> bool:
    """Text is iterable too, but "ab" is no pair."""
    return np.iterable(value) and not isinstance(value, str | bytes)


def _rows(pairs: Any) -> Iterable[Any]:
    import pandas as pd

    if isinstance(pairs, pd.DataFrame):
        table = pairs[["source", "target"]] if {"source", "target"} <= set(pairs.columns) else pairs
        if table.shape[1] != 2:
            raise InputError(f"a table of pairs needs two columns, or source and target, but has {table.shape[1]:,}")
        return list(table.itertuples(index=False, name=None))
    rows: Iterable[Any] = pairs.tolist() if isinstance(pairs, np.ndarray) else pairs
    if not _is_collection(rows):
        raise InputError(f"pairs must be a list of pairs of nodes, {_EXAMPLE}, not {reprlib.repr(pairs)}")
    return rows


def _ends(pair: Any, directed: bool) -> list[Any]:
    ends = list(islice(pair, 3)) if _is_collection(pair) and not isinstance(pair, Mapping) else []
    if len(ends) != 2:
        raise InputError(f"{reprlib.repr(pair)} is not a pair of nodes; give a list of pairs, {_EXAMPLE}")
    if directed and isinstance(pair, Set):
        raise InputError(f"the network is directed, and the set {reprlib.repr(pair)} has no order; give a tuple")
    return ends


def _number_of(node: Any, numbers: dict[Any, int]) -> int:
    try:
        return numbers[node]
    except (KeyError, TypeError):
        alike = next((f"; did you mean {reprlib.repr(own)}?" for own in numbers if str(own) == str(node)), "")
        raise InputError(f"the network has no node {reprlib.repr(node)}{alike}") from None


def numbered_pairs(network: Network, pairs: Any, self_loops: bool) -> tuple[Ints, Ints]:
    """The sources and the targets."""
    numbers = {node: number for number, node in enumerate(network.nodes)}
    ends = (_number_of(node, numbers) for pair in _rows(pairs) for node in _ends(pair, network.directed))
    sources, targets = np.fromiter(ends, np.int64).reshape(-1, 2).T
    if not self_loops and len(loops := sources[sources == targets]):
        node = reprlib.repr(network.nodes[loops[0]])
        raise InputError(f"({node}, {node}) is a self-loop, which this run does not model; fit with self_loops=True")
    return sources, targets


def numbered_nodes(network: Network, nodes: Any, role: str) -> list[int]:
    """Each once, in the order given."""
    if not _is_collection(nodes):
        raise InputError(f"{role} is a list of nodes, such as [{network.nodes[0]!r}], not {reprlib.repr(nodes)}")
    numbers = {node: number for number, node in enumerate(network.nodes)}
    return list(dict.fromkeys(_number_of(node, numbers) for node in nodes))
