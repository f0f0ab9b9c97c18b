"""A network's part of a saved run."""

import re
from collections.abc import Hashable
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.state.unknown import Unknown
from scf_explorer.files.archive import FLOAT64, INT32, UINT8, Archive, Fields, require, require_at_most
from scf_explorer.files.inputs import NETWORK, NODE_TABLE, InputFile
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.limits import Limits

_LARGEST = 1e300
_INK = re.compile("(#[0-9a-f]{6})?")
# Larger ones can be chosen to share a hash, and a set of them would take hours to build.
_WHOLE_NODES = range(-(2**63), 2**64)
_SAVED_INPUTS = (NETWORK, NODE_TABLE)


def _to_json(node: Hashable) -> Any:
    if isinstance(node, tuple):
        return [_to_json(part) for part in node]
    if isinstance(node, str):
        return str(node)
    if isinstance(node, Integral) and int(node) in _WHOLE_NODES:
        return int(node)
    raise TypeError(type(node))


def _from_json(value: Any) -> Hashable:
    require(type(value) in (int, str, list), "a node is not a whole number, text or a list")
    require(type(value) is not int or value in _WHOLE_NODES, "a node is beyond 64 bits")
    return tuple(_from_json(part) for part in value) if isinstance(value, list) else value


def _own_nodes(network: Network) -> list[Any] | None:
    """None where JSON cannot carry them, and the labels then stand for the nodes."""
    try:
        return None if network.own_nodes is None else [_to_json(node) for node in network.own_nodes]
    except TypeError:
        return None


def write_network(network: Network, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """Add the network's arrays to `arrays`, and return its JSON."""
    arrays["network/sources"] = network.sources.astype(np.int32)
    arrays["network/targets"] = network.targets.astype(np.int32)
    arrays["network/weights"] = network.weights.astype(np.float64)
    if network.positions is not None:
        arrays["network/positions"] = network.positions.astype(np.float64)
    if network.unknown_pairs or len(network.unknown.rows):
        arrays |= {f"network/unknown/{name}": part.astype(np.int32) for name, part in network.unknown._asdict().items()}
    if network.attributes:
        # Not in the JSON, whose limit is tight.
        cells = "\0".join(value.replace("\0", " ") for values in network.attributes.values() for value in values)
        arrays["network/attributes"] = np.frombuffer(cells.encode(errors="replace"), np.uint8)
    return {
        "name": network.name,
        "directed": bool(network.directed),
        "has_positions": network.positions is not None,
        "has_unknown": "network/unknown/rows" in arrays,
        "notes": network.notes,
        "labels": network.labels,
        "nodes": _own_nodes(network),
        "groupings": dict(network.groupings),
        "colours": network.inks,
        "attributes": list(network.attributes),
        "inputs": [file._asdict() for file in network.inputs if file.role in _SAVED_INPUTS],
        "lists_all_inputs": network.lists_all_inputs,
        "keeps_paper_model": network.keeps_paper_model,
    }


def _with_inputs(network: Network, fields: Fields) -> Network:
    if fields.lacks("inputs"):
        return replace(network, lists_all_inputs=False)
    listed = fields.get("inputs", list)
    require(all(isinstance(file, dict) for file in listed), "an input is not an object")
    inputs = tuple(InputFile(*(Fields(file).get(name, str) for name in InputFile._fields)) for file in listed)
    require(all(file.role in _SAVED_INPUTS for file in inputs), "an input has an unknown role")
    return replace(network, inputs=inputs, lists_all_inputs=fields.flag("lists_all_inputs"))


def _attributes(archive: Archive, names: tuple[str, ...], count: int, limits: Limits) -> dict[str, tuple[str, ...]]:
    if not names:
        return {}
    require_at_most(len(names) * count, limits.values, "values of the nodes' attributes")
    text = archive.array("network/attributes", UINT8, (None,), 0, 255).tobytes().decode(errors="replace")
    require(text.count("\0") + 1 == len(names) * count, "its nodes' attributes have the wrong length")
    cells = text.split("\0")
    return {name: tuple(cells[place * count : (place + 1) * count]) for place, name in enumerate(names)}


def _unknown(archive: Archive, network: Network, limits: Limits) -> Unknown:
    count, directed = network.node_count, network.directed
    sources, rows = (
        archive.array(f"network/unknown/{name}", INT32, (None,), 0, count - 1) for name in ("sources", "rows")
    )
    require_at_most(len(sources) + len(network.sources), limits.edges, "edges and unknown pairs")
    unknown = Unknown(sources, archive.array("network/unknown/targets", INT32, sources.shape, 0, count - 1), rows)
    in_order = np.all(np.diff(sources.astype(np.int64) * count + unknown.targets) > 0) and np.all(np.diff(rows) > 0)
    is_pair = sources != unknown.targets if directed else sources < unknown.targets
    is_listed_once = is_pair.all() and not unknown.in_rows(sources, unknown.targets, directed).any()
    require(in_order and is_listed_once, "its unknown pairs are repeated or out of order")
    require(not unknown.covers(network.sources, network.targets, directed).any(), "an unknown pair has an edge")
    return unknown


def read_network(archive: Archive, limits: Limits) -> Network:
    fields = archive.fields.part("network")
    labels, directed, known = fields.texts("labels"), fields.flag("directed"), fields.part("groupings")
    count = len(labels)
    require_at_most(count, limits.nodes, "nodes")
    require(0 < count == len(set(labels)), "its nodes' labels are missing or repeated")
    groupings = {name: known.texts(name) for name in known.values}
    require(all(len(groups) == count for groups in groupings.values()), "a grouping has the wrong length")
    own_nodes = None if fields.lacks("nodes") else tuple(map(_from_json, fields.get("nodes", list)))
    require(own_nodes is None or len(own_nodes) == len(set(own_nodes)) == count, "its nodes are not distinct")

    sources = archive.array("network/sources", INT32, (None,), 0, count - 1)
    require_at_most(len(sources), limits.edges, "edges")
    targets = archive.array("network/targets", INT32, sources.shape, 0, count - 1)
    weights = archive.array("network/weights", FLOAT64, sources.shape, -np.inf, np.inf)
    in_order = np.all(np.diff(sources.astype(np.int64) * count + targets) > 0)
    require(in_order and (directed or np.all(sources <= targets)), "its edges are repeated or out of order")
    require(weights.all(), "an edge has no weight")
    positions = None
    if fields.flag("has_positions"):
        positions = archive.array("network/positions", FLOAT64, (count, 2), -_LARGEST, _LARGEST)
    inks = fields.texts("colours") if fields.values.get("colours") is not None else None
    require(inks is None or (len(inks) == count and all(map(_INK.fullmatch, inks))), "its nodes' colours are wrong")
    name, notes = fields.get("name", str), fields.texts("notes")
    attributes = _attributes(archive, () if fields.lacks("attributes") else fields.texts("attributes"), count, limits)
    network = Network(
        name, labels, sources, targets, weights, directed, groupings, positions, notes, own_nodes, inks, attributes
    )
    keeps_paper_model = not fields.lacks("keeps_paper_model") and fields.flag("keeps_paper_model")
    network = replace(_with_inputs(network, fields), keeps_paper_model=keeps_paper_model)
    has_unknown = not fields.lacks("has_unknown") and fields.flag("has_unknown")
    return replace(network, unknown=_unknown(archive, network, limits)) if has_unknown else network
