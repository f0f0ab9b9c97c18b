import re

import pytest

from sampler.partition import Partition
from scf_explorer.screen.views.move_story import chance_text
from tests.browser.harness import grouped


def scores(page):
    return [float(number) for number in re.findall(r">([-+]?\d+\.\d)<", page.picture["html:steering"])]


def edges(page):
    return len(page.session.stage.network.sources)


def toggle(page, *pair):
    page.send("select", list(pair), 1)
    page.do("toggle_edge")


def test_an_edge_keeps_a_partition_made_by_hand_and_shows_what_it_changed(visit):
    page = visit("network=karate&seed=1&sweeps=200")
    page.finish()
    page.do("start_from", "known:faction")
    labels, before = page.runs[0].snapshots[0].labels, page.runs[0].model
    toggle(page, 16, 26)
    assert edges(page) == 79 and not page.session.playing
    assert all(grouped(run.snapshots[0].labels) == grouped(labels) for run in page.runs)
    old, new = (Partition(model, labels).score().log_sbm for model in (before, page.runs[0].model))
    assert scores(page)[:2] == pytest.approx([new, new - old], abs=0.051) and new < old - 1
    page.do("undo")
    assert edges(page) == 78 and scores(page)[0] == pytest.approx(old, abs=0.051)


@pytest.mark.parametrize("change", [("restart",), ("set", "settings.clusters", "3"), ("set", "left.alpha", "2")])
def test_edges_can_be_undone_after_new_runs_begin(visit, change):
    page = visit("network=karate&seed=1")
    page.do("start_from", "known:faction")
    toggle(page, 16, 26)
    toggle(page, 16, 25)
    page.do(*change)
    sides = page.session.setup.sides
    for left in (80, 79):
        assert edges(page) == left and "Undo" in page.picture["html:steering"]
        page.do("undo")
    assert edges(page) == 78 and not page.picture["show:steering"]
    assert page.session.setup.sides == sides and not page.session.stage.effort.edited_network


def test_another_network_has_nothing_to_undo(visit):
    page = visit("network=karate&seed=1")
    toggle(page, 16, 26)
    page.do("set", "network", "sampson")
    assert not page.picture["show:steering"]


@pytest.mark.parametrize("pause", ["play", "step"])
@pytest.mark.parametrize("experiment", ["0", "2"])
def test_an_experiment_that_is_chosen_while_paused_runs(visit, pause, experiment):
    page = visit("seed=1")
    page.send(pause)
    assert not page.session.playing
    page.do("set", "experiment", experiment)
    assert page.session.playing


def test_going_back_opens_the_address_with_its_lesson_or_its_work(visit):
    page = visit("lesson=hubs&step=2")
    in_lesson = page.address
    page.do("set", "experiment", "2")
    toggle(page, 0, 17)
    edited, count = page.address, edges(page)
    page.do("return", in_lesson)
    assert page.address == in_lesson and page.session.matrix == "densities" and page.session.playing
    page.do("return", edited)
    assert (page.address, edges(page), page.picture["data:returns"]) == (edited, count, 2)
    assert not page.picture["html:lesson"]


@pytest.mark.parametrize(
    ("chance", "is_bound", "text"),
    [
        (1.0, False, "1"),
        (0.999, False, "over 0.99"),
        (0.999, True, "at most 1"),
        (0.234, False, "0.23"),
        (7.3e-12, True, "at most 7.3 × 10⁻¹²"),
        (0.0, False, "0"),
    ],
)
def test_a_chance_in_words(chance, is_bound, text):
    assert chance_text(chance, is_bound) == text


def test_a_move_gives_its_terms_then_its_chance_and_then_its_outcome(visit):
    page = visit("network=karate&seed=1&sweeps=50")
    page.finish()
    told = 0
    for kind in ("split", "merge", "eject", "m3", "threshold") * 3:
        page.send("step", kind)
        page.rest()
        story, record = page.picture["html:right.move"], page.session.painting.moments[1].record
        if record.outcome not in ("stayed", "not possible"):
            told += 1
            assert re.search(rf"constraint.*Chance of acceptance.*>{record.outcome.split()[0]}", story, re.DOTALL)
    assert told >= 10
