"""The page asks before a change ends a check or a comparison that is under way."""

import pytest

from scf_explorer.page.features import interruption
from tests.page.kept_work import MONKS, details, held_back


@pytest.mark.parametrize(
    ("work", "change"),
    [
        ("check", ("set", "left.alpha", "2")),
        ("check", ("set", "network", "karate")),
        ("compare", ("set", "network", "karate")),
        ("compare", ("set", "lesson", "roles")),
    ],
)
@pytest.mark.parametrize("goes_ahead", [False, True])
def test_a_change_asks_before_it_ends_work_under_way(visit, monkeypatch, work, change, goes_ahead):
    monkeypatch.setattr(interruption, "_WORTH_ASKING_SECONDS", 0.0)
    page, gate = visit(MONKS), held_back(monkeypatch)
    page.finish()
    before = page.session.setup
    page.send(work)
    page.send(*change)
    assert page.picture["data:dialog"] == "question" and page.session.setup == before
    assert f"would end the {work[:5]}" in page.picture["text:question"]
    if goes_ahead:
        page.do("go_ahead")
    else:
        page.send("dialog")
    gate.set()
    page.until(lambda: not page.picture["data:unfinished"])
    assert (page.session.setup != before, len(details(page))) == (goes_ahead, 1 - goes_ahead)
    assert page.picture["data:dialog"] != "question" and not page.picture["show:note"]


@pytest.mark.parametrize("goes_ahead", [False, True])
def test_the_question_waits_for_its_answer_when_the_work_ends_first(visit, monkeypatch, goes_ahead):
    monkeypatch.setattr(interruption, "_WORTH_ASKING_SECONDS", 0.0)
    page, gate = visit(MONKS), held_back(monkeypatch)
    page.finish()
    page.send("check")
    page.send("set", "network", "karate")
    gate.set()
    page.until(lambda: not page.picture["data:unfinished"])
    assert page.picture["data:dialog"] == "question" and "loses nothing" in page.picture["text:question"]
    page.do("go_ahead" if goes_ahead else "dialog")
    expected = ("karate", "") if goes_ahead else ("sampson", "report")
    assert (page.session.setup.network, page.picture["data:dialog"]) == expected and details(page) == ["checked"]
