import threading

import numpy as np
import pytest

import scf_explorer as scf
from sampler.chain.chain import Chain
from sampler.moves.register import MOVE_NAMES
from scf_explorer.page.features.lesson_facts import FACTS, fact
from scf_explorer.page.runtime import pace
from scf_explorer.page.setup.server_options import ServerLimits
from tests.page.driver import eventually


def test_each_side_is_the_first_chain_of_its_seed(visit):
    page = visit("network=karate&clusters=2&seed=5&sweeps=900")
    page.finish()
    for run, model in zip(page.runs, ("sbm", "scf"), strict=True):
        fitted = scf.fit("karate", model=model, clusters=2, seed=5, sweeps=900, chains=1, strategy="simple")
        assert np.array_equal(run.snapshots[0].labels, fitted.snapshots[0].labels)
        assert run.membership.equals(fitted.membership)


def test_step_back_goes_through_moves_that_were_made_at_speed(visit):
    page = visit("network=sampson&seed=2&sweeps=40")
    page.finish()
    for _ in range(3):
        page.send("step_back")
    page.rest()
    run = page.runs[1]
    chain = Chain.start(run.model, "threshold", seed=2)
    chain.advance(40 * chain.plan.sweep_length - 3)
    assert run.snapshots[0].random_state == chain.snapshot().random_state
    assert np.array_equal(run.snapshots[0].labels, chain.state.labels)
    assert "outcome" in page.picture["html:right.move"]


@pytest.mark.parametrize(
    "query",
    [
        "network=sampson&left.model=scf&left.algorithm=published",
        "network=karate&directed=true&degree_corrected=true&model=disassortative&left.algorithm=published",
        "network=2x2&clusters=1",
        "network=sampson&priors=learned&left.model=scf&left.algorithm=published&right.degree_corrected=true",
    ],
)
def test_every_kind_of_move_can_be_explained(visit, query):
    page = visit(f"{query}&seed=1&sweeps=30")
    page.finish()
    for kind in MOVE_NAMES * 3:
        page.send("step", kind)
        page.rest()
        assert page.picture["text:message"] == ""
        assert all("outcome" in page.picture[f"html:{side}.move"] for side in ("left", "right"))
    assert all(run.steered for run in page.runs)


def test_among_many_clusters_a_node_is_offered_one(visit):
    page = visit("network=planted&planted.nodes=150&min_clusters=110&seed=1&sweeps=1&priors=learned&strategy=simple")
    page.finish()
    page.send("select", [7], 1)
    page.send("step", "gibbs")
    page.rest()
    for side, run in zip(("left", "right"), page.runs, strict=True):
        assert f"Node {run.network.labels[7]} was offered" in page.picture[f"html:{side}.move"]


def test_only_a_side_with_learned_priors_moves_them_and_the_story_has_their_values(visit):
    page = visit("network=sampson&right.priors=learned&seed=1&sweeps=30")
    page.finish()
    kept = 0
    for _ in range(5):
        before = page.runs[1].snapshots[0].numbers
        page.send("step", "priors")
        page.rest()
        for old, new in zip(np.exp(before), np.exp(page.runs[1].snapshots[0].numbers), strict=True):
            assert (f" {old:.3g} → {new:.3g}" in page.picture["html:right.move"]) == (old != new)
            kept += old != new
    assert kept and [run.steered for run in page.runs] == [False, True]


def test_under_learned_priors_the_page_repeats_a_fit_and_can_be_checked_traced_and_edited(visit):
    page = visit("network=sampson&priors=learned&min_clusters=2&seed=1&sweeps=60&chains=2")
    page.send("set", "chart", "trace")
    page.finish()
    page.send("check")
    page.until(lambda: page.picture["text:right.verdict"])
    fitted = scf.fit("sampson", priors="learned", min_clusters=2, seed=1, sweeps=60, chains=2)
    assert page.runs[1].settings == fitted.settings
    for one, two in zip(page.runs[1].snapshots, fitted.snapshots, strict=True):
        assert np.array_equal(one.history, two.history) and np.array_equal(one.numbers, two.numbers)
    assert not [name for name in FACTS if "nan" in fact(f"right.{name}", page.runs).lower().split()]
    page.send("start_from", "one")
    page.until(lambda: "best seen" in page.picture["html:steering"])
    page.send("step", "")
    page.rest()
    assert page.picture["text:message"] == "" and "nan" not in page.picture["html:steering"]
    assert [run.snapshots[0].cluster_count for run in page.runs] == [2, 2]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("min_clusters=21", "min_clusters (21) is more than the network's 20 nodes"),
        ("network=planted&planted.nodes=300&min_clusters=201", "up to 200 clusters"),
        ("edge_prior=1,2&priors=learned", "edge_prior cannot be given"),
        ("attempts=101", "up to 100 attempts"),
        ("algorithm=published&strategy=thorough", "strategy cannot be thorough"),
    ],
)
def test_settings_that_do_not_go_together_are_named(visit, query, cause):
    assert cause in visit(f"{query}&sweeps=1").picture["text:message"]


def test_an_error_in_a_thread_shows_on_the_page(visit, monkeypatch):
    page = visit("seed=1")
    monkeypatch.setattr(Chain, "advance", lambda chain, moves: 1 / 0)
    page.until(lambda: page.session.message)
    assert "ZeroDivisionError" in page.picture["text:message"]
    assert page.picture["text:play"] == "Play"


def test_a_refused_setting_leaves_the_run_and_puts_the_field_back(visit):
    page = visit("network=sampson&seed=1&sweeps=20")
    page.finish()
    before = page.session.painting.runs
    page.send("set", "settings.clusters", "19")
    page.until(lambda: page.session.message)
    assert "more than the network's 18 nodes" in page.picture["text:message"]
    assert (page.session.painting.runs, page.picture["value:settings.clusters"]) == (before, "")


def test_a_network_past_the_servers_limit_is_refused_before_it_is_made(visit):
    page = visit("network=planted&planted.nodes=100000&sweeps=1", limits=ServerLimits(max_edges=1000))
    assert "up to 1,000 edges" in page.picture["text:message"]
    assert page.runs[0].network.name == "2x2"


def _sampling_threads():
    return [thread for thread in threading.enumerate() if thread.name in ("scf-pool", "scf-task")]


@pytest.mark.parametrize("closed", [True, False], ids=["closed", "hidden"])
def test_a_tab_that_nobody_watches_ends_its_threads(visit, monkeypatch, closed):
    monkeypatch.setattr(pace, "UNWATCHED_SECONDS", 1e9 if closed else 0.3)
    page = visit("seed=1")
    page.send("set", "speed", "100")
    page.until(lambda: page.runs[0].sweeps > 100)
    assert _sampling_threads()
    if closed:
        page.explorer.close()
    eventually(lambda: not _sampling_threads())


def test_a_frame_holds_only_what_changed(visit):
    page = visit("network=karate&seed=1&sweeps=20")
    page.finish()
    assert page.send()["changes"] == {}
    page.send("set", "matrix", "co-clustering")
    sent = set()
    eventually(lambda: "data:left.shades" in sent, lambda: sent.update(page.send()["changes"]))
    assert not [key for key in sent if "graph" in key or "edges" in key]


def test_a_large_network_is_binned_and_thinned_with_a_note(visit):
    page = visit("network=planted&planted.nodes=1000&planted.groups=5&seed=1&sweeps=2")
    assert "4,000 of" in page.picture["html:legend"]
    page.send("set", "picture", "matrix")
    page.rest()
    assert len(page.picture["data:left.shades"]) < 40_000
