"""The clustered network as GraphML and GEXF, with all that was read about its nodes."""

import io
import re
from collections.abc import Sequence
from typing import Any

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import node_radius
from scf_explorer.export.data_out import cluster_columns, free_name, with_groupings
from scf_explorer.export.state_clusters import shown_clusters
from scf_explorer.fitting.result import Result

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


def _graph(run: Result, nested_look: bool) -> Any:
    """Gephi reads a node's look from plain attributes in GraphML, and from the viz module in GEXF."""
    import networkx as nx

    network, shown = run.network, Arrangement(run)
    names, size = [_in_xml(label) for label in network.labels], node_radius(network.node_count) * _GEPHI_UNITS
    places = (shown.positions * _GEPHI_UNITS).tolist()
    inks = [tuple(bytes.fromhex(shown.ink(index)[1:])) for index in shown.colours.tolist()]
    columns = {"label": names, **cluster_columns(shown_clusters(run))}
    if not nested_look:
        columns |= dict(zip("xy", zip(*places, strict=True), strict=True))
        columns |= dict(zip("rgb", zip(*inks, strict=True), strict=True)) | {"size": [size] * len(names)}
    columns = _with_attributes(run, with_groupings(run, columns))
    graph = nx.DiGraph() if network.directed else nx.Graph()
    for node, name in enumerate(names):
        attributes = {
            _in_xml(key): _in_xml(values[node]) for key, values in columns.items() if values[node] is not None
        }
        if nested_look:
            attributes["viz"] = {
                "position": dict(zip("xyz", (*places[node], 0.0), strict=True)),
                "color": dict(zip("rgba", (*inks[node], 1.0), strict=True)),
                "size": size,
            }
        graph.add_nodes_from([(name, attributes)])
    edges = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist(), strict=True)
    graph.add_weighted_edges_from((names[source], names[target], weight) for source, target, weight in edges)
    return graph


def graphml(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    nx.write_graphml_xml(_graph(run, nested_look=False), stream)
    return stream.getvalue()


def gexf(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    writer = nx.readwrite.gexf.GEXFWriter(_graph(run, nested_look=True))
    # networkx gives the graph a name, which the schema does not allow.
    writer.graph_element.attrib.pop("name", None)
    writer.write(stream)
    return stream.getvalue()
