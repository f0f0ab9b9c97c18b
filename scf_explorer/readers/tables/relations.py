"""Rows of a node, a relation and one or more other nodes, as in Cytoscape's SIF."""

import numpy as np

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import BLANK, Grid, is_number
from scf_explorer.readers.core.read_options import ReadOptions, choose_matrix
from scf_explorer.readers.core.wording import line_error, shown, some
from scf_explorer.readers.tables.edge_list import number_nodes

_SAMPLE = 500


def lists_relations(grid: Grid) -> bool:
    """Whether a few words that are never nodes fill the second column, and a varying number of nodes follow."""
    sample = grid.rows(slice(_SAMPLE))
    lengths = set(sample.lengths.tolist()) - {1}
    if len(lengths) < 2 or 2 in lengths:
        return False
    _, places, cells = sample.entries()
    relations, nodes = set(cells[places == 1].tolist()), set(cells[(places == 0) | (places == 2)].tolist())
    if not relations.isdisjoint(cells[places != 1].tolist()) or any(is_number(grid.words[cell]) for cell in relations):
        return False
    later = cells[places > 2].tolist()
    is_cytoscapes = {grid.words[cell] for cell in relations} <= {"pp", "pd"}
    is_repeated = len(relations) < int(np.count_nonzero(places == 1))
    return is_cytoscapes or (is_repeated and 3 * sum(cell in nodes for cell in later) > len(later))


def read_relations(grid: Grid, options: ReadOptions) -> Draft:
    if len(short := np.flatnonzero(grid.lengths == 2)):
        raise line_error(grid.lines[short[0]], f"the relation {shown(grid.row(short[0])[1])} needs a node after it")
    sources, relations = grid.column(0), grid.column(1)
    if not sources.all():
        raise line_error(grid.lines[np.argmin(sources)], "the source, in column 1, is empty")
    rows, places, cells = grid.entries()
    ids, node_of = number_nodes(grid.words, cells[places != 1])
    is_target = (places > 1) & (cells != BLANK)
    kinds = grid.distinct(relations[relations != BLANK])
    notes = ["Each row was read as a node, a relation, and the nodes that it leads to."]
    if options.matrix is not None:
        is_target &= relations[rows] == kinds[choose_matrix(grid.texts(kinds), options, "relations")]
    elif len(kinds) > 1:
        notes.append(f"The relations {some(grid.texts(kinds))} were merged; --matrix reads one alone.")
    return Draft(ids, node_of[sources[rows[is_target]]], node_of[cells[is_target]], notes=notes)
