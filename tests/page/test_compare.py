"""The Compare button, and the region that it fills."""

import base64
import csv
import html
import io
import re
import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sampler.posterior.analysis import Analysis
from scf_explorer.choosing.rivals import comparison_settings
from scf_explorer.choosing.running import compare_models
from scf_explorer.errors import InputError
from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.features import compare
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.runtime import background_task
from scf_explorer.page.setup.address import chosen_in, parse_query, read_address
from scf_explorer.screen.views.score_marks import evidence_marks, held_out_marks
from scf_explorer.storage.saved_choice import choice_bytes
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict
from scf_explorer.wording.scores import HEADINGS, cells_of

ONE, SCF, CORRECTED_SCF, SBM, CORRECTED_SBM = "0", "2", "3", "4", "5"


@cache
def brief_choice(name, **given):
    """Chains this short are quick, and leave some rows unconverged."""
    settings = comparison_settings({"seed": 1, "sweeps": 16, "strategy": "simple", **given})
    return compare_models(load_bundled(name), settings)


def shown(visit, monkeypatch, choice, query="network=sampson&seed=1"):
    """A page whose comparison has come out as `choice`."""
    monkeypatch.setattr(
        compare, "compare_models", lambda network, settings, *_: replace(choice, settings=settings.seeded())
    )
    page = visit(query)
    page.send("compare")
    page.until(lambda: page.picture["show:comparison"])
    return page


def click_rows(page, *places):
    for place in places:
        page.send("compare_row", place)
    page.until(lambda: not page.session.task and page.session.painting)
    assert page.picture["text:message"] == ""


def table_rows(page):
    rows = re.findall(r"<tr.*?</tr>", page.picture["html:comparison.table"], re.DOTALL)
    return [" ".join(html.unescape(re.sub(r"<.*?>", " ", row)).split()) for row in rows]


@pytest.mark.parametrize(
    ("query", "given"),
    [
        ("", {}),
        ("priors=paper", {"priors": "paper"}),
        ("priors=nonsense", {}),
        ("left.priors=paper&right.priors=learned", {}),
        ("edge_prior=2,3", {"edge_prior": (2, 3)}),
        ("left.edge_prior=2,3", {}),
        ("edge_model=poisson&self_loops=true&alpha=2", {"edge_model": "poisson", "self_loops": True, "alpha": 2}),
        ("degree_corrected=true&model=disassortative&algorithm=published&sweeps=5&chains=1&warmup=2&seconds=1", {}),
        ("clusters=2&left.clusters=1", {"clusters": 2}),
        ("clusters=1", {}),
        ("max_clusters=1", {}),
    ],
)
def test_a_comparison_takes_what_describes_the_data_and_what_was_plainly_chosen(query, given):
    asked = parse_query(f"seed=4&{query}")
    assert compared_settings(chosen_in(asked, read_address(asked)[0])) == comparison_settings({"seed": 4, **given})


def test_priors_chosen_in_the_sidebar_are_used_even_if_they_are_the_default(visit):
    page = visit("seed=1")
    page.send("set", "settings.priors", "paper")
    assert compared_settings(page.session.setup).priors == "paper"


def test_the_monks_are_compared_while_the_chains_run_and_nothing_slow_is_left_to_the_page(visit, monkeypatch):
    threads, evidence = set(), Analysis.__dict__["evidence"]
    compute = evidence._compute

    def noted(analysis):
        threads.add(threading.current_thread())
        return compute(analysis)

    noted.__name__ = "evidence"
    monkeypatch.setattr(evidence, "_compute", noted)
    page, shares = visit("network=sampson&seed=1"), []
    page.send("set", "speed", "50")
    page.send("compare")

    def has_finished():
        shares.extend(map(float, re.findall(r'value="([\d.]+)"', page.picture["html:comparing"])))
        return page.picture["show:comparison"]

    page.until(has_finished)
    choice = page.explorer.comparer.shown.choice
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1
    assert (choice.judgement.finding, len(choice.rows), choice.settings.priors) == ("communities", 6, "learned")
    assert page.picture["text:comparison.verdict"] == choice_verdict(choice)
    assert page.picture["text:comparison.basis"] == f"{basis_of(choice)} Learned priors, seed 1."
    assert page.session.playing and not page.picture["show:comparing"]
    assert threads and threading.current_thread() not in threads


def test_the_table_has_every_cell_and_marks_rows_in_words(visit, monkeypatch):
    choice = brief_choice("sampson")
    headings, *rows = table_rows(shown(visit, monkeypatch, choice))
    assert headings == " ".join(HEADINGS)
    assert any(row.converged is False for row in choice.rows)
    for text, row in zip(rows, choice.rows, strict=True):
        title, *scores = cells_of(row, choice)
        marks = ["★"] * (row is choice.best_row) + ["not converged"] * (row.converged is False)
        assert text == " ".join([title, *marks, *scores])


def test_the_plots_are_to_scale_and_hold_every_error_bar():
    choice = brief_choice("sampson", strategy="auto")
    gaps = [row.held_out_lead(choice.best_row) for row in choice.rows]
    evidences = [row.evidence or (row.run.log_evidence.at_least, 0) for row in choice.rows]
    for marks, scores in ((held_out_marks(choice), gaps), (evidence_marks(choice), evidences)):
        places = [place for mark in marks for place in (mark.low, mark.centre, mark.high)]
        values = np.array([value + sign * error for value, error in scores for sign in (-1, 0, 1)])
        assert places == pytest.approx(100 * (values - values.min()) / np.ptp(values), abs=0.01)
        assert {mark.best for mark in marks} == {marks[choice.rows.index(choice.best_row)].centre}
    assert [mark.is_bound for mark in evidence_marks(choice)] == [row.evidence is None for row in choice.rows]


def test_a_row_takes_its_own_side_and_the_other_side_goes_on(visit, monkeypatch):
    choice = brief_choice("sampson")
    page = shown(visit, monkeypatch, choice)
    page.until(lambda: page.runs[0].sweeps > 1)
    page.rest()
    left = page.runs[0]
    click_rows(page, CORRECTED_SCF)
    assert page.runs[0].snapshots == left.snapshots and page.runs[1].snapshots == choice.rows[3].run.snapshots
    assert page.picture["text:right.headline"].startswith("Degree-corrected SCF")
    assert page.picture["data:address"].startswith(
        "network=sampson&right.degree_corrected=true&seed=1&right.priors=learned&work="
    )
    assert ["on screen" in row for row in table_rows(page)[1:]] == [False, False, False, True, False, False]
    page.send("play")
    page.until(lambda: page.runs[0].sweeps > left.sweeps and page.runs[1].snapshots[0].sweeps > 16)
    click_rows(page, SBM)
    assert page.session.playing and page.picture["show:comparison"]


def test_quick_clicks_all_arrive_on_whichever_side_has_the_model(visit, monkeypatch):
    choice = brief_choice("sampson")
    page = shown(visit, monkeypatch, choice, "network=sampson&seed=1&left.model=scf&right.model=sbm")
    page.rest()
    click_rows(page, SCF, CORRECTED_SBM)
    assert [run.snapshots for run in page.runs] == [choice.rows[place].run.snapshots for place in (2, 5)]


def test_one_cluster_is_shown_as_an_sbm_and_does_not_follow_to_another_network(visit, monkeypatch):
    page = shown(visit, monkeypatch, brief_choice("sampson"), "network=sampson&seed=1&clusters=3")
    click_rows(page, ONE)
    assert len(page.runs[0].communities) == 1 and page.runs[1].settings.clusters == 3
    page.send("set", "network", "karate")
    assert page.picture["data:address"] == "network=karate&clusters=3&seed=1"


def test_weights_stay_ignored_when_a_degree_corrected_row_is_shown_and_restarted(visit, monkeypatch):
    choice = brief_choice("karate", edge_model="bernoulli")
    page = shown(visit, monkeypatch, choice, "network=karate&seed=1&edge_model=bernoulli")
    page.rest()
    left = page.runs[0]
    click_rows(page, CORRECTED_SCF)
    assert page.runs[0].snapshots == left.snapshots
    click_rows(page, SBM)
    page.send("restart")
    page.until(lambda: not page.session.task and page.session.painting)
    assert page.picture["show:comparison"] and {run.settings.edge_model for run in page.runs} == {"bernoulli"}


def test_a_comparison_is_shown_only_beside_its_own_ties(visit, monkeypatch):
    page = shown(visit, monkeypatch, brief_choice("sampson"))
    page.send("select", [0, 1], 1)
    steps = [
        (["toggle_edge"], False),
        (["undo"], True),
        (["set", "settings.alpha", "2"], True),
        (["set", "network", "karate"], False),
        (["compare_row", SBM], False),
        (["set", "network", "sampson"], True),
    ]
    for action, is_shown in steps:
        page.send(*action)
        page.until(lambda: not page.session.task and page.session.painting)
        assert page.picture["show:comparison"] == bool(page.picture["html:comparison.table"]) == is_shown, action


def test_a_closed_comparison_opens_again_without_being_repeated(visit, monkeypatch):
    page = shown(visit, monkeypatch, brief_choice("sampson"))
    first = page.explorer.comparer.shown
    page.send("compare_close")
    assert not page.picture["show:comparison"]
    page.send("compare")
    assert page.explorer.comparer.shown is first
    page.send("set", "settings.seed", "2")
    page.send("compare")
    page.until(lambda: page.picture["show:comparison"])
    assert page.picture["text:comparison.basis"].endswith("seed 2.")


def held_at(share, monkeypatch):
    """The real comparison, whose caller waits at this share of it for a stop. Returns the two moments."""
    reached, ended = threading.Event(), threading.Event()

    def held(network, settings, executor, progress):
        def waiting(done):
            progress(done)
            while done >= share:
                reached.set()
                progress(done)
                ended.wait(0.01)

        try:
            return compare_models(network, settings, executor, waiting)
        finally:
            ended.set()

    monkeypatch.setattr(compare, "compare_models", held)
    return reached, ended


def test_a_stop_shows_what_there_is(visit, monkeypatch):
    reached, _ = held_at(0.1, monkeypatch)
    page = visit("network=karate&seed=1")
    page.send("compare")
    page.until(reached.is_set)
    page.send("compare_stop")
    page.until(lambda: not page.picture["show:comparing"])
    choice = page.explorer.comparer.shown.choice
    assert choice.interrupted and "stopped" in page.picture["text:comparison.verdict"]
    assert len(table_rows(page)) == 1 + len(choice.rows)
    click_rows(page, str(len(choice.rows) - 1))


def test_a_comparison_waits_its_turn_on_a_busy_server_and_can_be_stopped_meanwhile(visit, monkeypatch):
    monkeypatch.setattr(background_task, "_THREAD_PLACES", threading.Semaphore(0))
    page = visit("network=sampson&seed=1")
    page.send("compare")
    page.until(lambda: page.picture["text:comparing"] == "Waiting for the server…")
    page.send("compare_stop")
    page.until(lambda: "stopped before any model" in page.picture["text:message"])


def test_another_network_ends_a_comparison_that_is_under_way(visit, monkeypatch):
    reached, ended = held_at(0, monkeypatch)
    page = visit("network=karate&seed=1")
    page.send("compare")
    page.until(reached.is_set)
    page.send("set", "network", "sampson")
    page.until(ended.is_set)
    assert not (page.picture["show:comparing"] or page.picture["show:comparison"] or page.picture["text:message"])


@pytest.mark.parametrize(
    ("error", "told"), [(KeyboardInterrupt(), "before any model"), (InputError("no use"), "No use")]
)
def test_a_comparison_that_gives_nothing_says_so_and_the_last_one_is_kept(visit, monkeypatch, error, told):
    def failing(*_):
        raise error

    page = shown(visit, monkeypatch, brief_choice("sampson"))
    first = page.explorer.comparer.shown
    monkeypatch.setattr(compare, "compare_models", failing)
    page.send("set", "settings.seed", "2")
    page.send("compare")
    page.until(lambda: not page.picture["show:comparing"])
    assert told in page.picture["text:message"] and page.explorer.comparer.shown is first


@pytest.mark.parametrize("action", [("compare_row", "6"), ("compare_row", "-1"), ("compare_download", "docx")])
def test_a_row_or_download_that_is_not_there_is_reported(visit, monkeypatch, action):
    page = shown(visit, monkeypatch, brief_choice("sampson"))
    page.send(*action)
    assert repr(action[1]) in page.picture["text:message"] and page.picture["show:comparison"]


def test_every_download_arrives_and_the_saved_comparison_opens_again(visit, monkeypatch):
    choice = brief_choice("sampson")
    page = shown(visit, monkeypatch, choice)
    for key in CHOICE_DOWNLOADS:
        page.send("compare_download", key)
    page.until(lambda: len(page.files) == len(CHOICE_DOWNLOADS) or page.picture["text:message"])
    files = {key: base64.b64decode(file["data"]) for key, file in zip(CHOICE_DOWNLOADS, page.files, strict=True)}
    table = list(csv.DictReader(io.StringIO(files["csv"].decode("utf-8-sig"))))
    assert [row["model"] for row in table] == [row.kind for row in choice.rows]
    assert files["pdf"].startswith(b"%PDF") and b"scf-explorer compare sampson --seed 1" in files["shell"]
    name = page.files[list(CHOICE_DOWNLOADS).index("comparison")]["name"]
    assert name.replace(".scf", "-again.scf").encode() in files["python"]

    other = visit("seed=2")
    other.upload(name, files["comparison"])
    assert "A saved comparison of 6 models" in other.picture["html:upload"]
    other.run_upload()
    assert other.picture["text:comparison.verdict"] == page.picture["text:comparison.verdict"]
    assert [row.replace(" on screen", "") for row in table_rows(other)] == table_rows(page)
    for run, kind in zip(other.runs, ("sbm", "scf"), strict=True):
        assert np.array_equal(run.posterior.estimate, choice.judgement.leaders[kind].run.posterior.estimate)
    assert not other.session.playing and not other.picture["show:advice"]


def test_a_saved_comparison_that_was_stopped_early_opens_and_a_damaged_one_changes_nothing(visit):
    whole = brief_choice("sampson")
    rows = tuple(replace(row, tie_scores=np.zeros(0)) for row in whole.rows[:3])
    saved, page = choice_bytes(replace(whole, rows=rows, folds=0, interrupted=True)), visit("seed=2")
    page.upload("cut.scf", saved[: len(saved) // 2])
    assert "is damaged" in page.picture["html:upload"] and page.runs[0].network.name == "2x2"
    page.upload("early.scf", saved)
    page.run_upload()
    assert "stopped before" in page.picture["text:comparison.verdict"] and len(table_rows(page)) == 4
    assert [run.sweeps for run in page.runs] == [0, 16]
