"""The records of JSON in one form, whichever library wrote them."""

from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.readers.core.grid import cell_text
from scf_explorer.readers.core.vocabulary import YES_OR_NO

ID_KEYS = ("id", "key", "name", "label")
_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_PLAIN_LINK = frozenset(["source", "target", "weight", "value", "key", "id"])
_STRUCTURE = frozenset(["nodes", "links", "edges", "directed", *ID_KEYS, *(key for pair in _END_KEYS for key in pair)])


def fields_of(record: Any) -> dict[str, Any]:
    """A record's values, with those in the usual nested objects, and its structural keys in lower case."""
    if not isinstance(record, dict):
        return {}
    fields = {key.lower() if key.lower() in _STRUCTURE else key: value for key, value in record.items()}
    for nested in ("data", "attributes", "metadata", "position"):
        if isinstance(fields.get(nested), dict):
            fields = fields.pop(nested) | fields
    return fields


def is_link(record: Any) -> bool:
    fields = fields_of(record)
    return fields.get("group") != "nodes" and any(start in fields and end in fields for start, end in _END_KEYS)


def as_link(edge: Any, number: int) -> dict[str, Any]:
    """The link's values, with its ends under "source" and "target"."""
    if type(edge) is dict and _PLAIN_LINK.issuperset(edge) and None not in (edge.get("source"), edge.get("target")):
        return edge
    if isinstance(edge, list) and len(edge) in (2, 3):
        rest = edge[2] if len(edge) == 3 else {}
        edge = {**(rest if isinstance(rest, dict) else {"weight": rest}), "source": edge[0], "target": edge[1]}
    data = fields_of(edge)
    for start, end in _END_KEYS:
        if data.get(start) is not None and data.get(end) is not None:
            ends = {"source": data.pop(start), "target": data.pop(end)}
            return data | ends
    raise InputError(f"link {number}: it needs a source and a target")


def says_directed(value: Any) -> bool | None:
    return YES_OR_NO.get(str(value).lower())


def take_directions(links: list[dict[str, Any]], arrows: Any) -> list[bool | None] | None:
    """What each link says of its direction, if any says anything. `arrows` is vis.js's default for all of them."""
    if not arrows and not any("arrows" in link or "directed" in link or "undirected" in link for link in links):
        return None
    return [_take_direction(link, arrows) for link in links]


def _take_direction(link: dict[str, Any], arrows: Any) -> bool | None:
    if (undirected := says_directed(link.pop("undirected", None))) is not None:
        return not undirected
    if "directed" in link or (arrows := link.pop("arrows", arrows)) is None:
        return says_directed(link.pop("directed", None))
    if isinstance(arrows, dict):
        heads = {end for end, head in arrows.items() if (head.get("enabled", True) if isinstance(head, dict) else head)}
    else:
        heads = {end for end in ("to", "middle", "from") if end in str(arrows).lower()}
    forward, backward = not heads.isdisjoint(["to", "middle"]), "from" in heads
    if backward and not forward:
        link["source"], link["target"] = link["target"], link["source"]
    return forward != backward


def name_of(value: Any) -> str:
    """D3 replaces the ends of a link by the nodes themselves."""
    if isinstance(value, dict):
        value = next((value[key] for key in ID_KEYS if key in value), value)
    return cell_text(value)
