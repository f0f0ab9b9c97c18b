"""Numbers as people write them."""

import math
import re

from scf_explorer.readers.core.vocabulary import MISSING

_WORDS = {
    "true": 1.0,
    "yes": 1.0,
    "false": 0.0,
    "no": 0.0,
    "wahr": 1.0,
    "falsch": 0.0,
    "vrai": 1.0,
    "faux": 0.0,
}
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ '’\u00a0\u202f]\d{3})+(?:[.,]\d+)?")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""1,234 and 1.234 are a thousand and more in some countries, and a little over one in others."""


def parse_number(text: str, decimal: str | None = None) -> float | None:
    """The finite value, NaN for a missing value, or None for anything else."""
    if decimal != "comma" and "_" not in text:
        try:
            value = float(text)
        except ValueError:
            pass
        else:
            return None if math.isinf(value) else value
    word = text.strip().lower().replace("−", "-")
    if word in MISSING:
        return math.nan
    if word in _WORDS:
        return _WORDS[word]
    if "_" in word or word[0].isalpha():
        return None
    if _SPACED.fullmatch(word):
        word = re.sub(r"[^\d.,+-]", "", word)
    if decimal is None:
        is_comma = word.count(".") > 1 or (word.count(",") == 1 and word.rfind(",") > word.rfind("."))
        decimal = "comma" if is_comma else "point"
    mark, grouping = (",", ".") if decimal == "comma" else (".", ",")
    if _GROUPED[grouping].fullmatch(word):
        word = word.replace(grouping, "")
    try:
        value = float(word.replace(mark, "."))
    except ValueError:
        return None
    return None if math.isinf(value) else value


def typed_number(text: str) -> float | None:
    """A number typed into a field, which then shows how it was taken: 0,3 is a fraction and 10,000 is not."""
    if not text.strip()[-1:].isdecimal():
        return None
    return parse_number(text, "point" if AMBIGUOUS.fullmatch(text.strip()) else None)


def parse_count(text: str) -> int | None:
    """A whole number from 0 up, as in a header or a node number."""
    return int(text) if text.isdecimal() and len(text) < 19 else None
