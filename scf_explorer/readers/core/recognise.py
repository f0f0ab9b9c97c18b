"""The formats, and how each is recognised. A format is a module of `readers.formats` with `read(source)`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

START = 65536
"""How many characters are looked at."""

_COMMENTS = r"(?:\s*+[%#][^\n]*+)*+\s*+"
_XML_PROLOG = r"(?s)\s*+(?:<[?!].*?)?"
_DL_SETTING = r"(?:n[rcm]?[\s=]++\d|format\b|diagonal\b|(?:\w++[ \t]++)?labels\b)"


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: tuple[str, ...]
    signature: str
    """A pattern for the start of the text, in any case."""
    confirm: Callable[[str], bool] = bool
    """A closer look at the same text, where a table might match the pattern too."""


def _declares_its_nodes(start: str) -> bool:
    nodes, edges = (part.strip().split("\n") for part in re.split(r"(?m)^#[ \t]*$", start, maxsplit=1))
    label_of = {words[0]: " ".join(words[1:]) for words in map(str.split, nodes) if words}
    # The last line may have been cut short.
    ends = {end for line in edges[: -1 if len(start) == START else None] for end in line.split()[:2]}
    are_edges = any(label != name and label in label_of for name, label in label_of.items())
    return len(label_of) == len(nodes) and bool(ends) and ends <= label_of.keys() and not are_edges


FORMATS = (
    Format("graphml", (".graphml",), _XML_PROLOG + r"<(?:\w+:)?graphml[\s>]"),
    Format("gexf", (".gexf",), _XML_PROLOG + r"<(?:\w+:)?gexf[\s>]"),
    Format("mtx", (), r"(?s).{0,200}?%%?MatrixMarket\s"),
    Format("pajek", (), r"(?:[^\n]*+\n)*?[ \t]*+\*[ \t]*+(?:vertices|nodes)[ \t]*+(?:\d|\n)"),
    Format("dl", (), rf"{_COMMENTS}dl[\s,:]++{_DL_SETTING}"),
    Format("gml", (".gml",), rf"{_COMMENTS}(?:(?:creator|version)\b[^\n]*+{_COMMENTS})*+graph\s*+\["),
    Format("gdf", (".gdf",), rf"{_COMMENTS}(?:node|edge)def[ \t]*+>"),
    Format("json", (".json", ".cyjs"), r'\s*+(?:\{\s*+"[^"\n]*+"\s*+:|\[\s*+[\[{])'),
    Format("xlsx", (".xlsx", ".xlsm"), r"PK\x03\x04"),
    Format("tgf", (".tgf",), r"\s*+(?:[^#%\n][^\n]*+\n)++#[ \t]*+\n", _declares_its_nodes),
    Format("sif", (".sif",), r"(?!)"),
    Format("table", (), r"(?!)"),
)


def recognise(start: str, suffix: str) -> str:
    """The name of the format. Content outranks the suffix, as `.net` and `.mtx` are often plain tables."""
    matching = (entry for entry in FORMATS if re.match(entry.signature, start, re.IGNORECASE))
    by_content = (entry.name for entry in matching if entry.confirm(start))
    by_suffix = (entry.name for entry in FORMATS if suffix in entry.suffixes)
    return next(by_content, None) or next(by_suffix, "table")
