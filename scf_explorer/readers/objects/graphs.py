"""Graphs of networkx and igraph, and our own."""

from typing import Any

import numpy as np

from scf_explorer.networks.network import Network
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import LOCAL
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.rules.edges import NO_COUNTS
from scf_explorer.readers.rules.unknown import add_unknown


def read_own(network: Network, options: ReadOptions) -> Draft:
    attributes = {name: list(values) for name, values in {**network.groupings, **network.attributes}.items()}
    if network.positions is not None:
        attributes["x"], attributes["y"] = (list(map(str, axis)) for axis in network.positions.T.tolist())
    draft = Draft(
        list(network.labels),
        network.sources,
        network.targets,
        None if options.weight_column == "none" else network.weights,
        directed=network.directed,
        attributes=attributes,
        groupings=set(network.groupings),
        inks=None if network.inks is None else list(network.inks),
        own_nodes=None if network.own_nodes is None else list(network.own_nodes),
        notes=[note for note in network.notes if not note.endswith(NO_COUNTS)],
    )
    add_unknown(draft, network.unknown, options, LOCAL)
    return draft


def read_networkx(graph: Any, options: ReadOptions) -> Draft:
    builder = GraphBuilder(options, LOCAL, place="edge")
    for node, data in graph.nodes(data=True):
        attributes = {str(name): value for name, value in data.items()}
        if isinstance(position := attributes.get("pos"), tuple | list | np.ndarray) and len(position) >= 2:
            attributes["x"], attributes["y"] = position[:2]
        builder.add_node(node, attributes, 0)
    for number, (source, target, data) in enumerate(graph.edges(data=True), 1):
        builder.add_edge(source, target, data, number)
    draft = builder.draft(graph.is_directed(), has_labels=False)
    draft.own_nodes = list(graph)
    return draft


def read_igraph(graph: Any, options: ReadOptions) -> Draft:
    """Its nodes are their names if all have one of their own, as in igraph itself, and otherwise their indices."""
    builder = GraphBuilder(options, LOCAL, place="edge")
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    has_names = None not in names and len(set(names)) == graph.vcount()
    nodes = names if has_names else list(range(graph.vcount()))
    for node, vertex in zip(nodes, graph.vs, strict=True):
        builder.add_node(
            node, {key: value for key, value in _given(vertex).items() if key != "name" or not has_names}, 0
        )
    for edge in graph.es:
        builder.add_edge(nodes[edge.source], nodes[edge.target], _given(edge), edge.index)
    draft = builder.draft(graph.is_directed(), has_labels=not has_names)
    draft.own_nodes = list(nodes)
    if "type" in draft.attributes and options.two_mode:
        draft.attributes["bipartite"] = draft.attributes.pop("type")
    return draft


def _given(item: Any) -> dict[str, Any]:
    """igraph fills in None where an attribute was never set."""
    return {str(name): value for name, value in item.attributes().items() if value is not None}
