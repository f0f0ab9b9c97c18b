"""Standard output and error that may be closed, broken or full."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast


class OutputError(Exception):
    """The results could not be printed. It is no `OSError`, since argparse would swallow that."""


class _Guarded:
    """A stream whose failures to write go to `_failed`."""

    def __init__(self, stream: TextIO | None) -> None:
        # Python gives None for a stream that was closed before it began.
        self._stream = stream or io.StringIO()
        self._is_missing = stream is None

    def write(self, text: str) -> int:
        try:
            if self._is_missing:
                raise OSError("it is closed")
            self._stream.write(text)
        except (OSError, ValueError) as error:
            self._failed(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except (OSError, ValueError) as error:
            self._failed(error)

    def _failed(self, error: Exception) -> None:
        raise NotImplementedError

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


class _Notes(_Guarded):
    def _failed(self, error: Exception) -> None:
        """No note is worth the work that an error here would lose."""


class _Results(_Guarded):
    def _failed(self, error: Exception) -> None:
        if isinstance(error, BrokenPipeError):
            raise error
        raise OutputError(f"cannot write to standard output: {getattr(error, 'strerror', None) or error}") from None


def _occupy_closed_descriptors() -> None:
    """Or else a saved file could get the number of standard error, and with it whatever a library prints."""
    with suppress(OSError):
        while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
            pass
        os.close(descriptor)


def _drop_what_cannot_be_written(stream: TextIO) -> None:
    """Python would try it again at exit, and then change the status."""
    try:
        stream.flush()
    except (OSError, ValueError):
        with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Inside, standard error never raises, and standard output raises `OutputError` or `BrokenPipeError`."""
    _occupy_closed_descriptors()
    streams = [stream for stream in (sys.stdout, sys.stderr) if stream]
    for stream in streams:
        # A console in a legacy encoding must not turn a node's name into a crash.
        if isinstance(stream, io.TextIOWrapper):
            with suppress(OSError, ValueError):
                stream.reconfigure(errors="backslashreplace")
    try:
        with redirect_stdout(cast(TextIO, _Results(sys.stdout))), redirect_stderr(cast(TextIO, _Notes(sys.stderr))):
            yield
    finally:
        for stream in streams:
            _drop_what_cannot_be_written(stream)
