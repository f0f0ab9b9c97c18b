"""Pieces of notes and messages."""

from collections.abc import Sequence

from scf_explorer.errors import InputError


def shown(value: object) -> str:
    """A user's value, quoted, short and on one line."""
    text = str(value)
    text = "".join(letter if letter.isprintable() else " " for letter in text[:60]) + "…" * (len(text) > 60)
    return f"'{text}'"


def some(values: Sequence[object]) -> str:
    return ", ".join(map(shown, values[:3])) + (", …" if len(values) > 3 else "")


def counted(number: object, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def line_error(line: object, cause: str) -> InputError:
    return InputError(f"line {line}: {cause}")
