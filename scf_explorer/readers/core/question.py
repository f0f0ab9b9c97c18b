"""The error that asks how a file should be read, with the rows in doubt and what each answer gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.quoting import in_quotes
from scf_explorer.readers.core.wording import clipped

MOST_ROWS = 5
_MOST_CELLS, _CELL_LETTERS = 10, 30
_MOST_NAMED = 12


class Row(NamedTuple):
    """A row of the source, cut to fit in a message. `place` is its line or its sheet."""

    place: str
    cells: tuple[str, ...]


def row_of(place: str, cells: Sequence[object]) -> Row:
    letters = _CELL_LETTERS * (3 if len(cells) == 1 else 1)
    kept = tuple(clipped(cell, letters) for cell in cells[:_MOST_CELLS])
    return Row(clipped(place, _CELL_LETTERS), kept + ("…",) * (len(cells) > _MOST_CELLS))


@dataclass(frozen=True)
class Answer:
    """One way to read the source."""

    options: Mapping[str, str | bool]
    meaning: str = ""
    preview: str = ""
    """What this reading gives, once it has been tried."""

    @property
    def flags(self) -> str:
        return " ".join(_flag(name, value) for name, value in self.options.items())


def _flag(name: str, value: str | bool) -> str:
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{'' if value else 'no-'}{flag}"
    is_own_text = name.endswith(("column", "matrix")) and not value.isdecimal() and value != "none"
    return f"--{flag} {in_quotes(clipped(value)) if is_own_text else value}"


class ChoiceNeeded(InputError):  # noqa: N818
    """The source can be read in several ways. Any of `answers` settles it, and most of them set `option`.

    A reader names the `lines` in doubt, and whichever caller has their cells fills in `rows`.
    """

    def __init__(
        self,
        cause: str,
        option: str,
        answers: Sequence[Answer | str | bool],
        lines: Sequence[int] = (),
        rows: Sequence[Row] = (),
    ) -> None:
        super().__init__(cause)
        self.cause, self.option, self.lines, self.rows = cause, option, tuple(lines), tuple(rows)
        self.answers = tuple(each if isinstance(each, Answer) else Answer({option: each}) for each in answers)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.option, self.answers, self.lines, self.rows)

    @property
    def choices(self) -> tuple[str | bool, ...]:
        return tuple(dict.fromkeys(each.options[self.option] for each in self.answers if self.option in each.options))

    def __str__(self) -> str:
        """All on one line, as scripts expect of an error."""
        rows = "; ".join(f"{row.place}: {_quoted(row)}" for row in self.rows[:2])
        return "; ".join([self.cause + f" ({rows})" * bool(rows), *self._readings(), self._request()])

    def laid_out(self) -> str:
        """For a person to read."""
        rows = [f"  {row.place}: {_quoted(row)}" for row in self.rows]
        readings = [f"  {reading}" for reading in self._readings()]
        return "\n\n".join(map("\n".join, filter(None, [[f"{self.cause}; {self._request()}"], rows, readings])))

    def _readings(self) -> list[str]:
        said = ((each.flags, " and ".join(filter(None, [each.meaning, each.preview]))) for each in self.answers)
        return [f"{flags} {words}" for flags, words in said if words]

    def _request(self) -> str:
        if self.choices == (True, False):
            return f"choose with {self.answers[0].flags} or {self.answers[1].flags}"
        named = ", ".join(map(clipped, self.choices[:_MOST_NAMED])) + ", ..." * (len(self.choices) > _MOST_NAMED)
        return f"choose with --{self.option.replace('_', '-')}: {named}"


def _quoted(row: Row) -> str:
    return f"'{' | '.join(row.cells)}'"
