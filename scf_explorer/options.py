"""Declare an option once, as a dataclass field; flags, widgets, keywords and the address derive from it."""

import difflib
import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from typing import Any, Literal

from scf_explorer.errors import InputError

Kind = Literal["flag", "whole", "number", "pair", "choice", "text"]

_FLAG_WORDS = {"true": True, "yes": True, "1": True, "": True, "false": False, "no": False, "0": False}
_UNSET_WORDS = ("", "auto", "none")


@dataclass(frozen=True)
class Option:
    """What one option is called, what it may be and what it does."""

    kind: Kind
    default: Any
    label: str
    help: str
    choices: tuple[str, ...] = ()
    """For a number, the words that may stand in its place."""
    bounds: tuple[float, float] = (-math.inf, math.inf)
    metavar: str | None = None
    opposite: str | None = None
    """For a flag whose default is None: the name of the flag that sets it to False."""
    name: str = ""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def checked(self, value: Any) -> Any:
        """Return `value` as a plain Python value, or raise `InputError`."""
        if value is None and self.default is None:
            return None
        match self.kind:
            case "flag" if isinstance(value, bool) or type(value).__name__ == "bool":
                return bool(value)
            case "whole" if self._in_bounds(value) and (isinstance(value, Integral) or value == int(value)):
                return int(value)
            case "number" if self._in_bounds(value):
                return float(value)
            case "pair" if isinstance(value, tuple | list) and len(value) == 2:
                if all(self._in_bounds(part) for part in value):
                    return (float(value[0]), float(value[1]))
            case "choice" | "number" | "whole" if isinstance(value, str) and value in self.choices:
                return value
            case "text" if isinstance(value, str):
                return value
        raise self._error(value)

    def parsed(self, text: str) -> Any:
        """Read the value from text, as typed in an address or a text box."""
        word = text.strip().lower()
        if self.default is None and word in _UNSET_WORDS and (self.kind != "text" or not word):
            return None
        value: Any = text
        try:
            match self.kind:
                case "flag":
                    value = _FLAG_WORDS[word]
                case "whole":
                    value = word if word in self.choices else int(word)
                case "number":
                    value = word if word in self.choices else float(word)
                case "pair":
                    value = [float(part) for part in word.replace(",", " ").split()]
                case "choice":
                    value = word
            return self.checked(value)
        except (KeyError, ValueError):
            raise self._error(text) from None

    def formatted(self, value: Any) -> str:
        """The text that `parsed` reads back as `value`."""
        if value is None:
            return ""
        if isinstance(value, tuple):
            return ",".join(self.formatted(part) for part in value)
        if isinstance(value, bool):
            return str(value).lower()
        return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)

    def in_words(self, value: Any) -> str:
        """The value as the page shows it."""
        return ("no", "yes")[value] if isinstance(value, bool) else self.formatted(value) or "auto"

    def _in_bounds(self, value: Any) -> bool:
        if isinstance(value, bool) or not isinstance(value, Real):
            return False
        number: Any = value
        return bool(self.bounds[0] <= number <= self.bounds[1] and abs(number) < math.inf)

    def _error(self, value: Any) -> InputError:
        low, high = (f"{bound:,}" if isinstance(bound, int) else f"{bound:g}" for bound in self.bounds)
        span = "" if self.bounds[1] == math.inf else f" from {low} to {high}"
        if not span and self.bounds[0] > -math.inf:
            span = f" of at least {low}"
        expected = {
            "flag": "true or false",
            "whole": " or ".join([f"a whole number{span}", *self.choices]),
            "number": " or ".join([f"a number{span}", *self.choices]),
            "pair": f"two numbers{span}",
            "choice": "one of " + ", ".join(self.choices),
            "text": "text",
        }[self.kind]
        return InputError(f"{self.name} must be {expected}, not {repr(value)[:60]}")


def option(kind: Kind, default: Any, label: str, help: str, **details: Any) -> Any:
    """A dataclass field that carries its `Option`."""
    return field(default=default, metadata={"option": Option(kind, default, label, help, **details)})


def options_of(holder: Any) -> dict[str, Option]:
    """The options declared on a dataclass, by name."""
    declared = (entry for entry in fields(holder) if "option" in entry.metadata)
    return {entry.name: replace(entry.metadata["option"], name=entry.name) for entry in declared}


def refuse_unknown(names: Iterable[str], *holders: Any) -> None:
    """Raise for a keyword that none of them declares, as Python would, and suggest the nearest."""
    known = [name for holder in holders for name in options_of(holder)]
    for name in names:
        if name not in known:
            hint = "".join(f"; did you mean {close!r}?" for close in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"there is no option {name!r}{hint}")


def flags(holder: Any, values: dict[str, Any]) -> list[str]:
    """The words that give these values on the command line."""
    words = []
    for name, value in values.items():
        declared = options_of(holder)[name]
        if declared.kind == "flag":
            words.append(declared.flag if value else f"--{declared.opposite}")
        elif declared.kind == "pair":
            words += [declared.flag, *map(declared.formatted, value)]
        else:
            text = declared.formatted(value)
            words += [f"{declared.flag}={text}"] if text.startswith("-") else [declared.flag, text]
    return words


@dataclass(frozen=True)
class Options:
    """Base of the frozen dataclasses of options: every value is checked on construction."""

    def __post_init__(self) -> None:
        for name, declared in options_of(self).items():
            object.__setattr__(self, name, declared.checked(getattr(self, name)))

    def changed(self) -> dict[str, Any]:
        """The values that differ from their defaults."""
        values = {name: (getattr(self, name), entry.default) for name, entry in options_of(self).items()}
        return {name: value for name, (value, default) in values.items() if value != default}
