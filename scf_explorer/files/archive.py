"""A zip of one JSON document and NumPy arrays, read with no trust in its content."""

import io
import json
import math
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

DOCUMENT, COMPARISON_DOCUMENT = "scf-run.json", "scf-comparison.json"
UINT8, INT32, INT64, FLOAT64 = "u1", "<i4", "<i8", "<f8"
_ZIP_MAGIC, _FIRST_NAME_OFFSET = b"PK\x03\x04", 30
_ENTRY_MAGIC, _MOST_ENTRIES = b"PK\x01\x02", 20_000


class DamagedError(ValueError):
    """Some part is not what the format says."""


class TooLargeError(ValueError):
    """Some part is over the limit that the reader was given."""


def require(holds: Any, fault: str) -> None:
    if not holds:
        raise DamagedError(fault)


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(f"{count:,} {what}, and the limit is {limit:,}")


def pack(
    document: Mapping[str, Any],
    arrays: Mapping[str, NDArray[Any]],
    document_name: str = DOCUMENT,
    inner: Mapping[str, bytes] | None = None,
) -> bytes:
    """`inner` holds other archives by name, for `Archive.inner`."""
    parts = {document_name: json.dumps(document, allow_nan=False, indent=1).encode(), **(inner or {})}
    for name, array in arrays.items():
        stream = io.BytesIO()
        np.save(stream, np.ascontiguousarray(array, array.dtype.newbyteorder("<")), allow_pickle=False)
        parts[f"{name}.npy"] = stream.getvalue()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            # A bare ZipInfo has a fixed date, so one run always gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=3)
    return packed.getvalue()


def _opened(data: bytes) -> zipfile.ZipFile:
    # zipfile builds an object for every entry as it opens, so they are counted first by their signature.
    require_at_most(data.count(_ENTRY_MAGIC), _MOST_ENTRIES, "entries")
    return zipfile.ZipFile(io.BytesIO(data))


def has_document(data: bytes, name: str = DOCUMENT) -> bool:
    """True of a truncated archive too, whose first entry still names the document."""
    if not data.startswith(_ZIP_MAGIC):
        return False
    if data.startswith(name.encode(), _FIRST_NAME_OFFSET):
        return True
    try:
        return name in _opened(data).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


@dataclass(frozen=True)
class Fields:
    """A JSON object whose values are checked as they are taken."""

    values: dict[str, Any]

    def lacks(self, name: str) -> bool:
        return self.values.get(name) is None

    def get(self, name: str, *types: type) -> Any:
        value = self.values.get(name)
        require(type(value) in types, f"{name[:40]!r} is missing or of the wrong type")
        return value

    def part(self, name: str) -> "Fields":
        return Fields(self.get(name, dict))

    def flag(self, name: str) -> bool:
        return bool(self.get(name, bool))

    def whole(self, name: str, low: int, high: int) -> int:
        return int(self._within(name, self.get(name, int), low, high))

    def number(self, name: str, low: float, high: float) -> float:
        return float(self._within(name, self.get(name, int, float), low, high))

    def texts(self, name: str) -> tuple[str, ...]:
        values = tuple(self.get(name, list))
        require(all(type(value) is str for value in values), f"{name[:40]!r} holds more than text")
        return values

    @staticmethod
    def _within(name: str, value: Any, low: float, high: float) -> Any:
        require(low <= value <= high, f"{name!r} is out of range")
        return value


class Archive:
    """Sizes are checked against the zip's directory before anything is expanded, and reads stop at them."""

    def __init__(
        self, data: bytes, most_bytes: int, most_text: int, name: str = DOCUMENT, spent: tuple[int, int] = (0, 0)
    ) -> None:
        self._zip, self._limits = _opened(data), (most_bytes, most_text)
        entries = self._zip.infolist()
        expanded = spent[0] + sum(entry.file_size for entry in entries)
        require_at_most(expanded, most_bytes, "bytes when expanded")
        # Python cannot bound the output of the other methods.
        methods = {entry.compress_type for entry in entries}
        require(methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}, "its compression is not deflate")
        text = spent[1] + self._entry(name).file_size
        require_at_most(text, most_text, "bytes of JSON")
        self.spent = expanded, text
        """The bytes that count against each limit."""
        document = json.loads(self.read(name))
        require(isinstance(document, dict), f"{name} is not an object")
        self.fields = Fields(document)

    def inner(self, name: str) -> "Archive":
        """An archive inside this one. The limits are on all of them together."""
        found = Archive(self.read(name), *self._limits, spent=self.spent)
        self.spent = found.spent
        return found

    def array(self, name: str, dtype: str, shape: tuple[int | None, ...], low: float, high: float) -> NDArray[Any]:
        """A finite array with values from `low` to `high`. None in `shape` allows any length."""
        content = self.read(f"{name}.npy")
        stream = io.BytesIO(content)
        require(np.lib.format.read_magic(stream) == (1, 0), f"{name} is not in version 1.0 of .npy")
        found, by_columns, kind = np.lib.format.read_array_header_1_0(stream)
        require(kind == np.dtype(dtype) and not by_columns, f"{name} has the wrong type")
        fits = len(found) == len(shape) and all(
            length >= 0 and wanted in (None, length) for wanted, length in zip(shape, found, strict=True)
        )
        size = len(content) - stream.tell()
        require(fits and math.prod(found) * kind.itemsize == size, f"{name} has the wrong shape")
        values = np.frombuffer(content, kind, offset=stream.tell()).reshape(found)
        in_range = np.all(np.isfinite(values) & (values >= low) & (values <= high))
        require(in_range, f"{name} has a value out of range")
        return values.astype(kind.newbyteorder("="))

    def _entry(self, name: str) -> zipfile.ZipInfo:
        require(name in self._zip.NameToInfo, f"{name} is missing")
        return self._zip.getinfo(name)

    def read(self, name: str) -> bytes:
        entry = self._entry(name)
        with self._zip.open(entry) as stream:
            return stream.read(entry.file_size)
