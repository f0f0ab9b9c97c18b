"""A closer look: which views the server draws, and that they are what an export holds."""

import base64
import html
import json
import re

import numpy as np
import pytest

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import paired
from scf_explorer.fitting.trace import Tracer
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.session import recent_estimate
from scf_explorer.page.session.composing import Composer
from scf_explorer.page.session.placing import Placing
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.views.register import LOWER_VIEWS, MAIN_VIEWS
from scf_explorer.screen.views.side import Side
from scf_explorer.storage.opening import OWN_MACHINE
from scf_explorer.storage.saving import open_run
from tests.figures.helpers import many_clusters, short_run
from tests.page.driver import eventually

PLANTED = (
    "network=planted&planted.nodes=240&planted.groups=6&planted.inside=12&planted.outside=1&seed=1&sweeps=20&attempts=1"
)


def unpacked(text):
    kind, content = text.split(":")
    return np.frombuffer(base64.b64decode(content), kind.lower())


def choose(page, **choices):
    for name, value in choices.items():
        page.send("set", name, value)
    page.rest()
    assert page.picture["text:message"] == ""


@pytest.fixture
def page(visit):
    opened = visit(PLANTED)
    opened.finish()
    choose(opened, showing="estimate")
    return opened


def test_a_small_network_opens_plain_and_a_large_one_with_its_table(visit, page):
    small = visit("network=karate&seed=1&sweeps=5")
    assert not small.picture["data:view"]["closer"] and small.picture["data:left.table"] is None
    assert page.picture["data:view"]["below"] == "clusters"
    assert [row["size"] for row in page.picture["data:right.table"]] == page.runs[1].clusters["size"].tolist()
    choose(page, picture="flow", level="2")
    page.do("set", "network", "karate")
    assert page.picture["data:view"] == small.picture["data:view"]


@pytest.mark.parametrize("query", [PLANTED, "network=2x2&seed=1&sweeps=1&clusters=1"], ids=["large", "one cluster"])
def test_every_view_can_be_drawn_of_a_state_and_of_a_level(visit, query):
    page = visit(query)
    choose(page, closer="true", by_cluster="true", level="2", against="planted group")
    for showing in ("state", "estimate"):
        for picture, below in zip(MAIN_VIEWS, [*LOWER_VIEWS] * 2, strict=False):
            choose(page, picture=picture, below=below, showing=showing)
            assert page.picture["data:view"]["picture"] == picture


def test_a_level_is_on_screen_in_its_downloads_and_in_their_lines_but_not_in_the_saved_run(page):
    whole = page.runs
    choose(page, level="3", by_cluster="true")
    for side, run in zip(("left", "right"), paired(page.runs, with_discs=True), strict=True):
        assert np.array_equal(unpacked(page.picture[f"data:{side}.clusters"]), run.at_level(3).level.labels)
        assert unpacked(page.picture[f"data:{side}.places"]) == pytest.approx(
            Arrangement(run).positions.T.ravel(), abs=1e-6
        )
        assert page.picture[f"data:{side}.colours"] == Arrangement(run).cluster_colours.tolist()
    page.send("dialog", "export")
    page.until(lambda: page.picture["text:shell"])
    assert "--level 3 --layout clusters" in page.picture["text:shell"]
    for key in ("crosstab", "run"):
        page.send("download", key)
    page.until(lambda: len(page.files) == 3)
    counts, _, saved = (base64.b64decode(file["data"]) for file in page.files)
    assert counts.decode().splitlines()[0] == "cluster,0,1,2"
    reopened = Arrangement(open_run(saved, "run", OWN_MACHINE))
    assert np.array_equal(reopened.colours, Arrangement(whole[1]).colours)
    assert np.array_equal(reopened.positions, page.session.stage.positions)


@pytest.mark.parametrize("picture", MAIN_VIEWS)
def test_after_a_pause_nothing_is_left_from_while_it_ran(visit, picture):
    page = visit("network=lesmis&seed=1")
    choose(page, closer="true", picture=picture, below="counts", showing="estimate", speed="100")
    page.send("play")
    page.until(lambda: page.runs[1].sweeps > 300)
    page.rest()
    painting = page.session.painting
    arrangements = [Arrangement(run.with_chains(run.snapshots)) for run in painting.runs]
    tracers = [Tracer(run.model) for run in painting.runs]
    sides = [Side(name, shown, arrangements, tracers, True) for name, shown in zip(SIDES, arrangements, strict=True)]
    composer = Composer([Placing(), Placing()])
    fresh = composer.picture(painting.look, page.session.stage.positions, sides, painting.moments, [None, None])
    assert [key for key, value in fresh.items() if page.picture[key] != json.loads(value)] == []


def test_a_slow_estimate_is_found_aside_and_then_taken_up(monkeypatch):
    monkeypatch.setattr(recent_estimate, "_QUICK_SECONDS", 0.0)
    roles, communities = (short_run("2x2", model=model, clusters=2, sweeps=2000) for model in ("sbm", "scf"))
    recent = recent_estimate.RecentEstimate(Account())
    recent.applied_to(roles, 0.0)
    assert recent.applied_to(communities, 1e-9).communities == roles.communities != communities.communities
    eventually(lambda: recent.applied_to(communities, 1e-9).communities == communities.communities)


def test_nodes_stay_in_their_seats_while_the_chain_runs():
    run, placing = many_clusters().seen(layout="clusters"), Placing()
    run = run.seen(homes=placing.homes(run, None))
    first = placing.placed(Arrangement(run), running=True)
    assert placing.placed(Arrangement(run), running=True) is first
    assert placing.placed(Arrangement(run), running=False) is not first
    assert len(placing.placed(Arrangement(run.at_level(23)), running=True).sizes) == 23


def test_the_counts_and_the_report_name_every_node_that_differs_and_tell_the_sides_apart(visit):
    page = visit("network=lesmis&seed=1&sweeps=100&chains=2&left.model=scf&left.clusters=2")
    page.check()
    choose(page, closer="true", below="counts")
    differing = page.runs[0].compare(page.runs[1]).differing
    assert len(differing) > 12 and all(html.escape(name) in page.picture["html:report"] for name in differing)
    assert len(page.picture["html:counts"].partition("Placed otherwise:")[2].split(", ")) == len(differing)
    headings = re.findall("<h2>(.*?)</h2>", page.picture["html:report"])
    assert headings == ["SCF with 2 clusters", "SCF with any number of clusters"]
    for side, part in zip(("left", "right"), page.picture["html:report"].split("<h2>")[1:], strict=True):
        for ink, cluster in re.findall(r'background: (#\w+)"></i> (\d+)', part):
            assert page.picture[f"data:{side}.inks"][int(cluster)] == ink
