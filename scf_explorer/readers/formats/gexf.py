"""GEXF, Gephi's format, in any version."""

from dataclasses import dataclass, field

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.formats.builder import GraphBuilder
from scf_explorer.readers.formats.xml_walk import Attributes, required, walk

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}


@dataclass
class _Reader:
    builder: GraphBuilder
    notes: list[str]
    directed: bool | None = None
    kind: str = "node"
    """Whose attributes are being declared."""
    title: str = ""
    titles: dict[tuple[str, str], str] = field(default_factory=dict)
    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    open_items: list[tuple[str, Attributes, Attributes, int]] = field(default_factory=list)

    def start(self, tag: str, attributes: Attributes, line: int) -> None:
        if tag in ("node", "edge"):
            data = dict(self.defaults[tag])
            own = "label" if tag == "node" else "weight"
            if own in attributes:
                data[own] = attributes[own]
            if tag == "node" and (parent := attributes.get("pid") or self._parent()):
                data.setdefault("nested in", parent)
            self.open_items.append((tag, attributes, data, line))
        elif tag == "attvalue" and self.open_items:
            kind, _, data, _ = self.open_items[-1]
            key = attributes.get("for", attributes.get("id", ""))
            data[self.titles.get((kind, key), key)] = attributes.get("value", "")
        elif tag == "position" and self.open_items:
            self.open_items[-1][2].update(x=attributes.get("x", ""), y=attributes.get("y", ""))
        elif tag == "attributes":
            self.kind = "edge" if attributes.get("class") == "edge" else "node"
        elif tag == "attribute":
            key = required(attributes, "id", tag, line)
            self.title = self.titles[self.kind, key] = attributes.get("title", key)
        elif tag == "graph":
            self.directed = _DIRECTED.get(attributes.get("defaultedgetype", "").lower())
            if attributes.get("mode") == "dynamic":
                self.notes.append("Times were ignored: every edge is read, with the last of its weights.")

    def _parent(self) -> str:
        return self.open_items[-1][1].get("id", "") if self.open_items else ""

    def end(self, tag: str, text: str) -> None:
        if tag == "edge":
            _, ends, data, line = self.open_items.pop()
            source, target = required(ends, "source", tag, line), required(ends, "target", tag, line)
            self.builder.add_edge(source, target, data, line, _DIRECTED.get(ends.get("type", "").lower()))
        elif tag == "node":
            _, attributes, data, line = self.open_items.pop()
            self.builder.add_node(required(attributes, "id", tag, line), data, line)
        elif tag == "default" and len(self.defaults[self.kind]) < 200:
            self.defaults[self.kind][self.title] = text


def read(source: Source) -> Draft:
    reader = _Reader(GraphBuilder(source.options, source.limits), source.notes)
    walk(source.text, reader.start, reader.end)
    return reader.builder.draft(reader.directed, is_undirected_by_default=True)
