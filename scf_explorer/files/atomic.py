"""Write a file whole or not at all."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike, fsync
from pathlib import Path
from typing import BinaryIO

from scf_explorer.errors import InputError
from scf_explorer.files.drafts import give_name, open_named, open_unnamed, remove_abandoned

PathName = str | PathLike[str]


@contextmanager
def _target_of(path: PathName) -> Iterator[Path]:
    """The real file. Its draft goes beside it, since a rename is atomic only within one file system."""
    try:
        target = Path(path).expanduser().resolve()
        if target.exists() and not target.is_file():
            raise ValueError("it is a folder" if target.is_dir() else "it is not an ordinary file")
        yield target
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {str(path)[:200]!r}: {cause}") from None


@contextmanager
def _removed_afterwards(draft: Path) -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(OSError):
            draft.unlink()


def _fill(stream: BinaryIO, data: bytes, target: Path) -> None:
    # Windows has no mode but read-only, and a file with that cannot be replaced.
    if sys.platform != "win32" and target.exists():
        os.fchmod(stream.fileno(), target.stat().st_mode)
    stream.write(data)
    stream.flush()
    fsync(stream.fileno())


def _write_unnamed(target: Path, data: bytes) -> bool:
    """Whether the system allows it."""
    if (stream := open_unnamed(target.parent)) is None:
        return False
    with stream:
        _fill(stream, data, target)
        # A link cannot replace a file, so the draft has a name for a moment.
        if (draft := give_name(stream, target.parent)) is None:
            return False
        with _removed_afterwards(draft):
            draft.replace(target)
    return True


def _write_named(target: Path, data: bytes) -> None:
    stream, draft = open_named(target.parent)
    with _removed_afterwards(draft), stream:
        _fill(stream, data, target)
        # Windows cannot rename an open file. Elsewhere, closing it would let go of its lock too soon.
        if sys.platform == "win32":
            stream.close()
        draft.replace(target)


def require_writable(path: PathName) -> None:
    """Raise now the `InputError` that `write_whole` would raise after a long wait."""
    with _target_of(path) as target:
        stream, draft = open_named(target.parent)
        with _removed_afterwards(draft):
            stream.close()


def write_whole(path: PathName, data: bytes) -> None:
    """A full disk or a kill leaves any old file as it was."""
    with _target_of(path) as target:
        remove_abandoned(target.parent)
        if not _write_unnamed(target, data):
            _write_named(target, data)
