"""Pajek networks (.net) and projects (.paj), with edge lines, lists, matrices and partitions."""

import re

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft, numbered
from scf_explorer.readers.core.grid import is_number
from scf_explorer.readers.core.limits import MOST_COLUMNS
from scf_explorer.readers.core.numbers import parse_count, parse_number
from scf_explorer.readers.core.read_options import choose_matrix
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error, shown
from scf_explorer.readers.formats.clu import node_values
from scf_explorer.readers.formats.numbered_ties import joined, read_lists, read_pairs, split_words
from scf_explorer.readers.formats.pajek_sections import PajekNetwork, Section, contents_of
from scf_explorer.readers.rules.matrices import listed_values, matrix_draft

_VERTEX = re.compile(r"""\s*+(\S++)\s*+(?:"((?:[^"]|"(?=\S))*+)"|(\S*+))(.*)""")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty")
_STYLES = frozenset(["ic", "bc", "lc", "font", "fos", "x_fact", "y_fact", "s_size"])
_DIRECTED = {"arcs": True, "arcslist": True, "edges": False, "edgeslist": False}


def read(source: Source) -> Draft:
    networks, described = contents_of(source.text)
    if (not networks or not described) and not any(each.relations for each in networks) and _only_describes(source):
        raise InputError("the file is a Pajek partition or vector, which has no ties; give it to --nodes")
    network, relation = _chosen(networks, source)
    vertices, sections = network.vertices, network.ties_of(relation)
    first = 0 if re.match(r"\s*+0\s", vertices.body) else 1
    count, rows = _sizes(vertices, sections, first)
    source.limits.check("nodes", count, vertices.line)
    draft = joined([_ties(section, count, rows, first, source) for section in sections], numbered(count, first))
    draft.row_count = rows
    _describe_vertices(draft, vertices, first)
    for each in described[:MOST_COLUMNS]:
        if len(each.values) == count:
            draft.attributes[each.name] = each.values
            draft.groupings |= {each.name} if each.is_partition else set()
    return draft


def _only_describes(source: Source) -> bool:
    """A list of the vertices' own numbers is a network with no ties."""
    found = node_values(source)
    return bool(found) and found[0].values != numbered(len(found[0].values))


def _chosen(networks: list[PajekNetwork], source: Source) -> tuple[PajekNetwork, str]:
    choices = [(network, relation) for network in networks for relation in network.relations or [""]]
    if not choices:
        raise InputError("the Pajek file has no *Vertices line")
    names, lines = [], []
    for place, (network, relation) in enumerate(choices):
        parts = [network.name * (len(networks) > 1), network.relation_names.get(relation, relation)]
        names.append(" ".join(filter(None, parts)) or network.name or str(place + 1))
        lines.append(network.relations.get(relation, [network.vertices])[0].line)
    return choices[choose_matrix(names, source.options, "networks or relations", lines)]


def _sizes(vertices: Section, sections: list[Section], first: int) -> tuple[int, int | None]:
    """The number of vertices and, if there are two kinds, how many are of the first."""
    count, rows, *_ = [*map(parse_count, vertices.heading.split()), None, None]
    if not vertices.heading:
        listed = (parse_count(line.split(None, 1)[0]) or 0 for line in lines_of(vertices.body) if line.strip())
        count = max(listed, default=first - 1) + 1 - first or None
    if count is None or (rows or 0) > count:
        raise line_error(vertices.line, "*Vertices needs the number of vertices")
    for section in sections:
        if section.kind == "bipartite":
            start = parse_count(section.heading)
            if start is None or not first < start < count + first:
                raise line_error(section.line, "*Bipartite needs the number of the first vertex of the second kind")
            rows = start - first
    return count, rows if rows and rows < count else None


def _ties(section: Section, count: int, rows: int | None, first: int, source: Source) -> Draft:
    grid = split_words(section.body, section.line, source.limits)
    if section.kind == "matrix":
        shape = (rows, count - rows) if rows else (count, count)
        values = listed_values(grid, shape[0] * shape[1], section.line, source.options).reshape(shape)
        return matrix_draft(values, numbered(count), source.options, source.limits)
    if section.kind.endswith("list"):
        draft = read_lists(grid, count, count, first)
    else:
        draft = read_pairs(grid, count, count, first, source.options, has_styles=True)
    draft.directed = _DIRECTED.get(section.kind)
    return draft


def _describe_vertices(draft: Draft, section: Section, first: int) -> None:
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
        words = [word.lower() for word in rest]
        if vertex[3] and not vertex[3].startswith('"') and not any(map(is_number, rest)) and _STYLES.isdisjoint(words):
            kept = (word for word in rest if word not in _SHAPES and not word.startswith("["))
            labels[node] = " ".join([vertex[3], *kept])
        if len(rest) > 1 and is_number(rest[0]) and is_number(rest[1]):
            positions[:, node] = parse_number(rest[0]), parse_number(rest[1])
        if "ic" in words[:-1]:
            colours[node] = rest[words.index("ic") + 1]
    draft.labels = labels
    draft.attributes["vertex colour"] = colours
    if np.isfinite(positions).any():
        # Pajek's y points down.
        draft.attributes["x"], draft.attributes["y"] = (
            list(map(str, axis.tolist())) for axis in (positions[0], -positions[1])
        )
