"""Nothing that took effort is lost: by a reload, a restart of the server, or going elsewhere on the page."""

import json
import shutil
import threading
from functools import partial

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.features import keeper
from scf_explorer.page.session import session
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.setup.address import OWN, Setup
from tests.page.driver import eventually
from tests.page.kept_work import (
    MONKS,
    RING,
    checked,
    compared,
    details,
    edited,
    held_back,
    open_file,
    opened,
    saved_run,
)
from tests.page.test_chosen_settings import HUBS

SERVED = Request(Setup(OWN), load_bundled("karate"))


def on_screen(page):
    page.rest()
    chains = [
        [(chain.sweeps, chain.labels.tolist(), chain.random_state) for chain in run.snapshots] for run in page.runs
    ]
    names = ("text:left.verdict", "text:right.verdict", "html:report", "data:positions", "value:showing")
    names += ("text:left.result", "text:right.result", "html:comparison.table", "text:about")
    return chains, [run.view.colours.tolist() for run in page.runs], {name: page.picture[name] for name in names}


@pytest.mark.parametrize("work", [checked, edited, opened, compared])
def test_work_is_as_it_was_after_a_restart_of_the_server(visit, on_disk, monkeypatch, work):
    page = visit(MONKS, workspace=on_disk())
    work(page, monkeypatch)
    before = on_screen(page)
    again = visit(page.address, workspace=on_disk())
    assert not again.session.playing and again.picture["text:message"] == ""
    assert on_screen(again) == before
    assert again.address == page.address and again.kept == page.kept


@pytest.mark.parametrize("work", [checked, edited, opened, compared])
def test_work_is_there_for_whoever_goes_to_another_network_and_comes_back(visit, monkeypatch, work):
    page = visit(MONKS)
    work(page, monkeypatch)
    before, network = on_screen(page), page.picture["value:network"]
    page.do("set", "network", "karate")
    assert page.picture["text:right.verdict"] == "" and "&work=" not in page.address
    page.do("set", "network", network)
    assert on_screen(page) == before and "earlier work is back" in page.picture["text:note"]


def test_an_experiment_comes_back_until_it_is_started_afresh_and_even_then_is_kept(visit):
    page = visit("network=sampson&seed=1")
    page.do("start_from", "one")
    before = on_screen(page)
    for experiment in ("0", "2"):
        page.do("set", "experiment", experiment)
    assert on_screen(page) == before
    page.do("press_note")
    assert page.session.playing and not page.runs[0].steered and "is kept under" in page.picture["text:note"]
    for experiment in ("0", "2"):
        page.do("set", "experiment", experiment)
    assert not page.runs[0].steered and not page.picture["show:note"]
    page.do("work_open", page.kept[0].name)
    assert on_screen(page)[0] == before[0]


@pytest.mark.parametrize("action", [("press_note",), ("set", "experiment", "1"), ("set", "lesson", "roles")])
def test_a_check_does_not_move_or_change_its_view_while_the_next_run_is_made(visit, monkeypatch, action):
    page = visit(MONKS)
    page.check()
    before, name = on_screen(page), page.kept[0].name
    for network in ("karate", "sampson"):
        page.do("set", "network", network)
    gate = threading.Event()
    monkeypatch.setattr(session, "compile_once", gate.wait)
    page.send(*action)
    page.send("set", "speed", "100")
    assert page.session.task and page.session.pace.rate == 0
    gate.set()
    page.until(lambda: not page.session.task)
    page.do("work_open", name)
    assert on_screen(page) == before


@pytest.mark.parametrize("action", [("restart",), ("set", "settings.alpha", "2"), ("set", "left.model", "scf")])
def test_a_change_that_replaces_a_checked_run_says_where_it_is_and_can_bring_it_back(visit, action):
    page = visit(MONKS)
    page.check()
    before = on_screen(page)
    page.do(*action)
    assert page.picture["text:left.verdict"] == "" and page.picture["text:note.button"] == "Bring it back"
    page.do("press_note")
    assert on_screen(page) == before


def test_a_run_that_its_seed_repeats_is_not_kept_unless_it_is_long_and_on_ones_own_network(visit, on_disk, monkeypatch):
    monkeypatch.setattr(keeper, "_LONG_SECONDS", 0.0)
    page = visit(MONKS, workspace=on_disk())
    page.finish()
    assert on_disk().labels() == [] and not page.picture["show:work"]
    open_file(page, "ring.csv", RING)
    page.finish()
    assert [label.detail.partition(":")[0] for label in page.kept] == ["run", "4 nodes, 4 edges"]


def test_an_upload_comes_back_with_its_suited_settings_which_are_still_only_lent(visit, on_disk):
    page = visit("seed=1", workspace=on_disk())
    open_file(page, "hubs.csv", HUBS)
    again = visit(page.address, workspace=on_disk())
    assert again.runs[0].network.same_ties(page.runs[0].network) and again.address == page.address
    assert again.session.stage.source == page.session.stage.source
    again.do("set", "network", "karate")
    assert again.address == "network=karate&seed=1"


def test_every_upload_is_in_the_menu(visit):
    page = visit("seed=1&sweeps=1", first=SERVED)
    open_file(page, "ring.csv", RING)
    ring = page.session.setup.file
    open_file(page, "ring.csv", RING + b"\nvole,urchin")
    assert all(text in page.picture["html:networks"] for text in (">ring.csv<", ">ring.csv (2)<"))
    for file, nodes in ((ring, 4), (SERVED.network.digest, 34)):
        assert f'value="own:{file}"' in page.picture["html:networks"]
        page.do("set", "network", f"own:{file}")
        assert (page.runs[0].network.node_count, page.picture["value:network"]) == (nodes, OWN)


def test_an_upload_is_never_taken_for_the_served_file(visit, on_disk):
    page = visit("seed=1", first=SERVED, workspace=on_disk())
    open_file(page, "ring.csv", RING)
    assert visit(page.address, first=SERVED, workspace=on_disk()).runs[0].network.name == "ring.csv"
    bare = visit("network=own", first=SERVED, workspace=on_disk())
    assert bare.runs[0].network.name == "karate" and "server was started on" in bare.picture["text:note"]
    assert visit("network=own", workspace=on_disk()).runs[0].network.name == "ring.csv"


@pytest.mark.parametrize("first", [None, SERVED])
def test_a_link_to_an_upload_gives_another_visitor_a_message_and_nothing_else(visit, on_disk, first):
    page = visit("seed=1&sweeps=5&chains=2", first=first, workspace=on_disk())
    open_file(page, "ring.csv", RING)
    page.check()
    other = visit(page.address, first=first, workspace=on_disk("b" * 32))
    assert "open its file to see it" in other.picture["text:message"]
    for label in page.kept:
        other.do("work_open", label.name)
    other.do("set", "network", f"own:{page.session.setup.file}")
    assert not any(word in json.dumps(other.picture) for word in ("zebra", "ring.csv"))


def test_a_link_to_checked_work_gives_another_visitor_the_experiment(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.check()
    other = visit(page.address, workspace=on_disk("b" * 32))
    assert "not kept for this browser" in other.picture["text:note"] and other.picture["text:message"] == ""
    assert other.session.setup == page.session.setup and len(other.runs[0].snapshots) == 1


def test_an_address_that_was_changed_by_hand_wins_over_its_work(visit):
    page = visit(MONKS)
    page.check()
    again = visit(page.address + "&clusters=2", workspace=page.session.workspace)
    assert again.runs[0].settings.clusters == 2 and len(again.kept) == 1


def test_a_reload_gets_the_latest_of_a_running_chain_and_the_old_tab_leaves_no_copy(visit):
    page = visit("network=sampson&seed=1")
    page.do("start_from", "one")
    page.send("set", "speed", "100")
    page.send("play")
    page.until(lambda: page.runs[0].sweeps > 200)
    seen = page.runs[0].sweeps
    again = visit(page.address, workspace=page.session.workspace)
    page.explorer.close()
    assert again.runs[0].sweeps >= seen and len(again.kept) == 1


def test_two_tabs_on_one_piece_of_work_do_not_overwrite_each_other(visit):
    page = visit(MONKS)
    page.check()
    twin = visit(page.address, workspace=page.session.workspace)
    page.send()
    assert page.address == twin.address and len(page.kept) == 1
    page.send("step")
    mine, theirs = on_screen(page), on_screen(twin)
    assert mine[0] != theirs[0]
    for tab, expected in ((page, mine), (twin, theirs)):
        assert on_screen(visit(tab.address, workspace=page.session.workspace))[0] == expected[0]


def test_a_second_comparison_does_not_replace_the_first(visit, monkeypatch):
    page = visit(MONKS)
    compared(page, monkeypatch)
    page.do("set", "settings.alpha", "2")
    compared(page, monkeypatch)
    alphas = []
    for label in page.kept:
        page.do("work_open", label.name)
        alphas.append(page.explorer.comparer.shown.choice.settings.alpha)
    assert alphas == [2, 1]


def test_a_served_run_is_kept_only_once_it_has_changed_and_can_always_be_come_back_to(visit):
    page = visit("", first=request_for_run(scf.fit("sampson", seed=1, sweeps=30, chains=2)))
    before = on_screen(page)
    for network in ("karate", OWN):
        page.do("set", "network", network)
    assert on_screen(page) == before and page.kept == []
    page.send("step")
    page.rest()
    assert len(page.kept) == 1


def test_work_that_is_damaged_on_disk_gets_a_message_and_its_experiment(visit, on_disk, tmp_path):
    page = visit(MONKS, workspace=on_disk())
    page.check()
    workspace = on_disk()
    (file,) = tmp_path.glob("kept/*/work-*")
    file.write_bytes(file.read_bytes()[:1000])
    again = visit(page.address, workspace=workspace)
    assert "damaged" in again.picture["text:message"] and again.session.setup == page.session.setup


def test_the_banner_promises_only_what_is_so(visit, on_disk, tmp_path):
    assert "may be gone" in visit(MONKS).picture["text:lost"]
    page = visit(MONKS, workspace=on_disk())
    assert "sampling may be lost" in page.picture["text:lost"]
    page.rest()
    page.until(lambda: "Your work is kept" in page.picture["text:lost"])
    shutil.rmtree(tmp_path / "kept")
    (tmp_path / "kept").write_text("in the way")
    page.session.playing = True
    page.check()
    page.until(lambda: page.picture["text:message"] and "may be gone" in page.picture["text:lost"])
    assert "cannot write to its disk" in page.picture["text:message"] and str(tmp_path) not in str(page.picture)
    before = on_screen(page)
    for network in ("karate", "sampson"):
        page.do("set", "network", network)
    assert on_screen(page) == before


def test_two_saved_runs_of_one_model_fill_the_two_sides(visit):
    page = visit("seed=7")
    for seed in (1, 2):
        open_file(page, "run.scf", saved_run(seed))
    assert [(run.settings.model, run.settings.seed, run.sweeps) for run in page.runs] == [
        ("scf", 2, 30),
        ("scf", 1, 30),
    ]
    open_file(page, "run.scf", saved_run(3, "sbm"))
    assert [run.settings.seed for run in page.runs] == [3, 1]
    page.do("work_open", [label.name for label in page.kept if label.kind == "work"][1])
    assert [run.settings.seed for run in page.runs] == [2, 1]


def toggle(page):
    page.send("select", [0, 17], 1)
    page.do("toggle_edge")


def test_undo_takes_back_edits_and_never_a_check(visit):
    page = visit(MONKS)
    for start in ("one", "random"):
        page.do("start_from", start)
    page.check()
    page.do("undo")
    assert details(page) == ["checked", "edited"]
    page.do("undo")
    assert details(page) == ["checked"] and "&work=" not in page.address


def test_undo_never_takes_a_comparison(visit, monkeypatch):
    page = visit(MONKS)
    page.check()
    compared(page, monkeypatch)
    toggle(page)
    compared(page, monkeypatch)
    page.do("undo")
    assert details(page) == ["checked", "checked, compared", "edited, compared"]


@pytest.mark.parametrize("action", [("restart",), ("set", "settings.alpha", "2"), ("set", "left.alpha", "2")])
def test_a_long_run_stays_kept_when_it_is_replaced(visit, monkeypatch, action):
    page = visit("seed=1&sweeps=20")
    open_file(page, "ring.csv", RING)
    page.finish()
    monkeypatch.setattr(keeper, "_LONG_SECONDS", 0.0)
    before = on_screen(page)
    monkeypatch.setattr(keeper, "_LONG_SECONDS", np.inf)
    page.do(*action)
    page.do("press_note")
    assert on_screen(page) == before


def test_a_run_with_a_move_of_the_visitors_choice_is_kept(visit):
    page = visit(MONKS)
    page.send("step", "gibbs")
    page.rest()
    assert details(page) == ["edited"]


@pytest.mark.parametrize("seed", range(4))
def test_no_series_of_actions_loses_a_check_or_a_comparison(visit, monkeypatch, seed):
    page, rng = visit(MONKS), np.random.default_rng(seed)
    actions = [("undo",), ("undo",), ("restart",), ("start_from", "one"), ("set", "left.alpha", "2"), ("press_note",)]
    deeds = [*(partial(page.do, *action) for action in actions), partial(toggle, page), page.check]
    deeds.append(partial(compared, page, monkeypatch))
    earned = set()
    for place in rng.integers(len(deeds), size=25):
        deeds[place]()
        held = {(one.name, word) for one in page.kept for word in ("checked", "compared") if word in one.detail}
        assert earned <= held
        earned = held
    assert earned


@pytest.mark.parametrize("action", ["check", "compare"])
def test_a_result_that_a_hidden_tab_never_asked_for_is_kept(visit, monkeypatch, action):
    page, gate = visit(MONKS), held_back(monkeypatch)
    page.finish()
    page.send(action)
    gate.set()
    eventually((page.session.task or page.explorer.comparer.task).done)
    page.explorer.close()
    assert details(page) == [{"check": "checked", "compare": "compared"}[action]]


def test_playing_on_leaves_the_check_kept_and_says_what_each_entry_holds(visit):
    page = visit(MONKS)
    page.check()
    before, name = on_screen(page), page.kept[0].name
    page.do("set", "left.clusters", "3")
    page.rest()
    sweeps = page.runs[1].sweeps
    assert page.kept[0].detail == f"right side checked: SBM and SCF, K = 3 and auto, 0 and {sweeps:,} sweeps, seed 1"
    page.do("work_open", name)
    page.send("step")
    page.rest()
    assert details(page) == ["checked", "continued", "right side checked"]
    page.do("work_open", name)
    assert on_screen(page) == before


def test_drags_in_two_tabs_go_into_one_layout(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    twin = visit(MONKS, workspace=page.session.workspace)
    for tab, node in ((page, 0), (twin, 1), (page, 2)):
        tab.send("drag", node, 0.1 * node, 0.5)
    positions = visit(MONKS, workspace=on_disk()).session.stage.positions
    assert positions[:3].tolist() == [[0, 0.5], [0.1, 0.5], [0.2, 0.5]]


def test_a_reload_while_an_upload_is_being_opened_offers_it(visit, monkeypatch):
    page, gate = visit(MONKS), threading.Event()
    page.upload("ring.csv", RING + b"\nvole,vole")
    monkeypatch.setattr(session, "compile_once", gate.wait)
    page.send("upload_run")
    page.explorer.close()
    gate.set()
    again = visit(page.address, workspace=page.session.workspace)
    assert again.picture["text:note"].startswith("ring.csv (4 nodes, 4 edges) is kept")
    again.do("press_note")
    assert again.runs[0].network.name == "ring.csv"


@pytest.mark.parametrize("pause", ["check", "play"])
def test_another_network_runs_unless_the_visitor_has_paused(visit, pause):
    page = visit("network=sampson&seed=1&chains=2")
    page.do(pause)
    assert not page.session.playing
    page.do("set", "network", "karate")
    assert page.session.playing == (pause == "check")
