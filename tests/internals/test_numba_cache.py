"""If one of these fails, numba's cache has changed: mend sampler/jit/cache_internals.py."""

import errno
import threading

import pytest
from numba import njit
from numba.core import config
from numba.core.caching import IndexDataCacheFile

from sampler.jit import cache_internals
from sampler.jit.cache_internals import cache_on_disk

pytestmark = pytest.mark.filterwarnings("error")
DAMAGE = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "one bit": lambda content: content[:-200] + bytes([content[-200] ^ 1]) + content[-199:],
}


def double(number):
    return 2 * number


def started():
    """The function as a new process would have it."""
    compiled = njit(double)
    cache_on_disk(compiled)
    return compiled


def is_loaded(number=21):
    compiled = started()
    assert compiled(number) == 2 * number
    return bool(compiled.stats.cache_hits)


def fill_the_disk(monkeypatch, method):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, method, full)


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache_internals, "_unwarned", threading.Lock())


def test_a_second_start_loads_what_the_first_compiled():
    assert [is_loaded(), is_loaded()] == [False, True]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_mended(suffix, damage, tmp_path):
    is_loaded()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_a_full_disk_gives_one_warning(monkeypatch):
    fill_the_disk(monkeypatch, "_open_for_write")
    with pytest.warns(UserWarning, match="No space left on device") as caught:
        assert [is_loaded(), is_loaded()] == [False, False]
    assert len(caught) == 1


def test_a_file_that_cannot_be_read_gives_one_warning(tmp_path):
    is_loaded()
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    with pytest.warns(UserWarning, match="NUMBA_CACHE_DIR") as caught:
        assert not is_loaded()
    assert len(caught) == 1


def test_an_index_that_was_saved_without_its_code_loads_no_other(tmp_path, monkeypatch):
    is_loaded(21)
    next(tmp_path.rglob("*.nbi")).unlink()
    with monkeypatch.context() as patch, pytest.warns(UserWarning, match="No space"):
        fill_the_disk(patch, "_save_data")
        is_loaded(0.25)
    assert not is_loaded(0.25)
