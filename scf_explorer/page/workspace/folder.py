"""Workspaces on disk: a folder for each visitor, and a file for each item. Several servers may share them."""

import hashlib
import os
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.files.atomic import write_whole
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.items import Item, Label
from scf_explorer.page.workspace.packing import packed, read_item, read_label

_SUFFIX, _DAY_SECONDS = ".zip", 86_400
# Whoever starts the server may name any folder, so nothing else in it is ever deleted.
_OUR_FILE = re.compile(r"[0-9a-f]{32}/(export|(network|upload|layout|work)-[0-9a-f]+)\.zip")


class Stored(NamedTuple):
    label: Label
    used: float
    size: int


def _files(root: Path, visitor: str = "*") -> Iterator[tuple[Path, os.stat_result]]:
    with suppress(OSError):
        for path in root.glob(f"{visitor}/*{_SUFFIX}"):
            if _OUR_FILE.fullmatch(path.relative_to(root).as_posix()):
                # Another server may have removed it meanwhile.
                with suppress(FileNotFoundError):
                    yield path, path.stat()


def clear_old(options: WorkspaceOptions, visitor: str = "*") -> None:
    if options.folder:
        for path, facts in list(_files(options.folder, visitor)):
            if facts.st_mtime < time.time() - options.keep_days * _DAY_SECONDS:
                _delete(path)


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
        path.parent.rmdir()


class VisitorFolder:
    """An item's time of change is when it was last used."""

    def __init__(self, options: WorkspaceOptions, key: str) -> None:
        assert options.folder is not None
        self._options, self._root = options, options.folder
        # Hashed, so that a listing of the folders does not give their keys away.
        self._path = self._root / hashlib.sha256(key.encode()).hexdigest()[:32]

    def contents(self) -> list[Stored]:
        """A file that cannot be listed, such as one from a newer release, is left until it is too old."""
        clear_old(self._options, self._path.name)
        found = []
        for path, facts in _files(self._root, self._path.name):
            with suppress(InputError):
                found.append(Stored(read_label(path), facts.st_mtime, facts.st_size))
        return found

    def read(self, label: Label) -> Item:
        return read_item(self._file(label.name), label)

    def write(self, label: Label, item: Item) -> int:
        """Returns the size, or raises an `InputError` that says why it cannot be kept."""
        content, file = packed(label, item), self._file(label.name)
        if len(content) > self._options.most_bytes:
            raise InputError(f"it is larger than the {self._options.max_workspace:,} MB that a visitor may keep")
        # Refusing is the lesser harm: nobody's work may push out another's.
        others = sum(facts.st_size for path, facts in _files(self._root) if path != file)
        if others + len(content) > self._options.most_bytes_of_all:
            raise InputError("the server's room for all visitors is full")
        try:
            self._root.mkdir(0o700, parents=True, exist_ok=True)
            self._path.mkdir(0o700, exist_ok=True)
            write_whole(file, content)
        except (OSError, InputError) as error:
            # The cause alone, since a visitor has no use for the server's paths.
            cause = error.strerror if isinstance(error, OSError) else str(error).rpartition(": ")[2]
            raise InputError(f"the server cannot write to its disk ({cause})") from error
        return len(content)

    def touch(self, name: str) -> None:
        with suppress(OSError):
            os.utime(self._file(name))

    def remove(self, name: str) -> None:
        _delete(self._file(name))

    def _file(self, name: str) -> Path:
        return self._path / (name + _SUFFIX)
