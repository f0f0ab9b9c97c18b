"""Messages advise flags. These say the same with Python's keywords, or with the fields of the page."""

import re
from collections.abc import Callable
from typing import Any

from scf_explorer.fitting.settings import Settings
from scf_explorer.options import Option, options_of
from scf_explorer.readers import ReadOptions

_NODES = Option("text", None, "Add a node table", "", name="nodes")
_OPTIONS = [*options_of(ReadOptions).values(), *options_of(Settings).values(), _NODES]
# Each flag's option, and the value that the flag gives by itself.
_FLAGS: dict[str, tuple[Option, bool | None]] = {
    **{option.flag: (option, True if option.kind == "flag" else None) for option in _OPTIONS},
    **{f"--{option.opposite}": (option, False) for option in _OPTIONS if option.opposite},
}
_QUOTED = r"(?<!\w)'.{0,400}?'(?!\w)"
# What is in quotation marks is the user's own text, unless it is a flag's value.
_ADVICE = re.compile(rf"{_QUOTED}|(?<![\w-])(?P<flag>--[a-z][a-z-]*+)(?P<rest>:.*| (?:{_QUOTED}|\"[^\"]*+\"|[\w-]++))?")


def in_python(message: str) -> str:
    def keyword(option: Option, value: Any, lists_values: bool) -> str:
        if value is None:
            return f"the keyword {option.name}" if lists_values else f"{option.name}=…"
        return f"{option.name}={value if value == option.metavar else repr(value)}"

    return _respelled(message, keyword)


def on_page(message: str) -> str:
    def field(option: Option, value: Any, lists_values: bool) -> str:
        return f"“{option.label}”" if value in (None, option.metavar) else f"“{option.label}: {option.in_words(value)}”"

    return _respelled(message, field)


def _respelled(message: str, spell: Callable[[Option, Any, bool], str]) -> str:
    def respell(found: re.Match[str]) -> str:
        if found["flag"] not in _FLAGS:
            return found[0]
        value: int | str | None
        (option, value), rest = _FLAGS[found["flag"]], found["rest"] or ""
        word = rest[1:]
        is_quoted = word.startswith(("'", '"'))
        is_value = word in (*option.choices, option.metavar, "none") or word.isdecimal() or is_quoted
        if value is None and rest.startswith(" ") and is_value:
            value, rest = word[1:-1] if is_quoted else word, ""
            value = int(word) if word.isdecimal() and option.kind in ("whole", "number") else value
        return spell(option, value, rest.startswith(":")) + rest

    return _ADVICE.sub(respell, message)
