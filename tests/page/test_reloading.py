"""A reload comes back to its place, and names what it cannot bring."""

import json

import pytest

from scf_explorer.page.features import keeper
from scf_explorer.page.workspace.workspace import MOST_PASSING, Workspace
from tests.page.kept_work import MONKS, RING, held_back

ENDLESS = "network=karate&seed=1&sweeps=10000000"


def place_of(page):
    return page.picture["data:place"]


def reloaded(visit, page, workspace):
    return visit(page.address, workspace=workspace, place=place_of(page))


def sweeps(page):
    return [run.snapshots[0].sweeps for run in page.session.runs()]


def run_to(page, least):
    page.send("set", "speed", "100")
    page.until(lambda: min(sweeps(page)) >= least)


def killed(page, on_disk):
    """The folder as it is now, with nothing more written."""
    page.session.workspace.is_closed = True
    return on_disk()


@pytest.mark.parametrize("ending", ["nothing", "kill"])
def test_a_paused_run_and_its_view_come_back_and_are_listed_nowhere(visit, on_disk, ending):
    page = visit("network=sampson&seed=1", workspace=on_disk())
    run_to(page, 300)
    page.send("play")
    for field, text in {"closer": "true", "level": "2", "matrix": "densities", "chart": "trace", "speed": "40"}.items():
        page.send("set", field, text)
    page.until(lambda: "Your work is kept" in page.picture["text:lost"])
    again = reloaded(visit, page, killed(page, on_disk) if ending == "kill" else page.session.workspace)
    again.until(lambda: again.session.at_rest)
    assert (again.session.look, again.session.speed, sweeps(again)) == (page.session.look, 40, sweeps(page))
    assert not (again.session.playing or again.session.note or again.kept or "&work=" in again.address)


def test_a_kill_loses_only_what_came_after_the_last_keeping_and_names_it(visit, on_disk, monkeypatch):
    monkeypatch.setattr(keeper, "_KEEPING_SECONDS", 0.0)
    page = visit("network=sampson&seed=1", workspace=on_disk())
    run_to(page, 100)
    monkeypatch.setattr(keeper, "_KEEPING_SECONDS", 1e6)
    run_to(page, max(sweeps(page)) + 500)
    assert "sampling" in page.picture["text:lost"] and "is kept" not in page.picture["text:lost"]
    again = reloaded(visit, page, killed(page, on_disk))
    kept, reached = min(zip(sweeps(again), json.loads(place_of(page))["sweeps"], strict=True))
    assert (
        kept > 0
        and again.picture["text:note"] == f"Lost before the reload: the sampling from sweep {kept:,} to {reached:,}."
    )
    told, again = again.picture["text:note"], reloaded(visit, again, again.session.workspace)
    assert again.picture["text:note"] == told
    again.send("press_note")
    again.until(lambda: min(sweeps(again)) > reached)


def test_with_nothing_on_disk_the_banner_promises_nothing(visit):
    page = visit(MONKS)
    page.finish()
    assert "may be gone" in page.picture["text:lost"]
    assert "from sweep 0 to 40" in reloaded(visit, page, Workspace()).picture["text:note"]


@pytest.mark.parametrize(("action", "name"), [("check", "check"), ("compare", "comparison")])
def test_a_server_that_is_told_to_stop_keeps_what_its_work_had_sampled(visit, on_disk, action, name):
    page = visit(f"{ENDLESS}&strategy=simple", workspace=on_disk())
    page.rest()
    page.send(action)
    work = page.session.task or page.explorer.comparer.task
    page.until(lambda: (work.share or 0) > 0)
    for task in page.explorer.stop_work():
        task.wait(90)
    page.explorer.close()
    again = reloaded(visit, page, on_disk())
    assert f"the unfinished {name}" in again.picture["text:note"] and not again.picture["text:right.verdict"]
    if action == "check":
        assert sweeps(again)[0] > json.loads(place_of(page))["sweeps"][0]
    else:
        assert again.explorer.comparer.latest.choice.interrupted


def test_a_check_that_ended_after_the_last_frame_is_not_called_lost(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.finish()
    page.send("check")
    page.session.task.wait(90)
    page.explorer.close()
    again = reloaded(visit, page, on_disk())
    assert again.picture["text:right.verdict"] and not again.session.note


def test_a_file_and_its_corrections_are_kept_until_they_are_run_or_removed(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.send("dialog", "upload")
    page.upload("ring.csv", RING)
    page.send("set", "reading.directed", "true")
    page.until(lambda: not page.explorer.upload.busy)
    again = reloaded(visit, page, killed(page, on_disk))
    again.until(lambda: not again.explorer.upload.busy)
    assert (again.picture["html:upload"], again.picture["data:dialog"]) == (page.picture["html:upload"], "upload")
    assert [label.detail for label in again.kept] == ["not yet run"]
    again.run_upload()
    assert again.session.stage.network.directed and [label.kind for label in again.kept] == ["network"]
    again.send("work_ask", "all")
    again.do("work_remove")
    assert "ring.csv" not in again.picture["html:upload"]


@pytest.mark.parametrize("place", ["", "{", "[]", '{"runs": 1}', "other address"])
def test_a_place_that_does_not_fit_is_ignored(visit, place):
    page = visit(MONKS)
    page.rest()
    again = visit("network=karate&seed=1", place=place_of(page) if place == "other address" else place)
    assert again.session.playing and not again.session.message and not again.session.note


def test_a_lessons_answer_stays_shown(visit):
    page = visit("lesson=roles")
    page.send("lesson_reveal")
    assert reloaded(visit, page, page.session.workspace).explorer.tour.revealed


def test_passing_runs_are_few_and_push_out_no_work(visit, on_disk):
    workspace = on_disk()
    visit(MONKS, workspace=workspace).check()
    for seed in range(MOST_PASSING + 2):
        visit(f"seed={seed}", workspace=workspace).explorer.close()
    workspace.wait_until_written()
    assert len(workspace.labels()) == 1 and len(list(workspace.options.folder.glob("*/*.zip"))) == 1 + MOST_PASSING


def test_clicks_wait_for_the_runs_that_are_coming_and_cancel_takes_them_back(visit):
    page = visit(MONKS)
    page.rest()
    for action in (("restart",), ("step",), ("step",)):
        page.send(*action)
    page.until(lambda: not page.session.task and [chain.moment.moves for chain in page.session.chains] == [2, 2])
    page.send("set", "settings.attempts", "100")
    page.send("select", [0, 1], 1)
    page.send("toggle_edge")
    assert "was not done" in page.picture["text:message"]
    page.send("check")
    page.until(lambda: "Check will follow" in page.picture["text:waiting_actions"])
    page.send("cancel")
    assert not page.session.task and not page.picture["show:waiting_actions"]


def test_a_step_cannot_wait_behind_a_check_nor_a_download_for_other_runs(visit):
    page = visit(MONKS)
    page.send("set", "settings.attempts", "100")
    for action in (("dialog", "export"), ("download", "k"), ("dialog",), ("check",), ("step",)):
        page.send(*action)
    page.until(lambda: "Check and your download will follow" in page.picture["text:waiting_actions"])
    assert "cannot be done during a check" in page.picture["text:waiting_actions"]
    page.do("cancel")
    assert "download was dropped" in page.picture["text:message"] and page.files == []


def test_the_banner_stops_promising_what_another_tab_has_removed(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.check()
    page.until(lambda: "Your work is kept" in page.picture["text:lost"])
    page.session.workspace.discard("all")
    page.session.workspace.wait_until_written()
    page.send()
    assert "may be lost" in page.picture["text:lost"]


def test_a_download_outlasts_a_change_of_network_and_a_report_waits_for_export(visit, monkeypatch):
    page = visit(MONKS)
    for action in (("set", "network", "karate"), ("dialog", "export"), ("download", "k"), ("dialog",)):
        page.send(*action)
    page.until(lambda: len(page.files) == 2)
    gate = held_back(monkeypatch)
    page.send("check")
    page.send("dialog", "export")
    gate.set()
    page.until(lambda: not page.session.task)
    assert page.picture["data:dialog"] == "export"
    page.send("dialog")
    assert page.picture["data:dialog"] == "report"
