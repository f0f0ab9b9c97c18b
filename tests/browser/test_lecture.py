"""Lessons on a projector, in either mode, and on a phone."""

import re

import pytest
from playwright.sync_api import expect

from scf_explorer.page.features.lessons import read_lessons
from tests.browser.harness import Tab, boxes_of

PROJECTOR = {"width": 1280, "height": 720}


@pytest.fixture
def phone(browser, url):
    with browser.new_context(is_mobile=True, has_touch=True, device_scale_factor=2) as context:
        opened = Tab(context, url, 390, 844)
        yield opened
        assert opened.problems == []


def assert_fits_either_way(tab):
    for _ in range(2):
        tab.button("Present").click()
        assert tab.overflowing() == []
        for box in boxes_of(tab.page.locator(":is(.turning, .steering) button:visible, .deciding:visible, .side")):
            assert box["top"] >= 0 and box["bottom"] <= PROJECTOR["height"] and box["right"] <= PROJECTOR["width"]


@pytest.mark.parametrize("name", read_lessons())
def test_a_lesson_can_be_walked_to_its_end_and_fits_a_projector(tab, name):
    lesson = read_lessons()[name]
    tab.page.set_viewport_size(PROJECTOR)
    tab.open("sweeps=1")
    tab.page.get_by_text("Lessons", exact=True).click()
    tab.page.get_by_role("button", name=lesson.title).click()
    card = tab.page.get_by_role("region", name="Lesson", exact=True)
    for number, step in enumerate(lesson.steps, 1):
        expect(card).to_contain_text(step.question)
        expect(tab.page).to_have_url(re.compile(f"lesson={name}&step={number}"))
        expect(card.locator(".answer")).to_have_count(0)
        expect(card.locator(".term-card")).to_have_count(len(step.terms))
        assert_fits_either_way(tab)
        tab.button("Show answer").click()
        expect(card.locator(".answer")).to_contain_text(step.answer.split("{")[0].strip())
        assert "{" not in card.inner_text()
        expect(card.locator(".changed")).to_have_count(0)
        assert_fits_either_way(tab)
        tab.button("Next" if number < len(lesson.steps) else "Finish").click()
    expect(card).to_be_hidden()
    expect(tab.text("message")).to_be_hidden()


def test_long_headlines_moves_and_the_selection_fit(tab):
    tab.page.set_viewport_size(PROJECTOR)
    tab.open("network=karate&degree_corrected=true&left.model=scf&left.algorithm=published&seed=1&sweeps=300").finish()
    tab.button("Step").click()
    for kind in ("m3", "split", "merge", "threshold"):
        tab.page.get_by_label("Kind of move").select_option(kind)
        tab.wait_until_still()
        assert_fits_either_way(tab)
    tab.page.get_by_text("Try it yourself").click()
    tab.page.get_by_label("Start from").select_option("known:faction")
    for pair, is_added in (((16, 26), True), ((16, 25), False)):
        tab.wait_until_still()
        for node in pair:
            tab.page.mouse.click(*tab.pixel_of("right", node))
        tab.button("Add the edge").click(trial=not is_added)
    expect(tab.page.get_by_role("columnheader", name="change")).to_have_count(2)
    assert_fits_either_way(tab)


def test_present_enlarges_the_page_and_a_clicker_goes_through_a_lesson(tab):
    def sizes():
        return [
            box[side]
            for part in (".network", ".caption h2")
            for box in boxes_of(tab.page.locator(part))
            for side in ("width", "height")
        ]

    tab.page.set_viewport_size(PROJECTOR)
    tab.open("seed=1&sweeps=300").finish()
    before = sizes()
    tab.button("Present").click()
    assert all(large > 1.1 * small for large, small in zip(sizes(), before, strict=True))
    for control in (tab.button("Export"), tab.button("Restart"), tab.page.get_by_role("complementary")):
        expect(control).to_be_hidden()
    for key, step, answers in (("PageDown", 1, 0), ("PageDown", 1, 1), ("ArrowRight", 2, 0), ("PageUp", 1, 0)):
        tab.page.keyboard.press(key)
        expect(tab.page).to_have_url(re.compile(f"lesson=roles&step={step}"))
        expect(tab.page.locator(".answer")).to_have_count(answers)
    tab.page.keyboard.press("Escape")
    expect(tab.button("Export")).to_be_visible()


def test_a_phone_finishes_a_lesson_and_a_tap_explains_a_word(phone):
    page = phone.open("lesson=roles").page
    page.locator(".asking").get_by_text("cluster").tap()
    expect(page.get_by_role("tooltip")).to_be_in_viewport(ratio=1)
    page.get_by_text("Step 1 of 3").tap()
    expect(page.get_by_role("tooltip")).to_be_hidden()
    for step, last in zip(read_lessons()["roles"].steps, ("Next", "Next", "Finish"), strict=True):
        expect(page.locator(".asking")).to_have_text(step.question)
        expect(page.locator(".lesson h2")).to_be_in_viewport()
        left, right = boxes_of(page.locator(".side"))
        assert left["bottom"] <= right["top"] and page.evaluate("document.documentElement.scrollWidth") == 390
        page.locator("[data-side=right]").scroll_into_view_if_needed()
        expect(phone.button("Show answer")).to_be_in_viewport(ratio=1)
        phone.button("Show answer").tap()
        expect(page.locator(".answer")).to_be_in_viewport()
        phone.button(last).tap()
    expect(page.locator(".lesson")).to_be_hidden()


def test_a_finger_selects_and_drags_a_node_and_builds_a_network(phone):
    page = phone.open("network=karate&seed=1&sweeps=50").page
    phone.finish()
    page.locator('[data-plot="left.network"]').scroll_into_view_if_needed()
    page.touchscreen.tap(*phone.pixel_of("left", 16))
    expect(page.get_by_text("1 node selected")).to_be_in_viewport()
    fingers = page.context.new_cdp_session(page)
    for across, down in ((40, 0), (0, 40)):
        x, y = phone.pixel_of("left", 0)
        for part in range(5):
            point = {"x": x + across * part / 4, "y": y + down * part / 4}
            fingers.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if part else "touchStart", "touchPoints": [point]}
            )
        fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        phone.wait_until_still()
        assert phone.pixel_of("left", 0) == pytest.approx((x + across, y + down), abs=3)
    phone.open("network=blocks&blocks.sizes=10,30&blocks.densities=0.9,0.4;0.4,0.05&blocks.seed=1")
    expect(phone.button("Core and periphery")).to_have_attribute("aria-pressed", "true")
    phone.button("Two sides").tap()
    page.get_by_label("Number of groups").select_option("8")
    expect(page.get_by_label("Size of group H")).to_have_value("25")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
