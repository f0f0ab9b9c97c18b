"""What stays and what goes when the run under the page changes."""

import base64

import numpy as np
import pytest

import scf_explorer as scf
from sampler.chain.chain import Chain
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session import named_networks
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.setup.address import OWN, Setup


@pytest.mark.parametrize("chains", [1, 10])
def test_both_sides_go_on_from_a_finished_saved_run(visit, chains):
    page = visit("", first=request_for_run(scf.fit("sampson", seed=1, sweeps=50, chains=chains)))
    page.send("play")
    page.until(lambda: all(run.snapshots[0].sweeps > 100 for run in page.runs))


@pytest.mark.parametrize("used", ["simple", "thorough"])
def test_a_saved_run_restarts_with_its_strategy(visit, used):
    saved = scf.fit("sampson", seed=1, sweeps=5, chains=1, strategy=used)
    page = visit("", first=request_for_run(saved))
    page.send("restart")
    page.until(lambda: not page.session.task and page.session.painting)
    assert page.picture["value:settings.strategy"] == "auto"
    assert page.runs[1].settings.attempts == saved.settings.attempts
    assert [run.settings.strategy for run in page.runs] == [used, used]


def test_a_verdict_goes_once_the_chains_move_and_a_node_dragged_during_the_check_stays(visit):
    page = visit("network=sampson&seed=1&sweeps=60&chains=12")
    page.finish()
    page.send("check")
    page.send("drag", 0, 0.25, 0.5)
    page.until(lambda: page.picture["text:right.verdict"])
    assert (page.picture["text:right.verdict"], len(page.runs[1].snapshots)) == ("Not converged", 8)
    assert page.session.stage.positions[0].tolist() == [0.25, 0.5]
    page.send("step")
    page.rest()
    assert page.picture["text:right.verdict"] == page.picture["html:report"] == ""


def test_a_failure_can_be_dismissed_and_does_not_outlive_its_run(visit, monkeypatch):
    page = visit("seed=1")
    for leave in ("dismiss", "restart"):
        with monkeypatch.context() as patch:
            patch.setattr(Chain, "advance", lambda chain, moves: 1 / 0)
            page.send("restart")
            page.until(lambda: not page.session.task)
            page.session.playing = True
            page.until(lambda: page.session.message)
        page.send(leave)
        page.until(lambda: not page.session.task)
        assert page.picture["text:message"] == ""


def test_an_address_that_cannot_be_run_keeps_its_network_and_seed(visit):
    page = visit("network=karate&clusters=50&seed=7")
    assert "34 nodes" in page.picture["text:message"]
    assert [(run.network.name, run.settings.seed, run.settings.clusters) for run in page.runs] == [
        ("karate", 7, None)
    ] * 2


def test_reading_options_in_the_address_of_ones_own_network_are_refused(visit):
    page = visit("network=own&cutoff=3", first=Request(Setup(OWN), load_bundled("karate")))
    assert "read already" in page.picture["text:message"] and "cutoff" not in page.picture["data:address"]


def test_an_upload_with_a_gap_is_refused(visit):
    page, chunk = visit("seed=1&sweeps=1"), base64.b64encode(b"a,b\nb,c\n").decode()
    page.send("upload", "network", "ties.csv", 0, chunk, False)
    page.send("upload", "network", "ties.csv", 5000, chunk, True)
    assert "did not arrive" in page.picture["html:upload"]


def test_a_paused_page_shows_its_own_estimate(visit):
    page = visit("network=karate&seed=1")
    page.send("set", "speed", "80")
    page.until(lambda: page.runs[0].sweeps > 50)
    page.rest()
    for run in page.runs:
        same = scf.fit("karate", model=run.settings.model, seed=1, chains=1, sweeps=run.sweeps, strategy="simple")
        assert np.array_equal(run.posterior.estimate, same.posterior.estimate)


def test_the_side_whose_settings_did_not_change_goes_on_with_its_check(visit):
    page = visit("network=sampson&seed=1&sweeps=40&chains=2")
    page.check()
    chain, right, verdict = page.session.chains[1], page.runs[1], page.picture["text:right.verdict"]
    page.send("set", "target", "left")
    page.do("set", "settings.clusters", "2")
    assert [run.settings.clusters for run in page.runs] == [2, None] and page.runs[0].sweeps == 0
    assert page.session.chains[1] is chain and np.array_equal(page.runs[1].view.colours, right.view.colours)
    assert (page.picture["text:left.verdict"], page.picture["text:right.verdict"]) == ("", verdict)
    assert "has changed since" in page.picture["html:report"] and "sides compared" not in page.picture["html:report"]


def test_a_setting_that_is_given_its_own_value_restarts_nothing(visit):
    page = visit("network=sampson&seed=1")
    chains = list(page.session.chains)
    page.do("set", "settings.alpha", "1")
    assert page.session.chains == chains


def test_undo_takes_back_an_edit_and_no_drag(visit):
    page = visit("network=sampson&seed=1&sweeps=20")
    page.finish()
    edges = len(page.runs[0].network.sources)
    page.send("select", [0, 17], 1)
    page.do("toggle_edge")
    page.send("drag", 3, 0.25, 0.5)
    page.do("undo")
    assert len(page.runs[0].network.sources) == edges and page.session.stage.positions[3].tolist() == [0.25, 0.5]
    assert [label.kind for label in page.kept] == ["layout"]


def test_checking_again_goes_on_to_twice_the_length_with_a_total(visit, monkeypatch):
    told, report = [], BackgroundTask.report
    monkeypatch.setattr(BackgroundTask, "report", lambda task, *news: told.append(news) or report(task, *news))
    page = visit("network=sampson&seed=1&sweeps=30&chains=2")
    page.check()
    assert page.picture["text:right.verdict"] == "Not converged" and "from 30 sweeps" in page.picture["html:report"]
    page.do("check")
    fitted = scf.fit("sampson", seed=1, sweeps=60, chains=2, strategy="simple")
    assert [chain.random_state for chain in page.runs[1].snapshots] == [one.random_state for one in fitted.snapshots]
    assert ("Checking the SCF with 2 chains: 60 of 60 sweeps each", 1.0) in told


def test_a_side_that_has_converged_is_not_run_longer(visit):
    page = visit("network=2x2&clusters=1&seed=1&sweeps=2000&chains=2")
    page.check()
    assert page.picture["text:right.verdict"] == "Converged"
    page.do("check")
    assert (page.picture["text:right.verdict"], page.runs[1].sweeps) == ("Converged", 2000)


def test_too_many_clusters_for_the_nodes_are_refused_before_the_network_is_made(visit, monkeypatch):
    page = visit("network=planted&planted.nodes=200&clusters=200&sweeps=1&seed=1&strategy=simple")
    monkeypatch.setattr(named_networks, "planted_network", lambda planted: 1 / 0)
    page.do("set", "planted.nodes", "100000")
    assert "memory for 100 clusters, not 200" in page.picture["text:message"]


@pytest.mark.parametrize("part", ["session.tick", "tour.tick", "lesson_card.picture", "keeper.tick", "export.tick"])
def test_a_fault_in_any_part_of_a_frame_is_shown_and_logged_once_and_the_page_lives(visit, monkeypatch, caplog, part):
    page = visit("seed=1")
    holder, method = part.split(".")
    with monkeypatch.context() as patch:
        patch.setattr(getattr(page.explorer, holder), method, lambda: 1 / 0)
        for _ in range(3):
            page.send("play")
        assert "ZeroDivisionError" in page.picture["text:message"] and page.picture["text:play"] == "Play"
    assert len(caplog.records) == 1
    page.send("dismiss")
    assert page.picture["text:message"] == ""


def test_a_name_in_the_address_that_means_nothing_gets_a_message(visit):
    page = visit("network=karate&clustres=2&left.colour=red&utm_source=mail&undirected&sweeps=1")
    expected = "In the address, 'clustres' means nothing (did you mean 'clusters'?); 'left.colour' means nothing"
    assert page.picture["text:message"].startswith(expected) and page.picture["text:message"].count("nothing") == 2


def test_a_warm_up_that_leaves_nothing_is_pointed_out_until_it_is_mended(visit):
    page = visit("sweeps=10&right.warmup=50")
    assert "A warm-up of 50 sweeps leaves nothing" in page.picture["text:warmup"]
    page.do("set", "settings.sweeps", "100")
    assert page.picture["text:warmup"] == ""
