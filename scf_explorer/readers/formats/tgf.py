"""The Trivial Graph Format: nodes with labels, a line with #, and edges with labels."""

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import is_number
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.wording import line_error
from scf_explorer.readers.formats.builder import GraphBuilder


def read(source: Source) -> Draft:
    builder = GraphBuilder(source.options, source.limits)
    are_edges, has_words = False, False
    for line, text in enumerate(map(str.strip, lines_of(source.text)), 1):
        if text.startswith("#"):
            are_edges = are_edges or text == "#" or bool(builder.declared)
        elif text and not are_edges:
            name, *label = text.split(None, 1)
            builder.add_node(name, {"label": label[0]} if label else {}, line)
        elif text:
            cells = text.split(None, 2)
            if len(cells) < 2:
                raise line_error(line, "an edge needs two nodes")
            is_weight = len(cells) > 2 and is_number(cells[2])
            has_words |= len(cells) > 2 and not is_weight
            builder.add_edge(cells[0], cells[1], {"weight": cells[2]} if is_weight else {}, line)
    draft = builder.draft(None)
    if source.path.suffix.lower() != ".tgf" and source.options.format is None:
        source.notes.append("Read as TGF: nodes and their labels down to the #, and then edges (see --format).")
    if draft.weights is not None and has_words and source.options.weight_column is None:
        draft.weights, draft.notes = None, ["The edges' labels are not all numbers, so they are no weights."]
    elif draft.weights is not None:
        draft.notes.append("The edges' labels were read as their weights (see --weight-column).")
    return draft
