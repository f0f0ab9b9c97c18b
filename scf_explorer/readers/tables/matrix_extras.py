"""Labelled matrices that have other columns too, such as a row number before the labels or a group after."""

from scf_explorer.readers.core.grid import Grid, is_number
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.vocabulary import MARKS

_MOST_EXTRAS = 20


def without_extras(grid: Grid) -> tuple[Grid, dict[str, dict[str, str]]]:
    """The matrix with its labels first, and the other columns as values by label. Any other table is kept."""
    header, body = grid.row(0), grid.rows_from(1)
    header += [""] * (min(int(grid.widths[0]), grid.width) - len(header))
    size = len(body)
    if not 2 < size < len(header) <= size + _MOST_EXTRAS or body.lengths.sum() < size * size / 4:
        return grid, {}
    names = set(header)
    for place in range(len(header)):
        top = body.words[body.rows(slice(1)).column(place)[0]]
        if not top or top not in names or is_number(top):
            continue
        labels = body.texts(body.column(place))
        if len(known := set(labels)) < size or not known <= names - {"", header[place]}:
            break
        extras = {j: body.texts(body.column(j)) for j, name in enumerate(header) if name not in known and j != place}
        # A column of numbers after the labels may be a node that has no row.
        extras = {j: texts for j, texts in extras.items() if j < place or any(map(_is_word, texts))}
        if (place == 0 and not extras) or grid.width > len(header):
            break
        kept = [place, *(j for j in range(len(header)) if j != place and j not in extras)]
        matrix = grid.with_columns([grid.column(j) for j in kept])
        return matrix, {header[j]: dict(zip(labels, texts, strict=True)) for j, texts in extras.items()}
    return grid, {}


def _is_word(text: str) -> bool:
    return parse_number(text) is None and text.lower() not in MARKS
