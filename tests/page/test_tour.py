import base64
import re

import pytest

from scf_explorer.cli import main
from scf_explorer.page.features import interruption
from scf_explorer.page.features.lessons import read_lessons

RESTORE = "Restore its settings"


def card(page):
    return page.picture["html:lesson"]


def answer(page):
    page.send("lesson_reveal")
    page.until(lambda: 'class="answer"' in card(page))
    return re.search(r'class="answer">(.*?)</p>', card(page))[1]


@pytest.mark.parametrize(
    "change",
    [
        ("set", "settings.clusters", "3"),
        ("set", "left.model", "scf"),
        ("set", "settings.sweeps", "2"),
        ("start_from", "one"),
    ],
)
def test_after_a_change_the_answer_is_withheld_until_the_settings_are_restored(visit, change):
    page = visit("lesson=roles&step=3")
    assert "sizes 16, 4" in answer(page) and RESTORE not in card(page)
    page.do(*change)
    assert RESTORE in card(page) and 'class="answer"' not in card(page)
    page.do("lesson_restore")
    page.until(lambda: "sizes 16, 4" in card(page))
    assert RESTORE not in card(page) and page.session.setup == read_lessons()["roles"].steps[2].setup


@pytest.mark.parametrize(("more", "is_changed"), [("&clusters=3", True), ("&seed=2", True), ("&sweeps=5000", False)])
def test_so_it_is_for_an_address_with_other_settings(visit, more, is_changed):
    assert (RESTORE in card(visit(f"lesson=trapped&step=2{more}"))) == is_changed


def test_another_view_is_restored_without_a_new_run(visit):
    page = visit("lesson=hubs&step=2")
    chains = page.session.chains
    page.send("set", "matrix", "adjacency")
    assert "another view" in card(page)
    page.do("lesson_restore")
    assert "another view" not in card(page) and page.session.matrix == "densities" and page.session.chains == chains


def test_a_step_that_invites_changes_answers_for_what_is_shown(visit):
    page = visit("lesson=blocks&step=1")
    assert "SBM finds communities" in answer(page)
    page.do("set", "blocks.preset", "sides")
    page.until(lambda: "SBM finds roles" in card(page))
    assert RESTORE not in card(page)


def test_a_step_opens_at_a_refusal_and_finds_others(visit):
    page = visit("lesson=inside&step=2")
    for action in ((), ("lesson_seek",)):
        moves = page.session.chains[1].moment.moves if action else 0
        page.send(*action)
        page.until(lambda: page.session.at_rest)
        left, right = page.session.painting.moments
        assert (left.record.outcome, right.record.outcome) == ("accepted", "rejected by the constraint")
        assert right.moves > moves and not page.session.playing


def test_the_answer_about_gibbs_shows_a_long_shot(visit):
    page = visit("lesson=inside&step=1")
    answer(page)
    page.until(lambda: page.session.at_rest)
    for moment in page.session.painting.moments:
        assert moment.record.clusters[1] != moment.record.chances.argmax()


def test_a_paused_wait_says_so_and_can_be_set_going(visit):
    page = visit("lesson=noise&step=1")
    for action in (("lesson_move", "1"), ("lesson_reveal",), ("play",)):
        page.send(*action)
    page.do()
    assert not page.session.playing
    assert "needs a longer run" in card(page) and "Next" in card(page)
    assert "Single nodes" in answer(page)


@pytest.mark.parametrize(
    ("query", "stop", "words"),
    [
        ("lesson=trapped&step=3", "cancel", "check was stopped"),
        ("lesson=which&step=2", "compare_stop", "comparison was"),
    ],
)
def test_stopped_work_is_offered_again_and_never_holds_a_student_back(visit, monkeypatch, query, stop, words):
    monkeypatch.setattr(interruption, "_WORTH_ASKING_SECONDS", 0)
    page = visit(query)
    page.send("lesson_reveal")
    assert "<progress" in card(page)
    page.send(stop)
    page.until(lambda: words in card(page))
    page.send("lesson_reveal")
    assert "<progress" in card(page)
    page.do("lesson_move", "-1")
    assert not page.picture["data:dialog"] and query not in page.address


@pytest.mark.parametrize(("action", "goes_on"), [(("lesson_move", "1"), True), (("set", "lesson", "how-many"), False)])
def test_a_steps_comparison_ends_with_the_step(visit, action, goes_on):
    page = visit("lesson=which")
    first = page.explorer.comparer.task
    page.do(*action)
    assert first and page.explorer.comparer.task is not first and page.picture["show:comparing"] == goes_on


def test_a_lessons_pause_ends_with_its_step(visit):
    page = visit("lesson=inside&step=2")
    page.do("lesson_move", "1")
    page.do("set", "network", "karate")
    assert page.session.playing


def test_the_step_on_fading_allows_the_slider_but_no_other_table(visit):
    page = visit("lesson=blocks&step=3")
    page.do("set", "blocks.fade", "0.9")
    assert "finds no structure" in answer(page)
    page.do("set", "blocks.preset", "nothing")
    assert RESTORE in card(page)


def test_a_clicker_goes_through_answers_steps_and_lessons(visit):
    page, seen = visit("lesson=roles&step=3"), []
    for steps in ("1", "1", "-1", "-1"):
        page.do("lesson_turn", steps)
        seen.append((page.address.partition("lesson=")[2], "Show answer" not in card(page)))
    places = ["roles&step=3", "how-many&step=1", "roles&step=3", "roles&step=2"]
    assert seen == list(zip(places, [True, False, False, False], strict=True))


def assert_is_handout(text, lessons):
    questions, answers = text.split("<h1>Answers</h1>")
    steps = [step for lesson in lessons for step in lesson.steps]
    assert questions.count('class="question"') == answers.count("<li>") == len(steps)
    assert questions.count('class="figure"') >= len(steps) and "{" not in answers
    for step in steps:
        opening = step.answer.split("{")[0].split("'")[0]
        assert opening in answers and (len(opening) < 20 or opening not in questions)
    assert not re.search(r'(?:src|href)="(?!data:)|<script', text)


def test_the_page_gives_a_lessons_handout(visit):
    page = visit("lesson=inside")
    page.send("handout", "inside")
    assert page.picture["show:handout"]
    page.until(lambda: page.files)
    assert page.files[0]["name"] == "handout-inside.html" and not page.picture["show:handout"]
    text = base64.b64decode(page.files[0]["data"]).decode()
    assert_is_handout(text, [read_lessons()["inside"]])
    assert "rejected by the constraint" in text and "Raw labels" in text


def test_the_command_writes_the_handout_of_every_lesson(tmp_path):
    assert main(["handout", "-o", str(tmp_path / "all.html")]) == 0
    text = (tmp_path / "all.html").read_text(encoding="utf-8")
    assert_is_handout(text, read_lessons().values())
    # The prose round each computed finding assumes it.
    found = (
        "Left: “Not converged",
        "Right: “Converged",
        "“Communities explain all",
        "“The clusters are roles",
        "No. “There is no",
    )
    assert [words for words in found if words not in text] == []


@pytest.mark.parametrize(("words", "cause"), [("judo -o h.html", "must be one of roles"), ("-o h.pdf", "print that")])
def test_a_bad_handout_is_refused(capsys, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["handout", *words.split()]) == 2
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())
