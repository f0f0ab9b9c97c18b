"""Work leaves the workspace when its visitor removes it, in whichever tab, or when there is no room."""

import numpy as np
import pytest

from scf_explorer.page.setup.address import OWN
from scf_explorer.page.workspace import workspace
from tests.page.kept_work import MONKS, RING, checked, compared, details, dragged, open_file


def test_a_layout_stays_with_its_network_until_it_is_removed(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    usual = page.session.stage.positions
    page.send("drag", 3, 0.25, 0.5)
    again = visit("network=sampson&clusters=2", workspace=on_disk())
    assert again.session.stage.positions[3].tolist() == [0.25, 0.5]
    chains = list(again.session.chains)
    again.send("work_ask", again.kept[0].name)
    again.do("work_remove")
    assert np.array_equal(again.session.stage.positions, usual) and again.session.chains == chains
    assert on_disk().labels() == []


def test_removing_asks_first_and_takes_an_uploads_work_with_it(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.check()
    open_file(page, "ring.csv", RING)
    page.send("drag", 0, 0.5, 0.5)
    page.check()
    (upload,) = (label for label in page.kept if label.kind == "network")
    page.send("work_ask", upload.name)
    assert "and the work on it?" in page.picture["html:work"]
    page.send("work_ask")
    page.do("work_remove")
    assert len(page.kept) == 4
    page.send("work_ask", upload.name)
    page.do("work_remove")
    page.explorer.close()
    assert [label.setup.network for label in on_disk().labels()] == ["sampson"]
    assert [name for name in ("html:work", "html:networks", "text:about") if "ring.csv" in page.picture[name]] == []


def test_removing_all_leaves_nothing_on_disk(visit, on_disk, monkeypatch, tmp_path):
    page = visit(MONKS, workspace=on_disk())
    for work in (compared, checked, dragged):
        work(page, monkeypatch)
    page.send("set", "figure.dpi", "600")
    page.send("work_ask", "all")
    page.do("work_remove")
    page.finish()
    page.explorer.close()
    on_disk()
    assert list((tmp_path / "kept").iterdir()) == [] and not page.picture["show:comparison"]


@pytest.mark.parametrize("removes_all", [False, True])
def test_an_upload_that_is_removed_in_one_tab_goes_from_the_other_with_a_line(visit, removes_all):
    page = visit("seed=1&sweeps=20&chains=2")
    open_file(page, "ring.csv", RING)
    page.check()
    twin = visit(MONKS, workspace=page.session.workspace)
    twin.send("work_ask", "all" if removes_all else f"network-{page.session.setup.file}")
    twin.do("work_remove")
    page.until(lambda: "removed in another tab" in page.picture["text:note"] and page.session.painting)
    assert (page.runs[0].network.node_count, page.kept, twin.picture["text:note"]) == (20, [], "")


def test_what_is_removed_in_one_tab_is_not_put_back_by_another_until_more_is_done_to_it(visit):
    page = visit(MONKS)
    page.do("start_from", "one")
    twin = visit(page.address, workspace=page.session.workspace)
    twin.send("work_ask", "all")
    twin.do("work_remove")
    page.finish()
    assert page.kept == []
    page.check()
    assert details(page) == ["checked"]


def test_an_upload_is_the_last_to_go_from_a_full_workspace(visit, monkeypatch):
    page = visit("seed=1&sweeps=20&chains=2")
    open_file(page, "ring.csv", RING)
    page.check()
    monkeypatch.setattr(workspace, "MOST_ITEMS", 2)
    page.do("set", "network", "sampson")
    page.check()
    assert [(label.kind, label.setup.network) for label in page.kept] == [("work", "sampson"), ("network", OWN)]
