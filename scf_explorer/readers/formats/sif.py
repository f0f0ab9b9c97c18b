"""Cytoscape's Simple Interaction Format."""

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import grid_of
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.tables.comments import without_comments
from scf_explorer.readers.tables.relations import read_relations


def read(source: Source) -> Draft:
    comments = without_comments(source.text)
    source.notes += comments.note(has_header=False)
    text = comments.text
    # One tab anywhere means that names may have spaces in them.
    separator = "\t" if "\t" in text else None
    source.limits.check("values", text.count("\t") if separator else text.count(" ") // 8)
    rows = (list(filter(str.strip, line.split(separator))) for line in lines_of(text))
    return read_relations(grid_of(rows, source.limits), source.options)
