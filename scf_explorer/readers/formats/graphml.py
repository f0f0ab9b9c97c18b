"""GraphML, with yEd's labels and positions."""

from dataclasses import dataclass, field

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.formats.xml_walk import Attributes, required, walk

_DIRECTED = {"directed": True, "true": True, "1": True, "undirected": False, "false": False, "0": False}


@dataclass
class _Graph:
    name: str
    directed: bool | None
    builder: GraphBuilder


@dataclass
class _Reader:
    source: Source
    graphs: list[_Graph] = field(default_factory=list)
    key_names: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    open_items: list[tuple[Attributes, Attributes, int]] = field(default_factory=list)
    """The nodes and edges being read: their XML attributes, their data and their lines."""
    key: Attributes = field(default_factory=dict)
    data_name: str = ""

    def start(self, tag: str, attributes: Attributes, line: int) -> None:
        if tag == "data":
            key = attributes.get("key", "")
            self.data_name = self.key_names.get(key, key)
        elif tag in ("node", "edge"):
            if not self.graphs:
                raise line_error(line, f"this {tag} is outside any graph")
            self.open_items.append((attributes, dict(self.defaults[tag]), line))
        elif tag == "key":
            self.key = attributes
            key = required(attributes, "id", tag, line)
            self.key_names[key] = attributes.get("attr.name", key)
        elif tag == "graph" and self.open_items:
            self.source.notes.append("Graphs nested in nodes were merged into one.")
        elif tag == "graph":
            builder = GraphBuilder(self.source.options, self.source.limits)
            directed = _DIRECTED.get(attributes.get("edgedefault", "").lower())
            self.graphs.append(_Graph(attributes.get("id", str(len(self.graphs) + 1)), directed, builder))
            if len(self.graphs) > 1000:
                raise line_error(line, "the file has more than 1,000 graphs")
        elif tag == "hyperedge":
            raise line_error(line, "hyperedges cannot be read")
        elif tag == "Geometry" and self.open_items:
            down = parse_number(attributes.get("y", ""))
            self.open_items[-1][1].update(x=attributes.get("x", ""), y="" if down is None else str(-down))

    def end(self, tag: str, text: str) -> None:
        if tag in ("data", "NodeLabel"):
            if self.open_items and text.strip():
                self.open_items[-1][1][self.data_name if tag == "data" else "label"] = text
        elif tag == "edge":
            ends, data, line = self.open_items.pop()
            source, target = required(ends, "source", tag, line), required(ends, "target", tag, line)
            self.graphs[-1].builder.add_edge(source, target, data, line, _DIRECTED.get(ends.get("directed", "")))
        elif tag == "node":
            attributes, data, line = self.open_items.pop()
            self.graphs[-1].builder.add_node(required(attributes, "id", tag, line), data, line)
        elif tag == "default" and self.key:
            for kind, defaults in self.defaults.items():
                if self.key.get("for", "all") in (kind, "all") and len(defaults) < 200:
                    defaults[self.key_names[self.key["id"]]] = text


def read(source: Source) -> Draft:
    reader = _Reader(source)
    walk(source.text, reader.start, reader.end)
    if not reader.graphs:
        raise InputError("the GraphML has no graph")
    graph = reader.graphs[choose_matrix([graph.name for graph in reader.graphs], source.options, "graphs")]
    return graph.builder.draft(graph.directed)
