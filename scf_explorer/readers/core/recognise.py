"""The formats, and how each is recognised. A format is a module of `readers.formats` with `read(source)`."""

import re
from dataclasses import dataclass

_COMMENTS = r"(?:\s*+[%#][^\n]*+)*+\s*+"
_XML_PROLOG = r"(?s)\s*+(?:<[?!].*?)?"


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: tuple[str, ...]
    signature: str
    """A pattern for the start of the text, in any case."""


FORMATS = (
    Format("graphml", (".graphml",), _XML_PROLOG + r"<(?:\w+:)?graphml[\s>]"),
    Format("gexf", (".gexf",), _XML_PROLOG + r"<(?:\w+:)?gexf[\s>]"),
    Format("mtx", (), r"(?s).{0,200}?%%?MatrixMarket\s"),
    Format("pajek", (), r"(?:[^\n]*+\n)*?[ \t]*+\*[ \t]*+vertices[ \t]++\d"),
    Format("dl", (), _COMMENTS + r"dl[\s,:]++(?:n[rcm]?[\s=]++\d|format\b)"),
    Format("gml", (".gml",), rf"{_COMMENTS}(?:(?:creator|version)\b[^\n]*+{_COMMENTS})*+graph\s*+\["),
    Format("json", (".json",), r'\s*+(?:\{\s*+"[^"\n]*+"\s*+:|\[\s*+[\[{])'),
    Format("xlsx", (".xlsx", ".xlsm"), r"PK\x03\x04"),
    Format("table", (), r"(?!)"),
)


def recognise(start: str, suffix: str) -> str:
    """The name of the format. Content outranks the suffix, as `.net` and `.mtx` are often plain tables."""
    by_content = (entry.name for entry in FORMATS if re.match(entry.signature, start, re.IGNORECASE))
    by_suffix = (entry.name for entry in FORMATS if suffix in entry.suffixes)
    return next(by_content, None) or next(by_suffix, "table")
