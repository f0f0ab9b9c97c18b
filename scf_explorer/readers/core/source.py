"""The bytes of a file, decompressed and decoded, with the options and limits that apply to them."""

import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import PurePath

from sampler.lazy import lazy
from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName
from scf_explorer.files.inputs import InputFile
from scf_explorer.readers.core.decoding import decode
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.question import MOST_ROWS, Row, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.recognise import START, recognise

_BLOCK = 2**20
_FENCED = re.compile(r"\s*+```\w*+(\n.*\n)```\s*+", re.DOTALL)
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as xlsx or CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
    b"%PDF-": "a PDF, not a network",
    b"PAR1\x15": "a Parquet file; save it as CSV",
}


class Source:
    def __init__(
        self, data: bytes, name: str, options: ReadOptions, limits: Limits, place: PathName | None = None
    ) -> None:
        """`place` is where it lies on this machine, if it does."""
        self._raw, self._place = data, place
        self.path = PurePath(name[:-3] if name.lower().endswith(".gz") else name)
        self.options, self.limits = options, limits
        self.notes: list[str] = []
        self.data = _gunzipped(data, limits) if data.startswith(b"\x1f\x8b") else data
        for signature, what in _UNREAD.items():
            if self.data.startswith(signature):
                raise InputError(f"the file is {what}")

    @lazy
    def text(self) -> str:
        """The text, with every line end as a newline."""
        text = decode(self.data, self.options.encoding, self.notes)
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if fenced := _FENCED.fullmatch(text):
            text = fenced[1]
        if not text or text.isspace():
            raise InputError("the file is empty")
        return as_it_looks(text.rstrip("\x1a"))

    @property
    def format(self) -> str:
        if self.options.format:
            return self.options.format
        start = "PK\x03\x04" if self.data.startswith(b"PK\x03\x04") else self.text[:START]
        return recognise(start, self.path.suffix.lower())

    def as_input(self, role: str) -> InputFile:
        return InputFile.of(role, self._raw, self._place)

    def excerpt(self, lines: Sequence[int]) -> list[Row]:
        """These lines of the text, as they are."""
        wanted = lines[:MOST_ROWS]
        numbered = enumerate(islice(lines_of(self.text), max(wanted, default=0)), 1)
        return [row_of(f"line {line}", [text.strip()]) for line, text in numbered if line in wanted and text.strip()]


def as_it_looks(text: str) -> str:
    """Remove the differences that nobody can see, so that a name is not two nodes."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.replace("\u00a0", " ").replace("\u200b", "").replace("\ufeff", ""))


def lines_of(text: str) -> Iterator[str]:
    """The lines with their ends, without holding them all at once."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield from io.StringIO(text[start:stop], newline="\n")
        start = stop


def _gunzipped(data: bytes, limits: Limits) -> bytes:
    try:
        # A first pass keeps nothing, so a file that expands too far takes no memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while stream.read(_BLOCK):
                limits.check_size(stream.tell(), "expands to")
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short") from None
