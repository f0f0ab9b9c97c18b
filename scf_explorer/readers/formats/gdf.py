"""GDF, from GUESS and Gephi: a table of nodes and a table of edges, each under a line that defines its columns."""

import re

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import MOST_COLUMNS
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.vocabulary import YES_OR_NO
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder

_HEADING = re.compile(r"(node|edge)def[ \t]*+>(.*)", re.IGNORECASE)
_TYPES = "varchar|string|text|double|float|real|decimal|(?:tiny|small|big)?int(?:eger)?|long|bool(?:ean)?|bit"
_DEFINITION = re.compile(rf"(.*?)(?: (?:{_TYPES})(?: ?\(\d++\))?)?(?: default (.*))?", re.IGNORECASE)
# Either mark quotes a cell, but only if it also closes just before a comma: O'Neil is not quoted.
_CELL = re.compile(r"""[ \t]*+(?:"((?:[^"\\]|\\.|"")*+)"[ \t]*+|'((?:[^'\\]|\\.|'')*+)'[ \t]*+|([^,]*+))(?:,|$)""")


def read(source: Source) -> Draft:
    source.limits.check("values", source.text.count(","))
    builder = GraphBuilder(source.options, source.limits, adds_nodes=True)
    kind, names = "", [""]
    defaults: dict[str, str] = {}
    for line, text in enumerate(map(str.strip, lines_of(source.text)), 1):
        if text[4:7].lower() == "def" and (heading := _HEADING.match(text)):
            kind = heading[1].lower()
            names, defaults = _columns(heading[2], kind, line)
        elif text and not text.startswith("#"):
            if not kind:
                raise line_error(line, "expected nodedef> and the columns of the nodes")
            cells = _cells(text)
            if len(cells) > len(names) and any(cells[len(names) :]):
                raise line_error(line, f"this row has {len(cells):,} cells, and {kind}def> defines {len(names)}")
            values = dict(zip(names, cells, strict=False))
            if len(cells) < len(names) or "" in cells:
                values = defaults | {name: cell for name, cell in values.items() if cell}
            _add(builder, kind, values, line)
    return builder.draft(None, is_undirected_by_default=True)


def _columns(text: str, kind: str, line: int) -> tuple[list[str], dict[str, str]]:
    definitions = text.split(",")
    if len(definitions) > MOST_COLUMNS:
        raise line_error(line, f"{kind}def> has more than {MOST_COLUMNS} columns")
    found = [match for part in definitions if (match := _DEFINITION.fullmatch(" ".join(part[:300].split())))]
    names = [match[1].strip("'\"") for match in found]
    defaults = {name: match[2].strip("'\"") for name, match in zip(names, found, strict=True) if match[2]}
    # The id and the ends come first unless they are named.
    own = ["name"] if kind == "node" else ["node1", "node2"]
    names = [name.lower() if name.lower() in (*own, "directed") else name for name in names]
    return names if set(own) <= set(names) else own + names[len(own) :], defaults


def _cells(text: str) -> list[str]:
    if "'" not in text and '"' not in text:
        return list(map(str.strip, text.split(","))) if " " in text or "\t" in text else text.split(",")
    cells = []
    for double, single, plain in _CELL.findall(text):
        quoted = double.replace('""', '"') or single.replace("''", "'")
        cells.append(re.sub(r"""\\(["'\\])""", r"\1", quoted) or plain.strip())
    return cells


def _add(builder: GraphBuilder, kind: str, values: dict[str, str], line: int) -> None:
    try:
        ends = (values.pop("name"),) if kind == "node" else (values.pop("node1"), values.pop("node2"))
    except KeyError as lacking:
        raise line_error(line, f"this {kind} has no {lacking.args[0]}") from None
    if kind == "node":
        builder.add_node(ends[0], values, line)
    else:
        directed = YES_OR_NO.get(values.pop("directed").lower()) if "directed" in values else None
        builder.add_edge(ends[0], ends[-1], values, line, directed)
