"""What saved runs and saved comparisons share: telling them apart, their limits, and how a bad one is refused."""

import struct
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from scf_explorer.errors import InputError
from scf_explorer.files import archive
from scf_explorer.files.archive import Fields, require
from scf_explorer.files.atomic import PathName
from scf_explorer.readers.core.limits import LOCAL, UPLOAD, Limits

SavedKind = Literal["run", "comparison"]
# What zipfile, json and NumPy raise between them on broken bytes.
_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, struct.error, tokenize.TokenError),
    *(ValueError, TypeError, RuntimeError, SyntaxError, EOFError, OverflowError, LookupError, OSError),
)


@dataclass(frozen=True)
class Room:
    network: Limits
    expanded: int
    text: int
    clusters: int
    memberships: int
    advice: str = ""


OWN_MACHINE = Room(LOCAL, 16 * 2**30, 2**30, 10_000, 2**31)
SHARED_SERVER = Room(UPLOAD, 256 * 2**20, 16 * 2**20, 500, UPLOAD.values, "; the command line opens more")


class _NewerError(Exception):
    pass


def zip_bytes(path: PathName) -> bytes:
    """The file's content; or only its start, if that shows it to be no zip."""
    try:
        with Path(path).expanduser().open("rb") as stream:
            start = stream.read(2)
            return start + stream.read() if start == b"PK" else start
    except FileNotFoundError:
        raise InputError(f"there is no file {str(path)[:200]!r}") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot read {str(path)[:200]!r}: {getattr(error, 'strerror', error)}") from None


def saved_kind(source: bytes | PathName) -> SavedKind | None:
    """What the bytes, or the file, claim to be; they may still be damaged."""
    data = source if isinstance(source, bytes) else zip_bytes(source)
    # This comes first, since a comparison that is cut short can end in one of its runs.
    if archive.has_document(data, archive.COMPARISON_DOCUMENT):
        return "comparison"
    return "run" if archive.has_document(data) else None


def version_of(fields: Fields, format_name: str, newest: int) -> int:
    require(fields.get("format", str) == format_name, "it names another format")
    if (version := fields.whole("version", 1, 10**6)) > newest:
        raise _NewerError(f"in version {version} of the format; this one reads up to version {newest}")
    return version


@contextmanager
def faults_explained(name: str, room: Room) -> Iterator[None]:
    """Whatever goes wrong in reading becomes an `InputError` that names the file and the cause."""
    subject = repr(name[:200])
    try:
        yield
    except _NewerError as error:
        raise InputError(f"{subject} was saved by a newer SCF Explorer, {error}, so upgrade to open it") from None
    except archive.TooLargeError as error:
        raise InputError(f"{subject} is too large: it has {error}{room.advice}") from None
    except _FAULTS as error:
        is_ours = isinstance(error, archive.DamagedError | InputError)
        cause = str(error) if is_ours else "it is cut short or corrupted"
        raise InputError(f"{subject} is damaged: {cause}") from None
