"""The files that a network was read from, which nothing that is made from it may replace."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName

NETWORK, NODE_TABLE, COMPARISON = "network", "node table", "comparison"


class InputFile(NamedTuple):
    """Its content tells it after a move, and its place after an edit. Both are hashed, since runs are passed on."""

    role: str
    content: str
    place: str

    @classmethod
    def of(cls, role: str, data: bytes, path: PathName | None = None) -> "InputFile":
        return cls(role, hashlib.sha256(data).hexdigest(), "" if path is None else _place(path))


def _place(path: PathName) -> str:
    return hashlib.sha256(os.fsencode(os.path.normcase(Path(path).expanduser().resolve()))).hexdigest()


def require_no_input(path: PathName, inputs: Iterable[InputFile]) -> None:
    # A file that cannot be read was no input.
    with suppress(OSError), Path(path).expanduser().open("rb") as stream:
        content, place = hashlib.file_digest(stream, "sha256").hexdigest(), _place(path)
        for file in inputs:
            if content == file.content or place == file.place:
                raise InputError(
                    f"{str(path)[:200]!r} was read as the {file.role}, and would be lost; choose another name"
                )
