"""The clustered network as GraphML and GEXF, with all that was read about its nodes."""

import io
import re
from collections.abc import Sequence
from functools import cache
from typing import Any
from xml.parsers import expat

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import node_radius
from scf_explorer.export.data_out import cluster_columns, free_name, with_groupings
from scf_explorer.export.state_clusters import shown_clusters
from scf_explorer.fitting.result import Result
from scf_explorer.readers.formats.unknown_attributes import unknown_attributes

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GEPHI_UNITS = 1000.0
_WHOLE = re.compile(r"0|-?[1-9]\d{0,17}")
_DECIMAL = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d++)?(?:[eE][-+]?\d\d?)?")


def _typed(texts: Sequence[str]) -> list[Any]:
    """Numbers as numbers, so that other tools can rank by them, but 007 as text. None where there is no value."""
    values = set(texts) - {""}
    if {value.lower() for value in values} <= {"true", "false"}:
        return [text.lower() == "true" if text else None for text in texts]
    kind = int if all(map(_WHOLE.fullmatch, values)) else float if all(map(_DECIMAL.fullmatch, values)) else str
    if len(set(map(kind, values))) < len(values):
        kind = str  # 1.1 and 1.10 are names.
    return [kind(text) if text else None for text in texts]


def _with_attributes(run: Result, columns: dict[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    for name, texts in run.network.attributes.items():
        columns[free_name(name, columns, "original")] = _typed(texts)
    return columns


def _in_xml(value: Any) -> Any:
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], value) if isinstance(value, str) else value


@cache
def _in_token(letter: str) -> str:
    """The letter, if XML allows it in a name."""
    try:
        expat.ParserCreate().Parse(f"<a{letter}b/>", True)
    except expat.ExpatError:
        return "_"
    return letter


def _name_tokens(names: Sequence[str]) -> list[str]:
    """GraphML's schema asks that ids be NMTOKENs. A name that is one stays as it is."""
    tokens, taken = [], set(names)
    for place, name in enumerate(names):
        token = "".join(map(_in_token, name)) or "_"
        while token != name and token in taken:
            token += f"_{place}"
        taken.add(token)
        tokens.append(token)
    return tokens


def _graph(run: Result, is_gexf: bool) -> Any:
    """Gephi reads a node's look from plain attributes in GraphML, and from the viz module in GEXF."""
    import networkx as nx

    network, shown = run.network, Arrangement(run)
    names, size = [_in_xml(label) for label in network.labels], node_radius(network.node_count) * _GEPHI_UNITS
    places = (shown.positions * _GEPHI_UNITS).tolist()
    inks = [tuple(bytes.fromhex(shown.ink(index)[1:])) for index in shown.colours.tolist()]
    ids = names if is_gexf else _name_tokens(names)
    columns = {"label": names, **cluster_columns(shown_clusters(run)), **unknown_attributes(network.unknown, ids)}
    if not is_gexf:
        columns |= dict(zip("xy", zip(*places, strict=True), strict=True))
        columns |= dict(zip("rgb", zip(*inks, strict=True), strict=True)) | {"size": [size] * len(names)}
    columns = _with_attributes(run, with_groupings(run, columns))
    graph = nx.DiGraph() if network.directed else nx.Graph()
    for node, name in enumerate(ids):
        attributes = {
            _in_xml(key): _in_xml(values[node]) for key, values in columns.items() if values[node] is not None
        }
        if is_gexf:
            attributes["viz"] = {
                "position": dict(zip("xyz", (*places[node], 0.0), strict=True)),
                "color": dict(zip("rgba", (*inks[node], 1.0), strict=True)),
                "size": size,
            }
        graph.add_nodes_from([(name, attributes)])
    edges = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist(), strict=True)
    graph.add_weighted_edges_from((ids[source], ids[target], weight) for source, target, weight in edges)
    return graph


def graphml(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    nx.write_graphml_xml(_graph(run, is_gexf=False), stream)
    return stream.getvalue()


def gexf(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    writer = nx.readwrite.gexf.GEXFWriter(_graph(run, is_gexf=True))
    # networkx gives the graph a name, which the schema does not allow.
    writer.graph_element.attrib.pop("name", None)
    writer.write(stream)
    return stream.getvalue()
