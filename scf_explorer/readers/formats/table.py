"""Tables in CSV, TSV and plain text, with what their comments say."""

import re
from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import Grid
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.rules.two_mode import split_modes
from scf_explorer.readers.tables.delimited import own_table, split_text
from scf_explorer.readers.tables.edge_list import read_edge_list
from scf_explorer.readers.tables.own_tables import is_own_pair_table, without_guards
from scf_explorer.readers.tables.shape import read_grid

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_STATED_DIRECTION = re.compile(r"^\W*(un)?directed(?:\W*$|,| graph| network)|\bis an? (un)?directed\b", re.I)
_OTHER_LANGUAGE = re.compile(r"\s*+(?:<[?!]|<html|(?:strict )?(?:di)?graph\b[^\n{,;]*+\{)", re.IGNORECASE)


def read(source: Source) -> Draft:
    if _OTHER_LANGUAGE.match(source.text) and source.options.format is None:
        raise InputError("the file is in DOT, HTML or a kind of XML other than GraphML and GEXF")
    if source.options.shape is None and (own := own_table(source)) and is_own_pair_table(own):
        return read_edge_list(without_guards(own), source.options, may_span_lines=True)
    grid, comments, has_header, has_arrows = split_text(source)
    options = replace(source.options, header=True) if has_header else source.options
    stated = {not any(found.groups()) for found in map(_STATED_DIRECTION.search, comments) if found}
    if konect := _KONECT.match(comments[0]) if comments else None:
        options, stated = _as_konect(grid, options), {konect[1] == "asym"}
    if stated:
        # The file says what its nodes are, so there is nothing to ask. The user's own choice still applies, later.
        options = replace(options, two_mode="one-mode")
    draft = read_grid(without_guards(grid) if is_own_pair_table(grid) else grid, options, source.limits)
    if konect and konect[1] == "bip":
        return draft if draft.row_count is not None else split_modes(draft)
    if len(stated) == 1 and draft.directed is None:
        draft.directed = stated.pop()
        draft.notes.append(f"A comment says that the network is {'' if draft.directed else 'un'}directed.")
    elif has_arrows and draft.directed is None:
        draft.directed = True
        draft.notes.append("The arrows show that the network is directed.")
    return draft


def _as_konect(grid: Grid, options: ReadOptions) -> ReadOptions:
    """Its columns are the two ends, the weight and the time."""
    if options.source_column is None and options.target_column is None and grid.width > 1:
        options = replace(options, source_column="1", target_column="2")
    if options.weight_column is None and grid.width > 3:
        options = replace(options, weight_column="3")
    return replace(options, shape=options.shape or "edges", header=bool(options.header))
