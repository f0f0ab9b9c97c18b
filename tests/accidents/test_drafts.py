"""A killed save leaves the old file whole, and no litter."""

import os
import signal
from pathlib import Path

import pytest

from scf_explorer.files import atomic, drafts
from scf_explorer.files.atomic import write_whole
from tests.accidents.helpers import finished, names_here, needs_linux

pytestmark = needs_linux
KILLED_SAVE = """
import os, signal, sys
from scf_explorer.files import atomic
if sys.argv[1] == "named":
    del os.O_TMPFILE
atomic.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
atomic.write_whole("run.scf", b"new")
"""


def kill_a_save(kind):
    Path("run.scf").write_bytes(b"old")
    assert finished("-c", KILLED_SAVE, kind).returncode == -signal.SIGKILL
    assert Path("run.scf").read_bytes() == b"old"


@pytest.fixture(params=["unnamed", "named", "unlinkable"])
def any_system(request, monkeypatch):
    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE")
    if request.param == "unlinkable":
        monkeypatch.setattr(atomic, "give_name", lambda *_: None)


def test_a_killed_save_leaves_nothing():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no unnamed files")
    kill_a_save("unnamed")
    assert names_here() == ["run.scf"]


def test_where_a_draft_needs_a_name_the_next_save_removes_it():
    kill_a_save("named")
    assert len(names_here()) == 2
    write_whole("other.scf", b"other")
    assert names_here() == ["other.scf", "run.scf"]


def test_a_save_spares_the_draft_of_one_that_is_under_way(any_system, monkeypatch):
    monkeypatch.setattr(atomic, "fsync", lambda _: drafts.remove_abandoned(Path()))
    write_whole("run.scf", b"new")
    assert names_here() == ["run.scf"] and Path("run.scf").read_bytes() == b"new"


def test_a_save_keeps_the_files_mode_and_a_link_to_it(any_system):
    Path("run.scf").touch(0o600)
    Path("link.scf").symlink_to("run.scf")
    write_whole("link.scf", b"new")
    assert Path("link.scf").is_symlink() and Path("run.scf").read_bytes() == b"new"
    assert Path("run.scf").stat().st_mode & 0o777 == 0o600


def test_a_draft_from_elsewhere_goes_only_when_old_and_other_files_never():
    fresh = [".scf-0123456789ab.tmp", ".scf-00000000-0123456789ab.tmp"]
    old, others = [name.replace("ab", "cd") for name in fresh], [".scf-notes.tmp", "notes.tmp"]
    for name in fresh + old + others:
        Path(name).touch()
    for name in old + others:
        os.utime(name, (0, 0))
    write_whole("run.scf", b"new")
    assert names_here() == sorted([*fresh, *others, "run.scf"])
