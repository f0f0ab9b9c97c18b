"""A comparison as readable text."""

import textwrap

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.judging import score_of
from scf_explorer.choosing.row import Row
from scf_explorer.cli.output import WIDTH, print_json, print_text
from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.recipe import PROGRAM, as_argument
from scf_explorer.plural import counted
from scf_explorer.quoting import command_line
from scf_explorer.wording.captions import network_line
from scf_explorer.wording.choice_marks import mark_of, marks_used, meaning_of_best, table_notes
from scf_explorer.wording.choice_report import choice_report
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict, is_provisional
from scf_explorer.wording.scores import HEADINGS, cells_of

_PLOT_WIDTH = 56
_BEST = "*"
_TO_FIRM_UP = "To firm up the finding, see whether another --seed agrees, or raise --sweeps and --attempts."


def _name(row: Row, choice: Choice) -> str:
    return f"{_BEST if row is choice.best_row else ' '} {row.title} {mark_of(row)}".rstrip()


def _table_lines(choice: Choice) -> list[str]:
    table: list[tuple[str, ...]] = [(f"  {HEADINGS[0]}", *HEADINGS[1:])]
    table += [(_name(row, choice), *cells_of(row, choice)[1:]) for row in choice.rows]
    first, *others = (max(map(len, column)) for column in zip(*table, strict=True))
    lines = ["  ".join([name.ljust(first), *map(str.rjust, cells, others)]).rstrip() for name, *cells in table]
    marks = {_BEST: f"The best: {meaning_of_best(choice)}.", **marks_used(choice)}
    return [*lines, "", *textwrap.wrap(" ".join([*map(" ".join, marks.items()), *table_notes(choice)]), WIDTH)]


def _plot_lines(choice: Choice) -> list[str]:
    """The scores that decided, each a point with a standard error on either side."""
    if choice.judgement is None:
        return []
    by = choice.judgement.by
    scores = [score_of(row, by) for row in choice.rows]
    low, high = min(value - error for value, error in scores), max(value + error for value, error in scores)
    scale = (_PLOT_WIDTH - 1) / (high - low) if high - low > 1e-9 else 0.0
    names = [_name(row, choice) for row in choice.rows]
    indent = max(map(len, names)) + 2
    lines = ["Log evidence" if by == "evidence" else "Held-out ties"]
    for name, (value, error) in zip(names, scores, strict=True):
        start, middle, end = (round((value + side * error - low) * scale) for side in (-1, 0, 1))
        lines.append(f"{name.ljust(indent + start)}{'-' * (middle - start)}o{'-' * (end - middle)}")
    decimals = 1 if by == "evidence" else 2
    left, right = (f"{round(end, decimals) + 0.0:,.{decimals}f}".replace("-", "−") for end in (low, high))
    axis = [f"+{'-' * (_PLOT_WIDTH - 2)}+", left + right.rjust(_PLOT_WIDTH - len(left))]
    return lines + [" " * indent + line for line in axis]


def _best_lines(choice: Choice, saved: str | None) -> list[str]:
    best, file = choice.best_row, as_argument(saved) if saved else "FILE"
    clusters = "" if best.kind == "none" else f", with {counted(best.cluster_count, 'cluster')}"
    opening = "Best" if choice.judgement else "Best so far, by its lower bound"
    how = "To draw or save it:" if saved else "To draw or save it, add --save FILE, and then:"
    return [
        *textwrap.wrap(f"{opening}: {best.title}{clusters}. {how}", WIDTH),
        "  " + command_line([PROGRAM, "figure", file, "--show", "network,matrix", "-o", "best.pdf"]),
        "  " + command_line([PROGRAM, "export", file, "-o", CHOICE_DOWNLOADS["best"].filename]),
    ]


def choice_summary(choice: Choice, saved: str | None) -> str:
    """`saved` is the file that holds the comparison, if one does."""
    settings = choice.settings
    fits = f"{counted(len(choice.rows), 'model')}, {settings.priors} priors, seed {settings.seed}"
    paragraphs = [
        [network_line(choice.network.name, choice.network.info()), f"{fits}, in {choice.seconds:.1f} s"],
        [*textwrap.wrap(choice_verdict(choice), WIDTH), *textwrap.wrap(basis_of(choice), WIDTH)],
        _table_lines(choice),
        _plot_lines(choice),
        [_TO_FIRM_UP] * (is_provisional(choice) and not choice.interrupted),
        _best_lines(choice, saved),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def print_choice(choice: Choice, as_json: bool, saved: str | None) -> None:
    if as_json:
        print_json(choice_report(choice))
    else:
        print_text(choice_summary(choice, saved))
