"""Ask which shape a table has."""

from collections.abc import Sequence

from scf_explorer.readers.core.question import Answer, ChoiceNeeded, Row

_MEANINGS = {
    "edges": "reads one edge from each row",
    "matrix": "reads each cell as the tie from its row to its column",
    "nominations": "reads each row as a name and then all its choices",
}


def shape_question(
    cause: str, shapes: Sequence[str], lines: Sequence[int] = (), rows: Sequence[Row] = ()
) -> ChoiceNeeded:
    return ChoiceNeeded(cause, "shape", [Answer({"shape": shape}, _MEANINGS[shape]) for shape in shapes], lines, rows)
