"""Tell whether one file is the node table of another, as when both are dropped on the page."""

from collections.abc import Callable

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.vocabulary import GROUP, LABEL, NODE_ID, key_of, names_both_ends
from scf_explorer.readers.formats.clu import node_values
from scf_explorer.readers.formats.xlsx import has_one_sheet
from scf_explorer.readers.node_table import node_grid
from scf_explorer.readers.previews import answered
from scf_explorer.readers.tables.columns import Column, columns_of
from scf_explorer.readers.tables.nominations import survey_columns

_MOST_TRIED, _MOST_QUESTIONS = 20, 4


def lists_nodes(source: Source) -> bool:
    """Whether it could be a node table of some network."""
    return _is_partition(source) or any(map(_is_unique, _columns(source)))


def describes_nodes(table: Source, read: Callable[[ReadOptions], Draft], options: ReadOptions) -> bool:
    """`read` reads the network. If that asks a question, its likeliest answer will do."""
    for _ in range(_MOST_QUESTIONS):
        try:
            draft = read(options)
        except ChoiceNeeded as question:
            options = answered(options, question.answers[0])
        except InputError:
            break
        else:
            return _is_partition(table) or _match(_columns(table), draft)
    return False


def _is_partition(source: Source) -> bool:
    return source.path.suffix.lower() != ".paj" and bool(node_values(source))


def _columns(source: Source) -> list[Column]:
    """None unless it is one table, and not headed as a list of ties."""
    if source.format != "table" and not (source.format == "xlsx" and has_one_sheet(source)):
        return []
    grid = node_grid(source, [])
    if len(grid) < 2 or names_both_ends(grid.row(0)) or survey_columns(grid):
        return []
    return columns_of(grid.rows_from(1), grid.row(0))[:_MOST_TRIED]


def _is_unique(column: Column) -> bool:
    return column.variety > 0.9 * len(column.body)


def _match(columns: list[Column], draft: Draft) -> bool:
    """One column lists the network's nodes, once each, and neither the header nor another column does."""
    names = {*draft.ids, *(draft.labels or ())} - {""}

    def share(texts: list[str]) -> float:
        return sum(text.removesuffix(".0") in names or text in names for text in texts) / max(len(texts), 1)

    listing = [column for column in columns if share(column.sample) > 0.5]
    keys = list(filter(_is_unique, listing))
    if not keys or (len(columns) > 2 and share([column.heading for column in columns[1:]]) > 0.5):
        return False
    if any(key_of(column.heading) in NODE_ID | LABEL | GROUP for column in columns):
        # Under "name" and "best friend" it is a network of its own.
        return all(column.is_numeric or column.key in NODE_ID | LABEL for column in listing if column is not keys[0])
    # Groups are often numbered, as nodes are, but they are far fewer.
    return all(column is keys[0] or (column.is_numeric and 4 * column.variety < len(column.body)) for column in listing)
