"""The sections of a Pajek file, sorted into its networks and what describes their vertices."""

import re
from dataclasses import dataclass, field, replace

from scf_explorer.readers.core.wording import line_error, shown

_HEADING = re.compile(r"^[ \t]*+\*[ \t]*+(\w*+)(.*)", re.MULTILINE)
_RELATION = re.compile(r':\s*(\d+)\s*"?([^"]*)')
_OWN_RELATION = re.compile(r"^[ \t]*+(\d++):(.*)", re.MULTILINE)
# Infomap adds *Links and *Bipartite, and *Nodes as another name for *Vertices.
_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix", "links", "bipartite")
_OWNERS = ("network", "partition", "vector", "permutation", "cluster", "hierarchy")
_MOST_SECTIONS = 10_000


@dataclass(frozen=True)
class Section:
    kind: str
    heading: str
    body: str
    """From the end of the heading's line."""
    line: int


@dataclass
class PajekNetwork:
    name: str
    vertices: Section
    relations: dict[str, list[Section]] = field(default_factory=dict)
    """By number, or "" for the ties that have none."""
    relation_names: dict[str, str] = field(default_factory=dict)

    def ties_of(self, relation: str) -> list[Section]:
        return [_only(section, relation) for section in self.relations.get(relation, [])]


@dataclass(frozen=True)
class NodeValues:
    """A partition, which puts each vertex in a group, or a vector, which gives it a number."""

    name: str
    values: list[str]
    is_partition: bool


def contents_of(text: str) -> tuple[list[PajekNetwork], list[NodeValues]]:
    networks: list[PajekNetwork] = []
    described = []
    owner = None  # The heading that the next *Vertices belongs to.
    for section in _sections(text):
        if section.kind in ("vertices", "nodes"):
            if owner is None or owner.kind == "network":
                networks.append(PajekNetwork(owner.heading if owner else "", section))
            elif owner.kind in ("partition", "vector"):
                name = owner.heading.strip('"') or owner.kind
                described.append(NodeValues(name, section.body.split(), owner.kind == "partition"))
            owner = None
        elif section.kind in _TIES:
            if not networks:
                raise line_error(section.line, f"*{section.kind} comes before *Vertices")
            _add_ties(networks[-1], section)
        elif section.kind in _OWNERS:
            owner = section
        elif section.kind != "description":
            raise line_error(section.line, f"{shown('*' + section.kind)} is not a section that can be read")
    return networks, described


def _sections(text: str) -> list[Section]:
    if "%" in text or "#" in text:
        text = re.sub(r"^[ \t]*+[%#].*", "", text, flags=re.MULTILINE)
    sections: list[Section] = []
    headings = _HEADING.finditer(text)
    heading, line, counted_to = next(headings, None), 1, 0
    while heading:
        following = next(headings, None)
        line, counted_to = line + text.count("\n", counted_to, heading.start()), heading.start()
        body = text[heading.end() : following.start() if following else None]
        sections.append(Section(heading[1].lower(), heading[2].strip(), body, line))
        if len(sections) > _MOST_SECTIONS:
            raise line_error(line, f"the file has more than {_MOST_SECTIONS:,} sections")
        heading = following
    return sections


def _add_ties(network: PajekNetwork, section: Section) -> None:
    named = _RELATION.match(section.heading)
    if named and named[2].strip():
        network.relation_names[named[1]] = named[2].strip()
    # A line such as "2: 1 5" names its own relation.
    own = dict.fromkeys(found[1] for found in _OWN_RELATION.finditer(section.body)) if ":" in section.body else {}
    if (_OWN_RELATION.sub("", section.body) if own else section.body).strip():
        own[named[1] if named else ""] = None
    for relation in own:
        network.relations.setdefault(relation, []).append(section)


def _only(section: Section, relation: str) -> Section:
    """With the lines of other relations blanked."""
    if ":" not in section.body:
        return section
    named = _RELATION.match(section.heading)
    lines = []
    for text in section.body.split("\n"):
        own = _OWN_RELATION.match(text)
        number, rest = own.groups() if own else (named[1] if named else "", text)
        lines.append(rest if number == relation else "")
    return replace(section, body="\n".join(lines))
