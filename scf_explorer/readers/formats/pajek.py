"""Pajek networks (.net) and projects (.paj), with edge lines, lists, matrices and partitions."""

import re
from dataclasses import dataclass, field

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft, numbered
from scf_explorer.readers.core.grid import is_number
from scf_explorer.readers.core.numbers import parse_count, parse_number
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.formats.numbered_ties import joined, read_lists, read_pairs, split_words
from scf_explorer.readers.rules.matrices import listed_values, matrix_draft

_HEADING = re.compile(r"^[ \t]*+\*[ \t]*+(\w*+)(.*)", re.MULTILINE)
_VERTEX = re.compile(r"""\s*+(\S++)\s*+(?:"((?:[^"]|"(?=\S))*+)"|(\S*+))(.*)""")
_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty")
_MOST_SECTIONS = 10_000


@dataclass(frozen=True)
class _Section:
    kind: str
    heading: str
    body: str
    """From the end of the heading's line."""
    line: int


@dataclass
class _Network:
    name: str
    vertices: _Section
    relations: dict[str, list[_Section]] = field(default_factory=dict)


def read(source: Source) -> Draft:
    networks, partitions = _contents(_sections(source.text))
    choices = [(network, relation) for network in networks for relation in network.relations or [""]]
    if not choices:
        raise InputError("the Pajek file has no *Vertices line")
    names = [
        " ".join(filter(None, [network.name * (len(networks) > 1), relation])) or network.name or str(place + 1)
        for place, (network, relation) in enumerate(choices)
    ]
    network, relation = choices[choose_matrix(names, source.options, "networks or relations")]

    vertices = network.vertices
    count, rows, *_ = [*map(parse_count, vertices.heading.split()), None, None]
    if count is None or (rows or 0) > count:
        raise line_error(vertices.line, "*Vertices needs the number of vertices")
    source.limits.check("nodes", count, vertices.line)
    rows = rows if rows and rows < count else None
    first = 0 if re.match(r"\s*+0\s", vertices.body) else 1
    sections = network.relations.get(relation, [])
    draft = joined([_ties(section, count, rows, first, source) for section in sections], numbered(count, first))
    draft.row_count = rows
    _describe_vertices(draft, vertices, first)
    for name, section in partitions[:200]:
        if len(groups := section.body.split()) == count:
            draft.attributes[name] = groups
            draft.groupings.add(name)
    return draft


def _sections(text: str) -> list[_Section]:
    if "%" in text or "#" in text:
        text = re.sub(r"^[ \t]*+[%#].*", "", text, flags=re.MULTILINE)
    sections: list[_Section] = []
    headings = _HEADING.finditer(text)
    heading, line, counted_to = next(headings, None), 1, 0
    while heading:
        following = next(headings, None)
        line, counted_to = line + text.count("\n", counted_to, heading.start()), heading.start()
        body = text[heading.end() : following.start() if following else None]
        sections.append(_Section(heading[1].lower(), heading[2].strip(), body, line))
        if len(sections) > _MOST_SECTIONS:
            raise line_error(line, f"the file has more than {_MOST_SECTIONS:,} sections")
        heading = following
    return sections


def _contents(sections: list[_Section]) -> tuple[list[_Network], list[tuple[str, _Section]]]:
    networks: list[_Network] = []
    partitions = []
    owner = None  # The heading that the next *Vertices belongs to.
    for section in sections:
        if section.kind == "vertices":
            if owner is None or owner.kind == "network":
                networks.append(_Network(owner.heading if owner else "", section))
            elif owner.kind == "partition":
                partitions.append((owner.heading.strip('"') or "partition", section))
            owner = None
        elif section.kind in _TIES:
            if not networks:
                raise line_error(section.line, f"*{section.kind} comes before *Vertices")
            named = re.match(r':\s*(\d+)\s*"?([^"]*)', section.heading)
            relation = (named[2].strip() or named[1]) if named else ""
            if section.body.strip():
                networks[-1].relations.setdefault(relation, []).append(section)
        elif section.kind in ("network", "partition", "vector", "permutation", "cluster", "hierarchy"):
            owner = section
        else:
            raise line_error(section.line, f"{shown('*' + section.kind)} is not a section that can be read")
    return networks, partitions


def _ties(section: _Section, count: int, rows: int | None, first: int, source: Source) -> Draft:
    grid = split_words(section.body, section.line, source.limits)
    if section.kind == "matrix":
        shape = (rows, count - rows) if rows else (count, count)
        values = listed_values(grid, shape[0] * shape[1], section.line, source.options).reshape(shape)
        return matrix_draft(values, numbered(count), source.options, source.limits)
    if section.kind.endswith("list"):
        draft = read_lists(grid, count, count, first)
    else:
        draft = read_pairs(grid, count, count, first, source.options, has_styles=True)
    draft.directed = section.kind.startswith("arcs")
    return draft


def _describe_vertices(draft: Draft, section: _Section, first: int) -> None:
    count = len(draft.ids)
    labels, positions, colours = [""] * count, np.full((2, count), np.nan), [""] * count
    seen = np.zeros(count, bool)
    for line, text in enumerate(lines_of(section.body), section.line):
        if not (vertex := _VERTEX.match(text)):
            continue
        number = parse_count(vertex[1])
        if number is None or not first <= number < count + first:
            raise line_error(line, f"{shown(vertex[1])} is not a vertex number from {first} to {count + first - 1}")
        node, rest = number - first, vertex[4].split()
        if seen[node]:
            raise line_error(line, f"vertex {number} is listed twice")
        seen[node] = True
        labels[node] = (vertex[2] or vertex[3] or "").strip()
        if vertex[3] and not vertex[3].startswith('"') and not any(map(is_number, rest)) and "ic" not in rest:
            labels[node] = " ".join([vertex[3], *(word for word in rest if word not in _SHAPES)])
        if len(rest) > 1 and is_number(rest[0]) and is_number(rest[1]):
            positions[:, node] = parse_number(rest[0]), parse_number(rest[1])
        if "ic" in rest[:-1]:
            colours[node] = rest[rest.index("ic") + 1]
    draft.labels = labels
    draft.attributes["vertex colour"] = colours
    if np.isfinite(positions).any():
        # Pajek's y points down.
        draft.attributes["x"], draft.attributes["y"] = (
            list(map(str, axis.tolist())) for axis in (positions[0], -positions[1])
        )
