"""Node-link JSON, as D3, networkx, Cytoscape, graphology and vis.js write it."""

import json
import re
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.formats.json_links import (
    ID_KEYS,
    as_link,
    fields_of,
    is_link,
    name_of,
    says_directed,
    take_directions,
)

# JSON can spell half of a surrogate pair, which could never be printed or saved.
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w", re.IGNORECASE)
# A parsed list or object takes the memory of many cells of a table.
_CONTAINER_COST = 6
_JSON_GRAPH_FORMAT = {"directed": True}


def read(source: Source) -> Draft:
    graph = _graph_of(_parsed(source), source)
    nodes, edges = graph.get("nodes") or [], graph.get("links", graph.get("edges"))
    if isinstance(nodes, dict):
        nodes = [{**fields_of(value), "id": key} for key, value in nodes.items()]
    if is_adjacency := edges is None and isinstance(graph.get("adjacency"), list):
        edges = _adjacency_edges(nodes, graph["adjacency"])
    if not isinstance(edges, list) or not isinstance(nodes, list):
        raise InputError('the JSON needs a list of "links" or "edges", and may have a list of "nodes"')

    records = [fields_of(node) if isinstance(node, dict) else {"name": node} for node in nodes]
    key = _id_key(nodes, records)
    links = [as_link(edge, number) for number, edge in enumerate(edges, 1)]
    directions = take_directions(links, fields_of(fields_of(graph.get("options")).get("edges")).get("arrows"))
    ends = [link.pop(end) for link in links for end in ("source", "target")]
    kinds = set(map(type, ends))
    ids = [record[key] for record in records] if key else []
    by_position = _why_by_position(graph, ids, key, ends, kinds) if not is_adjacency else ""
    builder = GraphBuilder(source.options, source.limits, place="node")
    for place, record in enumerate(records):
        builder.add_node(name_of(record.pop(key)) if key and not by_position else str(place), record, place + 1)
    builder.place = "link"
    builder.add_edges(ends if kinds <= {int, str} else list(map(name_of, ends)), links, directions)
    draft = builder.draft(_direction_of(graph))
    draft.has_parallel_edges = draft.counts_repeats = graph.get("multigraph") is True and not is_adjacency
    if by_position and links:
        source.notes.append(by_position)
    if by_position and key in ("id", "key"):
        draft.ids = list(map(name_of, ids))
        draft.attributes.pop(key, None)
    return draft


def _parsed(source: Source) -> Any:
    text = source.text
    source.limits.check("values", text.count(",") + _CONTAINER_COST * (text.count("{") + text.count("[")))
    text = _ESCAPE.sub(lambda found: found[1] or "?", text) if "\\" in text else text
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise line_error(error.lineno, f"the JSON is broken: {error.msg.removesuffix(' at').lower()}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON has a number with too many digits") from None


def _graph_of(document: Any, source: Source) -> dict[str, Any]:
    """The object that holds the nodes and the links."""
    if isinstance(document, list):
        return _sorted_elements(document)
    graph = fields_of(document)
    if {"links", "edges", "adjacency"} & graph.keys():
        return graph
    if isinstance(graphs := graph.get("graphs"), list) and graphs:
        names = [str(fields_of(each).get("id", place)) for place, each in enumerate(graphs[:1000], 1)]
        return _JSON_GRAPH_FORMAT | fields_of(graphs[choose_matrix(names, source.options, "graphs")])
    if isinstance(graph.get("elements"), list):
        return graph | _sorted_elements(graph["elements"])
    for key in ("graph", "elements", "network"):
        if isinstance(graph.get(key), dict) and {"links", "edges"} & {name.lower() for name in graph[key]}:
            is_jgf = key == "graph" and isinstance(graph[key].get("nodes"), dict)
            return (_JSON_GRAPH_FORMAT if is_jgf else {}) | graph | fields_of(graph[key])
    return graph


def _sorted_elements(elements: list[Any]) -> dict[str, Any]:
    """Links alone, Cytoscape's nodes and links in one list, or vis.js's nodes with their connections."""
    if elements and all(isinstance(each, dict) and isinstance(each.get("connections"), list) for each in elements):
        links = [[node.get("id"), other] for node in elements for other in node["connections"]]
        return {"nodes": elements, "edges": links}
    nodes, links = [], []
    for each in elements:
        if isinstance(each, dict) and isinstance(each.get("data"), dict) and not is_link(each):
            # The outer "group" only says that it is a node.
            nodes.append(each | {"group": each["data"].get("group")})
        else:
            links.append(each)
    return {"nodes": nodes, "edges": links}


def _adjacency_edges(nodes: Any, rows: list[Any]) -> list[Any] | None:
    if not isinstance(nodes, list) or len(nodes) != len(rows) or not all(isinstance(row, list) for row in rows):
        return None
    return [
        {**fields_of(tie), "source": fields_of(node).get("id"), "target": fields_of(tie).get("id")}
        for node, row in zip(nodes, rows, strict=True)
        for tie in row
    ]


def _id_key(nodes: list[Any], records: list[dict[str, Any]]) -> str | None:
    # graphology's key outranks an attribute named id.
    if nodes and all(isinstance(node, dict) and "key" in node and "id" not in node for node in nodes):
        return "key"
    key = next((key for key in ID_KEYS if all(key in record for record in records)), None)
    if key not in ("id", "key") and any("id" in record for record in records):
        number = next(number for number, record in enumerate(records, 1) if "id" not in record)
        raise InputError(f"node {number}: it has no id, and other nodes have one")
    return key


def _why_by_position(graph: dict[str, Any], ids: list[Any], key: str | None, ends: list[Any], kinds: set[type]) -> str:
    """The note that says why links refer to nodes by their places in the list, or "" if they do not."""
    are_numbers = all(type(name) is int for name in ids)
    if key is None or (key not in ("id", "key") and kinds <= {int} and not are_numbers):
        return "The nodes have no id, so links refer to them by position, counting from 0."
    if not ids or kinds != {int} or not 0 <= min(ends) <= max(ends) < len(ids):
        return ""
    place_of = {name_of(name): place for place, name in enumerate(ids)}
    known = [str(end) in place_of for end in set(ends)]
    note = "links refer to the nodes by position, counting from 0, and not by id."
    if not all(known):
        return f"Warning: {note}" if any(known) else note.capitalize()
    if "multigraph" not in graph or all(place_of.get(str(place)) == place for place in range(len(ids))):
        return ""
    # networkx lists links in the order of their sources among the nodes, which shows what the numbers are.
    sources = np.array(ends[::2])
    by_id = np.array([place_of[str(source)] for source in ends[::2]])
    is_old = isinstance(graph.get("graph"), list) or ((np.diff(sources) >= 0).all() and (np.diff(by_id) < 0).any())
    return f"As in networkx 1, {note}" if is_old else ""


def _direction_of(graph: dict[str, Any]) -> bool | None:
    kind = str(fields_of(graph.get("options")).get("type"))
    # In graphology's mixed graphs, an edge is directed unless it says otherwise.
    return says_directed(graph.get("directed", {"directed": True, "mixed": True, "undirected": False}.get(kind)))
