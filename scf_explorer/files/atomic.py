"""Write a file whole or not at all."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike, fsync
from pathlib import Path

from scf_explorer.errors import InputError

PathName = str | PathLike[str]


@contextmanager
def _draft_for(path: PathName) -> Iterator[tuple[Path, Path]]:
    """The real target and an unused name beside it, since a rename is atomic only within one file system."""
    try:
        target = Path(path).expanduser().resolve()
        if target.exists() and not target.is_file():
            raise ValueError("it is a folder" if target.is_dir() else "it is not an ordinary file")
        draft = target.with_name(f".scf-{secrets.token_hex(6)}.tmp")
        try:
            yield target, draft
        finally:
            with suppress(OSError):
                draft.unlink()
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {str(path)[:200]!r}: {cause}") from None


def require_writable(path: PathName) -> None:
    """Raise now the `InputError` that `write_whole` would raise after a long wait."""
    with _draft_for(path) as (_, draft):
        draft.touch(exist_ok=False)


def write_whole(path: PathName, data: bytes) -> None:
    """A full disk or a kill leaves any old file as it was."""
    with _draft_for(path) as (target, draft):
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            stream.write(data)
            stream.flush()
            fsync(stream.fileno())
        draft.replace(target)
