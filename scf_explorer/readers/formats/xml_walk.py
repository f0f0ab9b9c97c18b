"""Walk through XML one element at a time, with no tree, no entities and a limit on depth."""

from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from scf_explorer.readers.core.limits import MAX_DEPTH
from scf_explorer.readers.core.wording import line_error

Attributes = dict[str, str]
_BLOCK = 2**20


def walk(text: str, start: Callable[[str, Attributes, int], None], end: Callable[[str, str], None]) -> None:
    """Call `start(tag, attributes, line)` and `end(tag, text)`. Tags lose their namespace prefixes."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    pieces: list[str] = []
    # Where each open element's own text begins among the pieces.
    marks = [0]
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))

    def on_start(tag: str, attributes: Attributes) -> None:
        line = parser.CurrentLineNumber + skipped
        if len(marks) > MAX_DEPTH:
            raise line_error(line, f"the XML is nested more than {MAX_DEPTH} levels deep")
        if len(pieces) > marks[-1] and pieces[-1].isspace():
            pieces.pop()
        marks.append(len(pieces))
        start(_local(tag), attributes, line)

    def on_end(tag: str) -> None:
        first = marks.pop()
        end(_local(tag), "".join(pieces[first:]))
        del pieces[first:]

    def on_entity(*_: object) -> None:
        raise line_error(parser.CurrentLineNumber + skipped, "the XML declares entities, which are not read")

    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    parser.CharacterDataHandler, parser.EntityDeclHandler = pieces.append, on_entity
    try:
        for offset in range(0, len(body), _BLOCK):
            parser.Parse(body[offset : offset + _BLOCK], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise line_error(error.lineno + skipped, f"the XML is broken: {expat.ErrorString(error.code)}") from None


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def required(attributes: Attributes, name: str, tag: str, line: int) -> str:
    if name not in attributes:
        raise line_error(line, f"this {tag} has no {name}")
    return attributes[name]
