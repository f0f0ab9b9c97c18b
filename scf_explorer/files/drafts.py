"""The files that saves write before they rename them, and the removal of those that killed saves left.

A writer holds a lock on its draft, which the system lets go however the writer ends.
"""

import os
import platform
import re
import secrets
import stat
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

try:
    from fcntl import LOCK_EX, LOCK_NB, LOCK_SH, flock

    _HAS_LOCKS = True
except ImportError:
    _HAS_LOCKS = False

_OWN_PREFIX = f".scf-{zlib.crc32(os.fsencode(platform.node())):08x}-"
_DRAFT_NAME = re.compile(r"\.scf-([0-9a-f]{8}-)?[0-9a-f]{12}\.tmp")
# No lock may show on a draft from another machine or an earlier release, so only its age can tell.
_SURELY_ABANDONED_SECONDS = 24 * 3600


def _unused_name(folder: Path) -> Path:
    return folder / f"{_OWN_PREFIX}{secrets.token_hex(6)}.tmp"


def _lock(stream: BinaryIO) -> None:
    if _HAS_LOCKS:
        # Some file systems have no locks.
        with suppress(OSError):
            flock(stream, LOCK_EX)


def open_unnamed(folder: Path) -> BinaryIO | None:
    """A draft that vanishes with its process. None where the system or the folder has no such thing."""
    if not hasattr(os, "O_TMPFILE"):
        return None
    try:
        stream = os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    except OSError:
        return None
    _lock(stream)
    return stream


def give_name(unnamed: BinaryIO, folder: Path) -> Path | None:
    """None if it cannot be linked into the folder, as where /proc is missing."""
    draft = _unused_name(folder)
    try:
        # Without a folder's descriptor, which this path ignores, Python would link the symbolic link itself.
        os.link(f"/proc/self/fd/{unnamed.fileno()}", draft, src_dir_fd=unnamed.fileno())
    except OSError:
        return None
    return draft


def open_named(folder: Path) -> tuple[BinaryIO, Path]:
    while True:
        draft = _unused_name(folder)
        stream = draft.open("xb")
        _lock(stream)
        # Another save may have removed it in the moment before the lock.
        if draft.exists():
            return stream, draft
        stream.close()


def _remove_if_abandoned(draft: Path) -> None:
    status = draft.lstat()
    if not stat.S_ISREG(status.st_mode):
        return
    is_old = time.time() - status.st_mtime > _SURELY_ABANDONED_SECONDS
    if _HAS_LOCKS:
        with draft.open("rb") as stream:
            try:
                flock(stream, LOCK_SH | LOCK_NB)
            except BlockingIOError:
                return
            except OSError:
                pass
            else:
                if draft.name.startswith(_OWN_PREFIX):
                    draft.unlink()
                    return
    if is_old:
        draft.unlink()


def remove_abandoned(folder: Path) -> None:
    """It never fails, since a save matters more than tidiness."""
    with suppress(OSError):
        for draft in folder.glob(".scf-*.tmp"):
            if _DRAFT_NAME.fullmatch(draft.name):
                with suppress(OSError):
                    _remove_if_abandoned(draft)
