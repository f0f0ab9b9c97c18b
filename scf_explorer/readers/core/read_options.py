"""The options of reading."""

from collections.abc import Sequence
from dataclasses import dataclass

from scf_explorer.options import Options, option
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.recognise import FORMATS
from scf_explorer.readers.core.wording import shown

UNKNOWN_WORD = "unknown"


@dataclass(frozen=True)
class ReadOptions(Options):
    """Overrides of the reading rules. None leaves the decision to the file."""

    directed: bool | None = option(
        "flag", None, "Directed", "Whether ties have a direction, whatever the file says or shows.",
        opposite="undirected",
    )  # fmt: skip
    cutoff: float | None = option(
        "number", None, "Cut-off", "Keep only the ties whose weight is above this, each with weight 1.",
        metavar="X",
    )  # fmt: skip
    scale: float | None = option(
        "number", None, "Scale", "Multiply the weights by this and round them to whole numbers.", metavar="X"
    )
    count_repeats: bool | None = option(
        "flag", None, "Count repeats", "Whether an edge that is listed again gains weight or counts once.",
        opposite="ignore-repeats",
    )  # fmt: skip
    missing: float | str | None = option(
        "number", None, "Missing weight",
        "unknown leaves NA and the like out of the model, and a number is their weight. "
        "Otherwise they are unknown if the table has zeros too, and else no tie.",
        choices=(UNKNOWN_WORD,), metavar="X",
    )  # fmt: skip
    matrix: str | None = option(
        "text", None, "Matrix or sheet", "Which of a file's matrices or sheets to read, by name or number.",
        metavar="NAME",
    )  # fmt: skip
    two_mode: str | None = option(
        "choice", None, "Two-mode",
        "For two kinds of node, such as people and events: keep both, join one kind by what they share, or mix them.",
        choices=("bipartite", "rows", "columns", "one-mode"),
    )  # fmt: skip
    format: str | None = option(
        "choice", None, "Format", "The format of the file, where its content and suffix mislead.",
        choices=tuple(entry.name for entry in FORMATS),
    )  # fmt: skip
    shape: str | None = option(
        "choice", None, "Table shape", "Whether a row is an edge, a matrix row, or a name and its choices.",
        choices=("edges", "matrix", "nominations"),
    )  # fmt: skip
    header: bool | None = option(
        "flag", None, "Header", "Whether the first row of a table names its columns.", opposite="no-header"
    )
    source_column: str | None = option(
        "text",
        None,
        "Source column",
        "The column that edges start from, by name or number.",
        metavar="COLUMN",
    )
    target_column: str | None = option(
        "text", None, "Target column", "The column that edges lead to, by name or number.", metavar="COLUMN"
    )
    weight_column: str | None = option(
        "text", None, "Weight column", "The column or attribute of weights, or none to make every row a tie.",
        metavar="COLUMN",
    )  # fmt: skip
    separator: str | None = option(
        "text", None, "Separator", "What divides the cells of a table: one character, tab or space.",
        metavar="CHARACTER",
    )  # fmt: skip
    decimal: str | None = option(
        "choice", None, "Decimal mark", "The mark that comes before the fraction in a number.",
        choices=("point", "comma"),
    )  # fmt: skip
    encoding: str | None = option(
        "text", None, "Encoding", "The encoding of the text, such as utf-8 or cp1250.", metavar="NAME"
    )
    unknown_rows: str | None = option(
        "text", None, "Unknown rows",
        "The nodes whose outgoing ties are unknown, such as a survey's non-respondents: answered=no, say.",
        metavar="GROUPING=VALUE",
    )  # fmt: skip


def choose_matrix(names: Sequence[str], options: ReadOptions, kind: str = "matrices", lines: Sequence[int] = ()) -> int:
    """The position of the matrix or sheet that the options ask for. `lines` are those that declare them."""
    wanted = options.matrix
    if wanted is None and len(names) == 1:
        return 0
    found = None if wanted is None else position_of(wanted, names)
    if found is not None:
        return found
    cause = f"the file has {len(names)} {kind}" if wanted is None else f"the file has no {shown(wanted)}"
    unclear = len(set(names)) < len(names)
    raise ChoiceNeeded(cause, "matrix", [str(n + 1) for n in range(len(names))] if unclear else names, lines)


def position_of(wanted: str, names: Sequence[str]) -> int | None:
    """Find a name as typed, then in any case, then as a number counted from 1."""
    folded = [name.casefold() for name in names]
    for word, among in ((wanted, names), (wanted.strip().casefold(), folded)):
        if word in among:
            return among.index(word)
    numbers = [str(number + 1) for number in range(len(names))]
    return numbers.index(wanted.strip()) if wanted.strip() in numbers else None
