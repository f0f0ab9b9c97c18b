"""Pieces of notes and messages."""

import re
from collections.abc import Sequence

from scf_explorer.errors import InputError

_ABOUT_TIES = re.compile(
    r"^(Kept|Weights were|Made |Two-mode:)|missing values? as (?!unknown)|ties are unknown|repeated edge"
)


def shown(value: object) -> str:
    """A user's value, quoted, short and on one line."""
    return f"'{clipped(value)}'"


def clipped(value: object, letters: int = 60) -> str:
    text = str(value)
    return "".join(letter if letter.isprintable() else " " for letter in text[:letters]) + "…" * (len(text) > letters)


def some(values: Sequence[object]) -> str:
    return ", ".join(map(shown, values[:3])) + (", …" if len(values) > 3 else "")


def line_error(line: object, cause: str) -> InputError:
    return InputError(f"line {line}: {cause}")


def changes_to_ties(notes: Sequence[str]) -> list[str]:
    """The notes that say how the ties differ from the source's, without their advice on flags."""
    told = (
        re.sub(r" \((see )?--[^()]+\)", "", note.removeprefix("Warning: "))
        for note in notes
        if _ABOUT_TIES.search(note)
    )
    return [note[0].upper() + note[1:] for note in told]
