"""The table of a comparison: in full as CSV, and rounded for a paper as LaTeX."""

import re

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Row
from scf_explorer.export.data_out import csv_bytes
from scf_explorer.wording.choice_marks import mark_of, marks_used, meaning_of_best, table_notes
from scf_explorer.wording.choice_report import choice_table
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict
from scf_explorer.wording.scores import HEADINGS, cells_of

LATEX_START = r"% Needs \usepackage{booktabs}."
_IN_TEXT = str.maketrans(
    {letter: f"\\{letter}" for letter in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "`": r"\textasciigrave{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"}
    | {"±": r"$\pm$", "≥": r"$\geq$", "−": "$-$", "†": r"$^\dagger$", "‡": r"$^\ddagger$"}
)
_IN_MATHEMATICS = str.maketrans({"−": "-", "±": r"\pm", "≥": r"\geq", ",": "{,}"})


def table_csv(choice: Choice) -> bytes:
    rows = choice_table(choice)
    return csv_bytes(list(rows[0]), [list(row.values()) for row in rows])


def _escaped(text: str) -> str:
    """It prints as it is written, on one line, with no hyphens joined into dashes."""
    line = "".join(letter if letter.isprintable() else " " for letter in text)
    return re.sub("-(?=-)", "-{}", line.translate(_IN_TEXT))


def _cells(row: Row, choice: Choice) -> list[str]:
    title, *scores = cells_of(row, choice)
    name = rf"\textbf{{{_escaped(title)}}}" if row is choice.best_row else _escaped(title)
    numbers = (f"${cell.translate(_IN_MATHEMATICS)}$" if re.search(r"\d", cell) else cell for cell in scores)
    return [name + _escaped(mark_of(row)), *numbers]


def table_latex(choice: Choice) -> bytes:
    sentences = [f"Models of {choice.network.name}.", choice_verdict(choice), basis_of(choice), *table_notes(choice)]
    sentences += [f"The best, in bold, is {meaning_of_best(choice)}.", *map("".join, marks_used(choice).items())]
    heading, *rows = (
        f"    {' & '.join(cells)} \\\\" for cells in (HEADINGS, *(_cells(row, choice) for row in choice.rows))
    )
    lines = [
        LATEX_START,
        r"\begin{table}",
        r"  \centering\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"  \caption{{{_escaped(' '.join(filter(None, sentences)))}}}",
        rf"  \begin{{tabular}}{{l{'r' * (len(HEADINGS) - 1)}}}",
        r"    \toprule",
        heading,
        r"    \midrule",
        *rows,
        r"    \bottomrule",
        r"  \end{tabular}",
        r"\end{table}",
    ]
    return "".join(f"{line}\n" for line in lines).encode()
