"""Every use of the private names of numba's cache; tests/internals checks each one.

numba trusts its files, so a damaged one would crash every start, and a full disk would stop the compiling.
"""

import hashlib
import io
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from numba.core import config
from numba.core.caching import FunctionCache, IndexDataCacheFile

_DIGEST_SIZE = hashlib.sha256().digest_size
# The first warning takes it for good.
_unwarned = threading.Lock()


def _warn_once(cause: str) -> None:
    if _unwarned.acquire(blocking=False):
        warnings.warn(
            f"The sampler's cache cannot be used ({cause}), so it may be compiled again at the next start. "
            "Set NUMBA_CACHE_DIR to a writable folder with room to keep it.",
            stacklevel=1,
        )


def _cause(error: OSError, folder: str | Path) -> str:
    return f"{folder}: {error.strerror or error}"


class _CheckedFiles(IndexDataCacheFile):
    """Each file ends in a checksum, which pickle ignores. One that fails counts as missing, and so is written anew."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        # The index is written first, so after a failed save it can name a file that holds other code.
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _load_index(self) -> Any:
        return super()._load_index() if self._is_sound(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if self._is_sound(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BinaryIO]:
        content = io.BytesIO()
        yield content
        with super()._open_for_write(filepath) as stream:
            stream.write(content.getvalue() + self._checksum(content.getvalue()))

    def _checksum(self, content: bytes) -> bytes:
        """A file that is left from another numba, or from other source, fails too."""
        return hashlib.sha256(repr((self._version, self._source_stamp)).encode() + content).digest()

    def _is_sound(self, path: str) -> bool:
        try:
            whole = Path(path).read_bytes()
        except FileNotFoundError:
            return False
        except OSError as error:
            _warn_once(_cause(error, self._cache_path))
            return False
        return whole[-_DIGEST_SIZE:] == self._checksum(whole[:-_DIGEST_SIZE])


class _MendingCache(FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        with self._going_on_without_the_disk():
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with self._going_on_without_the_disk():
            super().save_overload(signature, compiled)

    @contextmanager
    def _going_on_without_the_disk(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            _warn_once(_cause(error, self.cache_path))


def _why_no_folder(function: Any) -> str:
    """numba keeps the reason to itself, so its first choice is tried again."""
    folder = Path(config.CACHE_DIR or Path(function.__code__.co_filename).with_name("__pycache__"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        return _cause(error, folder)
    return "no folder is writable"


def cache_on_disk(compiled: Any) -> None:
    """As `njit(cache=True)`, but damage is mended, and a disk that fails costs only a warning."""
    if config.DISABLE_JIT:
        return
    try:
        compiled._cache = _MendingCache(compiled.py_func)
    except RuntimeError:
        _warn_once(_why_no_folder(compiled.py_func))
