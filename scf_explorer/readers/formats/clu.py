"""Pajek's partitions (.clu) and vectors (.vec), which have a value for each node, in order."""

import re

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import is_number
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.formats.pajek_sections import NodeValues, contents_of

_SUFFIXES = (".clu", ".vec")
_ONE_VALUE_A_LINE = re.compile(r"(?:\s*+\S++[ \t]*+(?:\n|\Z))++\s*+")


def node_values(source: Source) -> list[NodeValues]:
    """Empty if the file is of another kind, as Infomap's .clu, which is a table, is."""
    suffix, name = source.path.suffix.lower(), source.path.stem or "partition"
    if source.format != "pajek":
        if suffix not in _SUFFIXES or source.format != "table":
            return []
        body = re.sub(r"(?m)^[ \t]*+[%#].*", "", source.text)
        return [NodeValues(name, body.split(), suffix == ".clu")] if _ONE_VALUE_A_LINE.fullmatch(body) else []
    networks, described = contents_of(source.text)
    if described or len(networks) != 1 or networks[0].relations:
        return described
    vertices = networks[0].vertices
    values = vertices.body.split()
    if not _ONE_VALUE_A_LINE.fullmatch(vertices.body) or not all(map(is_number, set(values))):
        return []
    if (declared := vertices.heading.split()[:1]) != [str(len(values))]:
        found = counted(len(values), "value")
        raise InputError(f"line {vertices.line}: *Vertices says {''.join(declared)[:20]}, and the file has {found}")
    return [NodeValues(name, values, suffix != ".vec" and not any("." in value for value in values))]
