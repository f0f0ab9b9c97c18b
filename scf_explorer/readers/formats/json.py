"""Node-link JSON, as D3, networkx, Cytoscape, graphology and vis.js write it."""

import json
import re
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import cell_text
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_ID_KEYS = ("id", "key", "name", "label")
_PLAIN_LINK = frozenset(["source", "target", "weight", "value", "key", "id"])
# JSON can spell half of a surrogate pair, which could never be printed or saved.
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w", re.IGNORECASE)
_STRUCTURE = frozenset(["nodes", "links", "edges", "directed", *_ID_KEYS, *(key for pair in _END_KEYS for key in pair)])
# A parsed list or object takes the memory of many cells of a table.
_CONTAINER_COST = 6


def read(source: Source) -> Draft:
    graph = _graph_of(_parsed(source))
    nodes, edges = graph.get("nodes") or [], graph.get("links", graph.get("edges"))
    if isinstance(nodes, dict):
        nodes = [{**_fields(value), "id": key} for key, value in nodes.items()]
    if edges is None and isinstance(graph.get("adjacency"), list):
        edges = _adjacency_edges(nodes, graph["adjacency"])
    if not isinstance(edges, list) or not isinstance(nodes, list):
        raise InputError('the JSON needs a list of "links" or "edges", and may have a list of "nodes"')

    builder = GraphBuilder(source.options, source.limits, place="node")
    records = [_fields(node) if isinstance(node, dict) else {"name": node} for node in nodes]
    key = next((key for key in _ID_KEYS if all(key in record for record in records)), None)
    if key not in ("id", "key") and any("id" in record for record in records):
        number = next(number for number, record in enumerate(records, 1) if "id" not in record)
        raise InputError(f"node {number}: it has no id, and other nodes have one")
    links = [_link(edge, number) for number, edge in enumerate(edges, 1)]
    ends = [link.pop(end) for link in links for end in ("source", "target")]
    kinds = set(map(type, ends))
    names_are_numbers = key is not None and all(type(record[key]) is int for record in records)
    by_position = key is None or (key not in ("id", "key") and kinds <= {int} and not names_are_numbers)
    if by_position and links:
        source.notes.append("The nodes have no id, so links refer to them by position, counting from 0.")
    for place, record in enumerate(records):
        builder.add_node(str(place) if by_position or not key else _name(record.pop(key)), record, place + 1)
    builder.place = "link"
    builder.add_edges(ends if kinds <= {int, str} else list(map(_name, ends)), links)
    settings = _fields(graph.get("options"))
    directed = graph.get("directed", {"directed": True, "undirected": False}.get(str(settings.get("type"))))
    return builder.draft({"true": True, "1": True, "false": False, "0": False}.get(str(directed).lower()))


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


def _graph_of(document: Any) -> dict[str, Any]:
    """The object that holds the nodes and the links."""
    if isinstance(document, list):
        return {"edges": document}
    graph = _fields(document)
    if not {"links", "edges", "adjacency"} & graph.keys():
        for key in ("graph", "elements", "network"):
            if isinstance(graph.get(key), dict) and {"links", "edges"} & {name.lower() for name in graph[key]}:
                return graph | _fields(graph[key])
    return graph


def _fields(record: Any) -> dict[str, Any]:
    """A record's values, with those in the usual nested objects, and its structural keys in lower case."""
    if not isinstance(record, dict):
        return {}
    fields = {key.lower() if key.lower() in _STRUCTURE else key: value for key, value in record.items()}
    for nested in ("data", "attributes", "metadata", "position"):
        if isinstance(fields.get(nested), dict):
            fields = fields.pop(nested) | fields
    return fields


def _link(edge: Any, number: int) -> dict[str, Any]:
    """The link's values, with its ends under "source" and "target"."""
    if type(edge) is dict and _PLAIN_LINK.issuperset(edge) and None not in (edge.get("source"), edge.get("target")):
        return edge
    if isinstance(edge, list) and len(edge) in (2, 3):
        rest = edge[2] if len(edge) == 3 else {}
        edge = {
            **(rest if isinstance(rest, dict) else {"weight": rest}),
            "source": edge[0],
            "target": edge[1],
        }
    data = _fields(edge)
    for start, end in _END_KEYS:
        if data.get(start) is not None and data.get(end) is not None:
            ends = {"source": data.pop(start), "target": data.pop(end)}
            return data | ends
    raise InputError(f"link {number}: it needs a source and a target")


def _adjacency_edges(nodes: Any, rows: list[Any]) -> list[Any] | None:
    if not isinstance(nodes, list) or len(nodes) != len(rows) or not all(isinstance(row, list) for row in rows):
        return None
    return [
        {**_fields(tie), "source": _fields(node).get("id"), "target": _fields(tie).get("id")}
        for node, row in zip(nodes, rows, strict=True)
        for tie in row
    ]


def _name(value: Any) -> str:
    """D3 replaces the ends of a link by the nodes themselves."""

    if isinstance(value, dict):
        value = next((value[key] for key in _ID_KEYS if key in value), value)
    return cell_text(value)
