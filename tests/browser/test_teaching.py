import re

import numpy as np
from playwright.sync_api import expect

import scf_explorer as scf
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


def test_a_key_in_a_menu_of_actions_only_changes_the_choice(tab):
    tab.open("lesson=inside&step=2").wait_until_still()
    story, menu = tab.page.get_by_role("region", name="Last move"), tab.page.get_by_label("Kind of move")
    sent = tab.actions_sent
    for key in ("ArrowDown", "ArrowDown", "ArrowRight", "ArrowLeft"):
        menu.press(key)
    tab.wait_until_still()
    assert (menu.input_value(), tab.actions_sent) == ("m3", sent)
    menu.press("Enter")
    expect(story.get_by_role("heading")).to_have_text(["M3", "M3"])
    menu.press("ArrowDown")
    tab.button("Make it").click()
    expect(story.get_by_role("heading")).to_have_text(["Eject", "Eject"])
    assert tab.actions_sent == sent + 2


def test_a_press_that_outlasts_changes_of_the_lessons_words_is_a_click(tab):
    tab.open("lesson=how-many")
    tab.button("Show answer").click()
    tab.page.locator(".answer").wait_for()
    tab.button("Next").hover()
    tab.page.mouse.down()
    # A setting takes the answer away and brings it back, while the button is down.
    for text, count in (("2", 0), ("", 1)):
        tab.page.locator('[data-set="settings.clusters"]').evaluate(
            "(field, value) => Object.assign(field, {value}).dispatchEvent(new Event('change', {bubbles: true}))", text
        )
        expect(tab.page.locator(".answer")).to_have_count(count)
    tab.page.mouse.up()
    expect(tab.page).to_have_url(re.compile("step=2"))


def test_back_and_forward_visit_each_experiment_without_a_reload(tab):
    tab.open("seed=1")
    tab.page.evaluate("window.isSamePage = true")
    for name in ("Sampson's monks", "Build a network", "Karate club"):
        tab.button(name).click()
        expect(tab.button(name)).to_have_attribute("aria-pressed", "true")
        for fade in ("0.2", "0.4") * (name == "Build a network"):
            tab.page.get_by_label("Fade the structure").fill(fade)
            expect(tab.page).to_have_url(re.compile(f"fade={fade}"))
    for steps, network, about in (
        (-1, "blocks", "60 nodes"),
        (-1, "sampson", "monks"),
        (-1, "2x2", "stars"),
        (3, "karate", "club"),
    ):
        tab.page.evaluate(f"history.go({steps})")
        expect(tab.text("about")).to_contain_text(about)
        expect(tab.page).to_have_url(re.compile(f"network={network}"))
    assert tab.page.evaluate("window.isSamePage")


def test_back_passes_an_address_that_the_page_has_to_mend(tab):
    tab.open("network=sampson&seed=1")
    tab.button("Karate club").click()
    expect(tab.text("about")).to_contain_text("club")
    tab.button("Pause").click()
    tab.wait_until_still()
    tab.page.mouse.click(*tab.pixel_of("right", 16))
    tab.button("Pin").click()
    expect(tab.page).to_have_url(re.compile("known=pinned"))
    tab.button("Undo").click()
    expect(tab.page).not_to_have_url(re.compile("pinned"))
    # The pins of the entry before this one are gone, so the page takes them out of its address.
    for _ in range(3):
        tab.page.evaluate("history.back()")
        expect(tab.button("Pause")).to_be_visible()
        tab.wait_for_picture()
        tab.button("Pause").click()
        tab.wait_until_still()
    expect(tab.text("about")).to_contain_text("monks")


def test_a_doubtful_node_has_a_bold_ring(tab):
    tab.open("network=sampson&seed=1&sweeps=5000").finish()
    run = scf.fit("sampson", model="sbm", seed=1, sweeps=5000, chains=1, strategy="simple")
    doubtful = np.flatnonzero(run.posterior.certainty(run.posterior.estimate) < 0.895)
    places = tab.column("left.network", "nodes", "x")
    assert tab.column("left.network", "doubts", "x") == [places[node] for node in doubtful] != []
    assert min(tab.column("left.network", "doubts", "line_width")) >= 2
    expect(tab.page.get_by_text("under 90% sure").first).to_be_visible()


def test_a_word_explains_itself_on_hover_and_focus_while_its_line_changes(tab):
    tab.open("seed=1")
    meaning = tab.page.get_by_role("tooltip")
    tab.text("right.headline").get_by_text("SCF").hover()
    expect(meaning).to_contain_text("Stochastic Community Finding")
    expect(meaning.get_by_role("img")).to_be_visible()
    tab.page.mouse.move(0, 0)
    expect(meaning).to_be_hidden()
    word = tab.text("left.headline").get_by_text("SBM")
    word.focus()
    expect(tab.text("left.headline")).to_contain_text("finds")
    expect(word).to_have_accessible_description(re.compile("stochastic block model"))
    tab.page.keyboard.press("Escape")
    expect(meaning).to_be_hidden()
