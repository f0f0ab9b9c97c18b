"""The words that explain themselves, read from assets/glossary.toml."""

import tomllib
from typing import NamedTuple

from scf_explorer.files.folders import ASSETS


class Term(NamedTuple):
    title: str
    words: str
    """A pattern for the forms that it takes in a sentence."""
    text: str
    picture: str = ""


_ENTRIES = tomllib.loads((ASSETS / "glossary.toml").read_text(encoding="utf-8"))
GLOSSARY = {name: Term(**entry) for name, entry in _ENTRIES.items()}
