import re

import pytest
from playwright.sync_api import expect

from scf_explorer.page.features.lessons import read_lessons
from tests.browser.harness import grouped


def test_step_explains_a_move_and_step_back_takes_it_back(tab):
    tab.open("lesson=inside&step=1")
    story = tab.page.get_by_role("region", name="Last move")
    tab.button("Step").click()
    expect(story).to_contain_text("Node John Bosco drew")
    # Each side steps in a thread of its own, so one's story may come a frame before the other's.
    tab.wait_until_still()
    expect(story.get_by_role("heading")).to_have_count(2)
    assert len(tab.column("left.network", "marks", "x")) == 1
    first, partition = story.inner_text(), grouped(tab.colours("left"))
    tab.page.keyboard.press("ArrowRight")
    expect(story).to_contain_text("Node Gregory drew")
    tab.button("Step back").click()
    expect(story).to_have_text(first, use_inner_text=True)
    tab.wait_until_still()
    assert grouped(tab.colours("left")) == partition
    tab.page.get_by_label("Kind of move").select_option("eject")
    expect(story).to_contain_text(re.compile("prior.*likelihood.*proposal", re.DOTALL))
    expect(story).to_contain_text("was cut at random")


def test_own_partitions_and_edges_are_scored_and_can_be_undone(tab):
    tab.open("network=karate&seed=1&sweeps=600").finish()
    before, panel = grouped(tab.colours("right")), tab.page.get_by_role("region", name="Your partition")
    tab.page.get_by_text("Try it yourself").click()
    tab.page.get_by_label("Start from").select_option("known:faction")
    # The factions' log mass is -376.8425 for each of their two labellings.
    expect(panel).to_contain_text("-376.1")
    tab.wait_until_still()
    x, y = tab.pixel_of("right", 16)
    tab.page.mouse.move(x - 17, y - 17)
    tab.page.mouse.down()
    for corner in ((x + 17, y - 17), (x + 17, y + 17), (x - 17, y + 17)):
        tab.page.mouse.move(*corner, steps=2)
    tab.page.mouse.up()
    tab.page.mouse.click(*tab.pixel_of("right", 26))
    expect(panel).to_contain_text("2 nodes selected: 17, 27")
    tab.button("New cluster").click()
    expect(tab.text("left.result")).to_have_text("3 clusters")
    assert frozenset({16, 26}) in grouped(tab.colours("left"))
    for node in (16, 26):
        tab.page.mouse.click(*tab.pixel_of("right", node))
    tab.button("Add the edge").click()
    expect(tab.text("about")).to_contain_text("79 edges")
    for name, shown in (("left.result", "3 clusters"), ("left.result", "2 clusters"), ("sweep", "sweep 600")):
        tab.button("Undo").click()
        expect(tab.text(name)).to_have_text(shown)
        tab.wait_until_still()
    assert grouped(tab.colours("right")) == before
    assert len(tab.column("right.network", "edges", "x0")) == 78


# The others wait for thousands of sweeps at each step.
QUICK_LESSONS = ("roles", "inside")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=() if name in QUICK_LESSONS else pytest.mark.long) for name in read_lessons()]
)
def test_a_lesson_can_be_walked_to_its_end(tab, name):
    lesson = read_lessons()[name]
    tab.open("sweeps=1")
    tab.page.get_by_text("Lessons", exact=True).click()
    tab.page.get_by_role("button", name=lesson.title).click()
    card = tab.page.get_by_role("region", name="Lesson", exact=True)
    for number, step in enumerate(lesson.steps, 1):
        expect(card).to_contain_text(step.question)
        expect(tab.page).to_have_url(re.compile(f"lesson={name}&step={number}"))
        expect(card.locator(".answer")).to_have_count(0)
        tab.button("Show answer").click()
        expect(card.locator(".answer")).to_contain_text(step.answer.split("{")[0].strip())
        assert "{" not in card.inner_text()
        tab.button("Next" if number < len(lesson.steps) else "Finish").click()
    expect(card).to_be_hidden()
    expect(tab.text("message")).to_be_hidden()
