"""What passes from the page, and from one file to the next; and uploads that fail."""

import base64
import html
import re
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


NODES = b"id,group\na,x\nb,x\nc,y\nd,y"


def shown(page):
    return html.unescape(page.picture["html:upload"])


def answer(page, *action):
    page.send(*action)
    page.until(lambda: not page.explorer.upload.busy)


def press(page, label):
    answer(page, "upload_answer", re.search(rf'value="([^"]*)"[^>]*>{label}', shown(page))[1])


def can_run(page):
    return re.search(r'data-do="upload_run" *>', shown(page)) is not None


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("slots", [("network", "network"), ("first", "second")])
def test_a_second_file_is_the_node_table_in_either_order(visit, slots, order):
    page = visit("seed=1&sweeps=1")
    for slot, (name, content) in zip(slots, [("ties.csv", ONE_WAY), ("people.csv", NODES)][::order], strict=True):
        page.upload(name, content, slot)
    page.run_upload()
    assert (page.runs[0].network.name, list(page.runs[0].network.groupings)) == ("ties.csv", ["group"])


def test_a_node_table_can_be_opened_as_the_network_and_one_that_does_not_fit_says_why(visit):
    page = visit("seed=1&sweeps=1")
    page.upload("ties.csv", ONE_WAY, "first")
    page.upload("other.csv", b"p,q\nq,r", "second")
    assert "no column names the network's nodes" in shown(page) and not can_run(page)
    answer(page, "upload_open_nodes")
    assert "other.csv: 3 nodes" in shown(page) and "Node table:" not in shown(page)


def test_a_question_shows_its_rows_and_readings_and_its_answer_can_be_undone(visit):
    page = visit("seed=1&sweeps=1")
    page.upload("contacts.txt", b"20 1 2\n40 2 3\n60 3 1\n80 3 4")
    assert "<td>40</td>" in shown(page) and "Gives 4 nodes and 4 edges" in shown(page) and "--" not in shown(page)
    press(page, "2 and 3")
    assert "4 nodes, 4 edges" in shown(page) and can_run(page)
    press(page, "Source column: 2")
    assert "Undo Source column" not in shown(page)


@pytest.mark.parametrize(
    "weights",
    [
        (0.2, 0.5, 1.5),
        (-0.4, 0.001, 0.03),
        (-3, -2, -1),
        (0.5, 0.5, 0.5),
        (1e17, 2e17, 0.5),
        (1e-30, 1e-20, 0.04),
        (1.2, 2.4, 2),
    ],
)
def test_every_offer_about_weights_can_be_run_and_the_question_outlasts_a_bad_answer(visit, weights):
    page = visit("seed=1&sweeps=1")
    page.upload("ties.csv", "source,target,weight\na,b,{}\nb,c,{}\nc,a,{}".format(*weights).encode())
    assert can_run(page) and "<td>a</td>" in shown(page)
    offers = re.findall(r'<li><button[^>]* value="([^"]*)"', shown(page))
    assert offers
    for fields in offers:
        answer(page, "upload_answer", fields)
        assert can_run(page), fields
    for text in ("1e30", "many"):
        answer(page, "set", "reading.cutoff", text)
        assert 'role="alert"' in shown(page) and 'data-set="reading.cutoff"' in shown(page)
    answer(page, "set", "ignore_weights", "true")
    page.run_upload()
    assert page.runs[0].settings.edge_model == "bernoulli" and len(page.runs[0].network.weights) == 3


@pytest.mark.parametrize(
    ("typed", "taken"), [("0,3", "0.3"), ("10,000", "10000"), ("1 000,5", "1000.5"), ("0,300", "0.3")]
)
def test_a_field_takes_numbers_as_people_write_them(visit, typed, taken):
    page = visit("seed=1&sweeps=1")
    page.do("set", "reading.scale", typed)
    assert page.picture["value:reading.scale"] == taken


def test_ignoring_the_weights_ends_with_the_question(visit):
    page = visit("seed=1&sweeps=1")
    page.upload("ties.csv", b"source,target,weight,n\na,b,0.5,7\nb,c,1.5,9")
    answer(page, "set", "ignore_weights", "true")
    answer(page, "set", "reading.weight_column", "n")
    page.run_upload()
    assert page.runs[0].settings.edge_model != "bernoulli"


def test_a_node_table_joins_a_corrected_network_and_replaces_itself_when_mended(visit):
    page = visit("seed=1&sweeps=1")
    page.upload("ties.txt", b"a/b\nb/c\nc/d")
    answer(page, "set", "reading.separator", "/")
    page.upload("people.csv", NODES)
    assert "ties.txt: 4 nodes" in shown(page) and "Known groupings: group" in shown(page)
    page.upload("people.csv", b"id,group\np,x\nq,y")
    assert "no column names the network's nodes" in shown(page)


def test_a_fault_in_the_second_of_two_files_is_its_own(visit):
    page = visit("seed=1&sweeps=1")
    page.upload("people.csv", NODES, "first")
    page.upload("ties.csv", b"source,target,weight\na,b,1\nb,c,heavy\nc,d,2", "second")
    assert "the weight 'heavy' is not a number" in shown(page)


def test_a_file_that_is_still_being_placed_outlasts_a_change_of_options(visit, monkeypatch):
    page, may_go, place = visit("seed=1&sweeps=1"), threading.Event(), upload.placed
    monkeypatch.setattr(upload, "placed", lambda *arguments: may_go.wait() and place(*arguments))
    page.upload("ties.csv", ONE_WAY)
    page.send("upload", "network", "other.csv", 0, CHUNK, True)
    page.send("set", "reading.directed", "true")
    may_go.set()
    page.until(lambda: not page.explorer.upload.busy)
    assert "other.csv: 3 nodes, 2 edges, directed" in shown(page)


def test_run_that_is_pressed_while_a_file_is_read_runs_that_file(visit):
    page = visit("sweeps=1")
    page.upload("first.csv", b"a,b\nb,c\nc,a\n")
    page.explorer.upload.receive("network", "second.csv", 0, base64.b64encode(b"w,x\nx,y\ny,z\nz,w\n").decode(), True)
    page.send("upload_run")
    page.until(lambda: page.session.stage.setup.network == "own")
    assert page.session.stage.network.name == "second.csv"
