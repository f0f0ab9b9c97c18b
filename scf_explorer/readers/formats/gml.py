"""GML. networkx's reader refuses repeated edges, repeated labels and text that is not ASCII."""

import html
import re

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import MAX_DEPTH
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.vocabulary import YES_OR_NO
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.formats.builder import GraphBuilder

_GAP = r"(?:\s++|\#[^\n]*+)*+"
_ITEM = re.compile(
    rf"""{_GAP}(?:
        (?P<key>[^\s\[\]"]++){_GAP}(?:(?P<open>\[)|"(?P<text>[^"]*+)"|(?P<word>[^\s\[\]"]++))
        |(?P<close>\])|(?P<end>\Z)|(?P<fault>\S++)
    )""",
    re.VERBOSE,
)
# html.unescape alone would also turn "R&copy" into a symbol.
_ENTITY = re.compile(r"&#?\w{1,10};")


def read(source: Source) -> Draft:
    text, builder = source.text, GraphBuilder(source.options, source.limits)
    blocks: list[tuple[str, dict[str, str], int]] = [("", {}, 1)]
    graph: dict[str, str] | None = None
    line, counted_to = 1, 0
    for item in _ITEM.finditer(text):
        kind = item.lastgroup
        if kind == "word":
            blocks[-1][1][item["key"]] = item["word"]
        elif kind == "text":
            blocks[-1][1][item["key"]] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), item["text"])
        elif kind != "end":
            line, counted_to = line + text.count("\n", counted_to, item.end()), item.end()
            if kind == "open":
                blocks.append((item["key"].lower(), {}, line))
                if len(blocks) > MAX_DEPTH:
                    raise line_error(line, f"the GML is nested more than {MAX_DEPTH} levels deep")
            elif kind == "fault" or len(blocks) == 1:
                raise line_error(line, f"expected a key and a value, not {shown(item[kind or 0])}")
            elif len(blocks) > 2:
                _close(blocks, builder)
            elif (block := blocks.pop())[0] == "graph":
                if graph is not None:
                    raise line_error(block[2], "a second graph begins here; save each in a file of its own")
                graph = block[1]
    if len(blocks) > 1:
        raise line_error(blocks[-1][2], f"the bracket after {shown(blocks[-1][0])} is never closed")
    if graph is None:
        raise InputError("the GML has no graph")
    said = next((value.lower() for key, value in graph.items() if key.lower() == "directed"), "")
    return builder.draft(YES_OR_NO.get(said), is_undirected_by_default=True)


def _close(blocks: list[tuple[str, dict[str, str], int]], builder: GraphBuilder) -> None:
    name, values, line = blocks.pop()
    parent, outer, _ = blocks[-1]
    if name == "graphics" and parent == "node":
        outer.update({axis: values[axis] for axis in "xy" if axis in values})
    elif name == "center" and parent == "graphics":
        outer.update(values)
    elif name == "labelgraphics" and "text" in values and not outer.get("label"):
        outer["label"] = values["text"]
    elif parent == "graph" and name in ("node", "edge"):
        keys = ("id",) if name == "node" else ("source", "target")
        if lacking := [key for key in keys if key not in values]:
            raise line_error(line, f"this {name} has no {lacking[0]}")
        if name == "node":
            builder.add_node(values.pop("id"), values, line)
        else:
            builder.add_edge(values.pop("source"), values.pop("target"), values, line)
