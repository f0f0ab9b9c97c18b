"""What passes from the page, and from one file to the next; and uploads that fail."""

import base64
import threading

import pytest

from scf_explorer.page.features import transfer, upload

ONE_WAY = b"source,target\na,b\nb,c\nc,a\nc,d"
CHUNK = base64.b64encode(b"a,b\nb,c\n").decode()


def opened(page, name="ties.csv", content=ONE_WAY):
    page.upload(name, content)
    page.run_upload()
    return page


def test_the_model_and_the_direction_that_were_chosen_before_a_file_stay(visit):
    page = visit("seed=4")
    page.do("set", "right.model", "disassortative")
    page.do("set", "settings.alpha", "2")
    page.send("set", "reading.directed", "true")
    opened(page)
    assert [(run.settings.model, run.settings.alpha, run.settings.seed) for run in page.runs] == [
        ("sbm", 2, 4),
        ("disassortative", 2, 4),
    ]
    assert page.runs[0].network.directed and "Undo Directed: yes" in page.picture["html:upload"]
    assert page.picture["text:note"] == "Your settings stay (Size prior α: 2; Model: disassortative on the right)."


def test_a_setting_that_the_file_does_not_allow_is_dropped_with_its_reason(visit):
    page = opened(visit("network=karate&clusters=9&seed=1"))
    assert [run.settings.clusters for run in page.runs] == [None, None]
    assert (
        page.picture["text:note"] == "“Clusters: 9” is dropped, since clusters (9) is more than the network's 4 nodes."
    )


def test_an_experiments_settings_are_not_the_visitors(visit):
    page = visit("seed=1")
    page.do("set", "experiment", "1")
    assert opened(page).runs[0].settings.clusters is None and not page.picture["show:note"]


def test_a_correction_stays_with_its_file_and_the_next_file_is_told(visit):
    page, weighted = visit("seed=1"), b"source,target,weight\na,b,1\nb,c,5\nc,a,7"
    page.send("set", "reading.cutoff", "2")
    page.send("set", "reading.directed", "true")
    for name, edges in (("first.csv", 2), ("first.csv", 2), ("second.csv", 3)):
        network = opened(page, name, weighted).runs[0].network
        assert (len(network.sources), network.directed) == (edges, True)
    assert "could misread this one (Cut-off: 2)" in page.picture["html:upload"]


@pytest.mark.parametrize(
    ("failure", "told"),
    [(("upload_too_large",), "50 MB at most"), (("set", "reading.cutoff", "high"), "“Cut-off” must be a number")],
)
def test_a_failure_ends_the_reading_that_was_under_way(visit, monkeypatch, failure, told):
    page, began, ended = visit("seed=1&sweeps=1"), threading.Event(), threading.Event()

    def endless(*arguments):
        began.set()
        try:
            while not ended.wait(0.01):
                arguments[-1]("Reading")
        finally:
            ended.set()

    monkeypatch.setattr(upload, "_found_in", endless)
    page.send("upload", "network", "ties.csv", 0, CHUNK, True)
    page.until(began.is_set)
    page.send(*failure)
    page.until(ended.is_set)
    assert told in page.picture["html:upload"] and "Reading" not in page.picture["html:upload"]


def test_the_rest_of_a_refused_file_is_ignored_and_the_browser_is_told_to_stop(visit, monkeypatch):
    monkeypatch.setattr(transfer, "UPLOAD_LIMIT", 10)
    page = visit("seed=1&sweeps=1")
    for offset in (0, 8, 16, 24):
        page.send("upload", "network", "ties.csv", offset, CHUNK, offset == 24)
    assert "MB at most" in page.picture["html:upload"] and page.picture["data:failures"] == 1
    assert opened(page, content=b"x,y\ny,z").runs[0].network.name == "ties.csv"
