"""GraphML, with nested graphs, and yEd's labels and positions."""

import math
from dataclasses import dataclass, field

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.vocabulary import YES_OR_NO
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.formats.xml_walk import Attributes, required, walk

_DIRECTED = {"directed": True, "undirected": False, **YES_OR_NO}
_LABELS = frozenset(["NodeLabel", "EdgeLabel", "Label.Text"])
_NESTED_IN = "nested in"


@dataclass
class _Graph:
    name: str
    directed: bool | None
    builder: GraphBuilder
    line: int


@dataclass
class _Reader:
    source: Source
    graphs: list[_Graph] = field(default_factory=list)
    key_names: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    open_items: list[tuple[Attributes, Attributes, int]] = field(default_factory=list)
    """Whatever is being read that can hold data: its XML attributes, its data and its line."""
    nested: list[tuple[str, bool | None]] = field(default_factory=list)
    """For each graph that is open inside another: the node that holds it, and its edges' direction."""
    key: Attributes = field(default_factory=dict)
    data_name: str = ""
    drawn: Attributes = field(default_factory=dict)
    """What yEd draws for the data that is being read."""

    def start(self, tag: str, attributes: Attributes, line: int) -> None:
        if tag == "data":
            key = attributes.get("key", "")
            self.data_name = self.key_names.get(key, key)
        elif tag in ("node", "edge"):
            if not self.graphs:
                raise line_error(line, f"this {tag} is outside any graph")
            self.open_items.append((attributes, dict(self.defaults[tag]), line))
        elif tag in ("graph", "port"):
            if tag == "graph":
                self._start_graph(attributes, line)
            self.open_items.append((attributes, {}, line))
        elif tag == "key":
            self.key = attributes
            key = required(attributes, "id", tag, line)
            self.key_names[key] = attributes.get("attr.name", key)
        elif tag == "hyperedge":
            raise line_error(line, "hyperedges cannot be read")
        elif tag in ("Geometry", "RectD"):
            self.drawn = _centre(attributes) | self.drawn
        elif tag == "Label" and attributes.get("Text"):
            self.drawn.setdefault("label", attributes["Text"])

    def _start_graph(self, attributes: Attributes, line: int) -> None:
        directed = _DIRECTED.get(attributes.get("edgedefault", "").lower())
        if self.open_items:
            self.source.notes.append("Graphs nested in nodes were merged into one.")
            owner, data, _ = self.open_items[-1]
            inherited = self.nested[-1][1] if self.nested else None
            self.nested.append((data.get("label") or owner.get("id", ""), inherited if directed is None else directed))
            return
        builder = GraphBuilder(self.source.options, self.source.limits)
        self.graphs.append(_Graph(attributes.get("id", str(len(self.graphs) + 1)), directed, builder, line))
        if len(self.graphs) > 1000:
            raise line_error(line, "the file has more than 1,000 graphs")

    def end(self, tag: str, text: str) -> None:
        if tag == "data":
            self._end_data(text)
        elif tag == "edge":
            ends, data, line = self.open_items.pop()
            source, target = required(ends, "source", tag, line), required(ends, "target", tag, line)
            directed = self.nested[-1][1] if self.nested else None
            if "directed" in ends:
                directed = _DIRECTED.get(ends["directed"].lower(), directed)
            self.graphs[-1].builder.add_edge(source, target, data, line, directed)
        elif tag == "node":
            attributes, data, line = self.open_items.pop()
            if self.nested:
                data.setdefault(_NESTED_IN, self.nested[-1][0])
            self.graphs[-1].builder.add_node(required(attributes, "id", tag, line), data, line)
        elif tag in ("graph", "port"):
            self.open_items.pop()
            if tag == "graph" and self.nested:
                self.nested.pop()
        elif tag in _LABELS and text.strip():
            self.drawn.setdefault("label", " ".join(text.split()))
        elif tag == "default" and self.key:
            self.drawn = {}
            for kind, defaults in self.defaults.items():
                if self.key.get("for", "all") in (kind, "all") and len(defaults) < 200 and text.strip():
                    defaults[self.key_names[self.key["id"]]] = text

    def _end_data(self, text: str) -> None:
        if self.open_items and self.drawn:
            self.open_items[-1][1].update(self.drawn)
        elif self.open_items and text.strip():
            self.open_items[-1][1][self.data_name] = text
        if self.drawn:
            self.drawn = {}


def _centre(box: Attributes) -> Attributes:
    """yEd gives the top left corner, with y pointing down."""
    sizes = {name.lower(): parse_number(value) for name, value in box.items()}
    x, y = (math.nan if (value := sizes.get(axis)) is None else value for axis in "xy")
    return {"x": str(x + (sizes.get("width") or 0) / 2), "y": str(-y - (sizes.get("height") or 0) / 2)}


def read(source: Source) -> Draft:
    reader = _Reader(source)
    walk(source.text, reader.start, reader.end)
    if not reader.graphs:
        raise InputError("the GraphML has no graph")
    names, lines = [graph.name for graph in reader.graphs], [graph.line for graph in reader.graphs]
    graph = reader.graphs[choose_matrix(names, source.options, "graphs", lines)]
    return graph.builder.draft(graph.directed)
