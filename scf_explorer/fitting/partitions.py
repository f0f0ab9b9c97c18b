"""A partition of the user's, in any of the forms that Python has for one, as a label for each node."""

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Labels
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import UNKNOWN, group_labels, group_names
from scf_explorer.networks.network import Network

_FORMS = (
    "a grouping's name, a run, a list of sets of nodes, a dict or Series from node to label, or a label for each node"
)


class GivenPartition(NamedTuple):
    labels: Labels
    """Each node's place in `names`, or `UNKNOWN`."""
    names: list[Hashable]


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
    """A Series may hold sets of nodes, as `groupby` makes them. A dict's keys may be nodes that are tuples."""
    return all(map(_is_cluster, items)) and not (
        isinstance(given, Mapping) and any(node in given for node in network.nodes)
    )


def by_text(network: Network, named: Iterable[Any]) -> dict[Any, Hashable]:
    """The network's node for each of these, where only their text matches: a file's nodes are "1" and not 1.

    All must match, or nodes numbered from 0 would be taken for those numbered from 1.
    """
    named, nodes = list(named), dict(zip(network.labels, network.nodes, strict=True))
    if not set(network.nodes).isdisjoint(named) or any(str(node) not in nodes for node in named):
        return {}
    return {node: nodes[str(node)] for node in named}


def _of_own_nodes(network: Network, values: dict[Any, Any]) -> dict[Any, Any]:
    own = by_text(network, values)
    return {own.get(node, node): value for node, value in values.items()}


def stray_nodes(network: Network, given: Any) -> list[Hashable]:
    """Those that a partition names and the network lacks. Of sets, a node that is in two is refused."""
    if not np.iterable(given):
        return []
    named = [node for node, _ in given.items()] if hasattr(given, "items") else []
    if _is_of_sets(network, given, items := list(given)):
        named = [node for nodes in items for node in set(nodes)]
        if twice := [node for node, times in Counter(named).items() if times > 1]:
            raise InputError(f"a node can have only one known label, and {reprlib.repr(twice[0])} is in two sets")
    nodes = {*network.nodes, *by_text(network, named)}
    return [node for node in named if node not in nodes]


def read_partition(network: Network, given: Any) -> GivenPartition:
    """Nodes that it leaves out are unknown, and nodes that the network lacks are passed over."""
    if isinstance(given, str):
        return GivenPartition(group_labels(network, given), list(group_names(network, given)))
    if not np.iterable(given) or hasattr(given, "columns"):
        raise InputError(f"a partition is {_FORMS}, not {reprlib.repr(given)}")
    items = list(given)
    is_of_sets = _is_of_sets(network, given, items)
    if hasattr(given, "items") and not is_of_sets:
        label_of = _of_own_nodes(network, dict(given.items()))
        return _from_labels(label_of.get(node) for node in network.nodes)
    if is_of_sets:
        place_of = _of_own_nodes(network, {node: place for place, nodes in enumerate(items) for node in nodes})
        labels = np.array([place_of.get(node, UNKNOWN) for node in network.nodes], np.int32)
        return GivenPartition(labels, list(range(len(items))))
    if isinstance(given, Set) or len(items) != network.node_count:
        found = "a set has no order" if isinstance(given, Set) else f"there are {len(items):,}"
        raise InputError(f"a sequence of labels needs one for each of the {network.node_count:,} nodes, and {found}")
    return _from_labels(items)
