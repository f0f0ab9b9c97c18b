"""Open a saved file, whether it holds a run or a comparison."""

import zipfile
from pathlib import Path

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName
from scf_explorer.fitting.result import Result
from scf_explorer.storage.opening import OWN_MACHINE, SHARED_SERVER, Room, saved_kind, zip_bytes
from scf_explorer.storage.saved_choice import open_choice
from scf_explorer.storage.saving import open_run


def load_either_bytes(data: bytes, name: str) -> Result | Choice:
    """Open an upload, in memory and under the limits of a shared server."""
    return _open_either(data, name, SHARED_SERVER)


def load_either(path: PathName) -> Result | Choice:
    """Open a file, under the limits of one's own machine."""
    return _open_either(zip_bytes(path), str(path), OWN_MACHINE)


def _open_either(data: bytes, name: str, room: Room) -> Result | Choice:
    kind = saved_kind(data)
    if kind is None:
        makers = "saving a fit or a comparison makes one, as does the page"
        raise InputError(f"{name[:200]!r} is not a saved run or comparison; {makers}")
    return (open_run if kind == "run" else open_choice)(data, name, room)


def is_saved(path: PathName) -> bool:
    """Whether the file claims to be a run or a comparison, and not a network."""
    return zipfile.is_zipfile(Path(path).expanduser()) and saved_kind(path) is not None
