"""A partition of the user's, in any of the forms that Python has for one, as a label for each node."""

import reprlib
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Labels
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import UNKNOWN, group_labels, group_names
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.wording import some

_FORMS = (
    "a grouping's name, a run, a list of sets of nodes, a dict or Series from node to label, or a label for each node"
)


class GivenPartition(NamedTuple):
    labels: Labels
    """Each node's place in `names`, or `UNKNOWN`."""
    names: list[Hashable]
    strays: tuple[Hashable, ...] = ()
    """The nodes that it names and the network lacks."""
    repeated: tuple[Hashable, ...] = ()
    """Those that are in two of its sets."""


def labels_by_name(network: Network, other: Network, labels: Labels) -> Labels:
    """The labels of another network's nodes, for those of this one that have the same names."""
    if network.labels == other.labels:
        return labels
    theirs = dict(zip(other.labels, labels.tolist(), strict=True))
    return np.array([theirs.get(name, UNKNOWN) for name in network.labels], np.int32)


def _from_labels(labels: Iterable[Any]) -> GivenPartition:
    import pandas as pd

    try:
        codes, names = pd.factorize(pd.Series(list(labels), dtype=object))
    except TypeError:
        raise InputError(f"a partition's labels must be numbers or text; give {_FORMS}") from None
    return GivenPartition(codes.astype(np.int32), names.tolist())


def _is_cluster(item: Any) -> bool:
    return np.iterable(item) and not isinstance(item, str | bytes)


def _is_of_sets(network: Network, given: Any, items: list[Any]) -> bool:
    """A Series may hold sets of nodes, as `groupby` makes them. A dict's keys may be nodes that are tuples.

    A tuple for each node is a label if the tuples overlap, which no partition's sets do.
    """
    if len(items) == network.node_count and all(isinstance(item, tuple) for item in items):
        named = [node for item in items for node in set(item)]
        if len(set(named)) < len(named):
            return False
    return all(map(_is_cluster, items)) and not (
        isinstance(given, Mapping) and any(node in given for node in network.nodes)
    )


def _by_text(network: Network, named: Iterable[Any]) -> dict[Any, Hashable]:
    """The network's node for each of these, where only their text matches: a file's nodes are "1" and not 1.

    All must match, or nodes numbered from 0 would be taken for those numbered from 1.
    """
    named, nodes = list(named), dict(zip(network.labels, network.nodes, strict=True))
    if not set(network.nodes).isdisjoint(named) or any(str(node) not in nodes for node in named):
        return {}
    return {node: nodes[str(node)] for node in named}


def _of_named(network: Network, pairs: list[tuple[Any, Any]]) -> tuple[list[Any], tuple[Any, ...]]:
    """From pairs of a node and its value: the value or None for each of the network's nodes, and the other nodes."""
    own, nodes = _by_text(network, (node for node, _ in pairs)), set(network.nodes)
    value_of = {own.get(node, node): value for node, value in pairs}
    return list(map(value_of.get, network.nodes)), tuple(node for node in value_of if node not in nodes)


def _from_sets(network: Network, sets: list[Any]) -> GivenPartition:
    try:
        pairs = [(node, place) for place, nodes in enumerate(sets) for node in dict.fromkeys(nodes)]
    except TypeError:
        raise InputError(f"a partition is {_FORMS}, and this is nested more deeply than any of those") from None
    places, strays = _of_named(network, pairs)
    labels = np.array([UNKNOWN if place is None else place for place in places], np.int32)
    repeated = tuple(node for node, times in Counter(node for node, _ in pairs).items() if times > 1)
    return GivenPartition(labels, list(range(len(sets))), strays, repeated)


def read_partition(network: Network, given: Any) -> GivenPartition:
    """Nodes that it leaves out are unknown, and nodes that the network lacks are passed over."""
    if isinstance(given, str):
        return GivenPartition(group_labels(network, given), list(group_names(network, given)))
    if not np.iterable(given) or hasattr(given, "columns"):
        found = "a table; give one of its columns" if hasattr(given, "columns") else reprlib.repr(given)
        raise InputError(f"a partition is {_FORMS}, not {found}")
    items = list(np.asarray(given).ravel() if getattr(given, "shape", None) == (network.node_count, 1) else given)
    if _is_of_sets(network, given, items):
        return _from_sets(network, items)
    if hasattr(given, "items"):
        labels, strays = _of_named(network, list(given.items()))
        return _from_labels(labels)._replace(strays=strays)
    if isinstance(given, Set) or len(items) != network.node_count:
        found = "a set has no order" if isinstance(given, Set) else f"there are {len(items):,}"
        raise InputError(f"a sequence of labels needs one for each of the {network.node_count:,} nodes, and {found}")
    return _from_labels(items)


def with_warnings(network: Network, found: GivenPartition, depth: int) -> GivenPartition:
    """A misspelt name would otherwise leave its node out in silence. `depth` calls lie between here and the user."""
    if np.all(found.labels == UNKNOWN):
        hint = f"; this one names {reprlib.repr(found.strays[0])}" if found.strays else ""
        raise InputError(
            f"the two groupings have no node in common{hint}, and the nodes are such as {network.nodes[0]!r}"
        )
    if found.strays:
        warnings.warn(f"the partition names nodes that are not here: {some(found.strays)}.", stacklevel=depth + 2)
    if found.repeated:
        text = f"the partition has nodes in two sets, which count for the later: {some(found.repeated)}."
        warnings.warn(text, stacklevel=depth + 2)
    return found
