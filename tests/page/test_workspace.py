"""A workspace's bounds, and its files."""

import os
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest

from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.host.cookies import workspace_key
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace import workspace as module
from scf_explorer.page.workspace.folder import clear_old
from scf_explorer.page.workspace.items import Label, Layout, OwnNetwork
from scf_explorer.page.workspace.workspace import Workspace

DAY = 86_400


def keep(workspace, number, kilobytes=1, file=""):
    """Random numbers, which do not compress."""
    positions = np.random.default_rng(number).random((1000 * kilobytes // 16, 2))
    setup = Setup(OWN, file=file) if file else Setup()
    workspace.put(Label(f"layout-{number}", setup, f"Number {number}", "a layout"), Layout(positions))
    workspace.wait_until_written()


def numbers(workspace):
    return [label.id for label in workspace.labels()]


def test_the_least_recently_used_goes_when_it_is_full_and_the_visitor_is_told(on_disk):
    workspace = on_disk(max_workspace=1)
    for number in (1, 2):
        keep(workspace, number, 400)
    workspace.get("layout-1", Layout)
    keep(workspace, 3, 400)
    assert sorted(numbers(on_disk())) == ["1", "3"]
    assert list(workspace.news) == ["Your workspace is full, so the oldest has gone: Number 2 (a layout)."]


def test_an_upload_outlasts_what_was_made_after_it_while_work_on_it_is_in_use(on_disk, monkeypatch):
    monkeypatch.setattr(module, "MOST_ITEMS", 3)
    workspace = on_disk()
    workspace.put(Label("network-f", Setup(OWN, file="f"), "Upload"), OwnNetwork(load_bundled("2x2"), None, None))
    keep(workspace, 1)
    keep(workspace, 2, file="f")
    keep(workspace, 3)
    assert sorted(numbers(on_disk())) == ["2", "3", "f"]


def test_what_is_too_large_stays_in_memory_and_pushes_nothing_out(on_disk):
    workspace = on_disk(max_workspace=1)
    keep(workspace, 1)
    keep(workspace, 2, 1500)
    assert numbers(workspace) == ["2", "1"] and numbers(on_disk()) == ["1"] and not workspace.is_on_disk
    assert "larger than the 1 MB" in workspace.news[0] and len(workspace.get("layout-2", Layout).positions) == 93_750


def test_nobodys_work_pushes_out_anothers(on_disk, tmp_path):
    everyone = [on_disk(f"{number:032x}", max_workspace=1) for number in range(24)]
    for workspace in everyone:
        keep(workspace, 1, 1000)
    assert 19e6 < sum(file.stat().st_size for file in tmp_path.glob("kept/*/*")) <= 20e6
    assert "room for all visitors is full" in everyone[-1].news[0] and numbers(on_disk(f"{0:032x}")) == ["1"]


def test_what_has_lain_unused_is_deleted_and_no_other_file_is(on_disk, tmp_path):
    workspace = on_disk()
    for number in (1, 2, 3):
        keep(workspace, number)
    (folder,) = (tmp_path / "kept").iterdir()
    strangers = [folder / "thesis.zip", tmp_path / "kept" / "photos" / "work-1.zip"]
    strangers[1].parent.mkdir()
    for file in strangers:
        file.write_text("not ours")
    for file in (*strangers, *folder.glob("layout-*")):
        os.utime(file, (time.time() - (29 if file.stem == "layout-3" else 31) * DAY,) * 2)
    workspace.get("layout-2", Layout)
    clear_old(workspace.options)
    assert sorted(file.stem for file in folder.glob("layout-*")) == ["layout-2", "layout-3"]
    assert all(file.exists() for file in strangers)


@pytest.mark.skipif(sys.platform == "win32", reason="modes are POSIX's")
def test_the_folder_is_private_and_does_not_give_the_key_away(on_disk, tmp_path):
    keep(on_disk("c" * 32), 1)
    (folder,) = (tmp_path / "kept").iterdir()
    assert "c" * 32 not in folder.name and folder.stat().st_mode & 0o777 == 0o700


def test_with_no_days_or_no_key_nothing_is_written_and_memory_is_bounded(tmp_path):
    folder = str(tmp_path / "kept")
    for workspace in (Workspace(WorkspaceOptions(folder, keep_days=0), "a" * 32), Workspace(WorkspaceOptions(folder))):
        for number in range(25):
            keep(workspace, number)
        assert len(workspace.labels()) == module.MOST_IN_MEMORY and not workspace.is_on_disk
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_cannot_be_read_hides_no_other(on_disk, tmp_path):
    keep(on_disk(), 1)
    (folder,) = (tmp_path / "kept").iterdir()
    (folder / "work-2.zip").write_text("rubbish")
    (folder / "layout-3.zip").write_bytes((folder / "layout-1.zip").read_bytes())
    assert numbers(on_disk()) == ["1"]


@pytest.mark.parametrize("key", ["", "1", "../" + "a" * 29, "a" * 33, None, 5])
def test_a_key_that_could_be_guessed_is_none(key):
    def key_in(cookie):
        request = SimpleNamespace(headers={"Cookie": f"other=1; scf_explorer_visitor={cookie}"})
        server = SimpleNamespace(auth_provider=SimpleNamespace(logout_url=None))
        return workspace_key(SimpleNamespace(request=request, application=server))

    assert key_in(key) == "" and key_in("a" * 32) == "a" * 32
