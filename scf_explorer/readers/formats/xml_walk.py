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
    body = text.lstrip()
    skipped, depth = text.count("\n", 0, len(text) - len(body)), 0

    def on_start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        line = parser.CurrentLineNumber + skipped
        if depth > MAX_DEPTH:
            raise line_error(line, f"the XML is nested more than {MAX_DEPTH} levels deep")
        pieces.clear()
        start(_local(tag), attributes, line)

    def on_end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(_local(tag), "".join(pieces))
        pieces.clear()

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
