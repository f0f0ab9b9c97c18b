"""What stays and what goes when the run under the page changes."""

import base64

import numpy as np
import pytest

import scf_explorer as scf
from sampler.chain.chain import Chain
from scf_explorer.networks.bundled import load_bundled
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


def test_a_download_is_never_made_from_a_later_run(visit):
    page = visit("network=sampson&seed=1&sweeps=20")
    page.finish()
    page.send("dialog", "export")
    page.send("download", "k")
    page.send("dialog")
    page.send("set", "network", "karate")
    page.until(lambda: page.session.painting and page.runs[0].network.name == "karate")
    page.finish()
    page.files.clear()
    page.send("dialog", "export")
    page.until(lambda: page.picture["html:preview"] and not page.explorer.export.busy)
    assert page.files == []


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
        same = scf.fit("karate", model=run.settings.model, seed=1, chains=1, sweeps=run.sweeps)
        assert np.array_equal(run.posterior.estimate, same.posterior.estimate)
