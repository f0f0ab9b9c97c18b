"""The accidents that must not lose a visitor's work."""

import re
import signal
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Tab, explorer_server, free_port
from tests.page.kept_work import MONKS, RING, saved_run

KEPT = re.compile("&work=")


def check(tab):
    tab.button("Check").click()
    tab.page.get_by_role("dialog", name="Check").get_by_role("button", name="Close").click()
    expect(tab.page).to_have_url(KEPT)


def places(tab):
    tab.wait_until_still()
    return tab.column("right.network", "nodes", "x")


def choose_network(tab, name, about):
    tab.page.get_by_role("combobox", name="Network").select_option(name)
    expect(tab.text("about")).to_contain_text(about)
    tab.wait_for_picture()


def test_an_upload_is_back_after_a_reload_and_its_link_shows_nobody_else_anything(tab, browser):
    tab.open("seed=1&sweeps=20").run_file("ring.csv", RING)
    tab.reload()
    assert "zebra" in tab.column("left.network", "names", "text")
    other = Tab(browser, tab.url).open(tab.page.url.partition("?")[2])
    expect(other.text("message")).to_contain_text("open its file to see it")
    assert "ring.csv" not in other.page.locator(".explorer").inner_html()
    other.page.close()


def test_a_check_and_a_layout_are_there_after_another_network_and_another_experiment(tab):
    tab.open(MONKS).finish()
    check(tab)
    tab.drag(0, 60, 10)
    dragged, colours = places(tab), tab.colours("right")
    tab.button("Karate club, K = 2").click()
    expect(tab.text("about")).to_contain_text("34 members")
    choose_network(tab, "sampson", "monk")
    expect(tab.text("right.verdict")).to_have_text("Not converged")
    assert (places(tab), tab.colours("right")) == (pytest.approx(dragged, abs=1e-3), colours)

    tab.button("Start afresh").click()
    expect(tab.text("right.verdict")).to_be_hidden()
    tab.page.get_by_text("Your work").filter(has=tab.text("work.count")).click()
    tab.page.get_by_role("button", name=re.compile("^Sampson.*checked")).click()
    expect(tab.text("right.verdict")).to_have_text("Not converged")
    tab.button("Remove all…").click()
    tab.button("Remove all").click()
    expect(tab.page.locator(".work")).to_be_hidden()


def test_two_saved_runs_of_one_model_fill_the_sides_and_are_there_on_coming_back(tab):
    tab.open("sweeps=1")
    for seed in (1, 2):
        tab.run_file("run.scf", saved_run(seed), "Open the run")
    choose_network(tab, "karate", "34 members")
    tab.page.get_by_role("combobox", name="Network").select_option("own")
    expect(tab.page).to_have_url(re.compile("left.seed=2&right.seed=1&.*work="))
    tab.reload()
    for side in ("left", "right"):
        expect(tab.text(f"{side}.headline")).to_contain_text("SCF")
        expect(tab.text(f"{side}.sweeps")).to_contain_text("2 chains")


def test_the_side_that_clusters_changes_is_in_view_and_the_other_never_leaves_the_screen(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.open(MONKS).finish()
    result, left = (
        tab.text("right.result").inner_text(),
        tab.page.get_by_role("group", name="Which side").get_by_text("Left"),
    )
    expect(left).to_be_in_viewport()
    left.click()
    tab.text("right.result").evaluate("""(caption) => {
        window.hidden = 0
        const look = () => {
            window.hidden += getComputedStyle(caption).visibility === "hidden"
            requestAnimationFrame(look)
        }
        look()
    }""")
    tab.page.get_by_role("textbox", name="Clusters").fill("2")
    tab.page.keyboard.press("Enter")
    expect(tab.text("left.headline")).to_contain_text("searching")
    expect(tab.page).to_have_url(re.compile("left.clusters=2"))
    assert (tab.text("right.result").inner_text(), tab.page.evaluate("window.hidden")) == (result, 0)


def test_the_model_and_the_direction_stay_when_a_file_is_opened(tab):
    tab.open("seed=1&sweeps=20").page.locator("summary", has_text="Model").click()
    tab.page.get_by_label("Model on the right").select_option("disassortative")
    tab.button("Open…").click()
    tab.page.get_by_text("Correct how it is read").click()
    tab.page.get_by_label("Directed").select_option("true")
    tab.upload("ring.csv", RING)
    tab.button("Run").click()
    expect(tab.text("about")).to_contain_text(re.compile(r"ring.csv.*\bdirected"))
    expect(tab.text("right.headline")).to_contain_text("Disassortative")
    expect(tab.text("note")).to_contain_text("Your settings stay")


def test_undo_leaves_a_node_where_it_was_dragged(tab):
    tab.open(MONKS).finish()
    usual = places(tab)
    tab.page.get_by_text("Try it yourself").click()
    tab.page.get_by_label("Start from").select_option("one")
    tab.button("Undo").wait_for()
    tab.drag(0, 60, 10)
    dragged = places(tab)
    tab.button("Undo").click()
    expect(tab.button("Undo")).to_be_hidden()
    assert places(tab) == pytest.approx(dragged, abs=1e-3) and dragged[0] > usual[0]


def test_checking_again_goes_on_with_a_bar(tab):
    tab.open(MONKS).finish()
    tab.button("Check").click()
    tab.button("Check again").click()
    expect(tab.page.get_by_role("dialog")).to_contain_text("goes on from 80 sweeps")
    tab.open("network=karate&seed=1&sweeps=10000000").button("Check").click()
    expect(tab.text("status").first).to_contain_text("of 10,000,000 sweeps each")
    expect(tab.page.locator(".waiting").get_by_role("progressbar")).to_be_visible()
    tab.button("Cancel").click()
    expect(tab.page.locator(".waiting")).to_be_hidden()


@pytest.mark.parametrize("button", ["Check", "Compare"])
def test_leaving_asks_only_while_work_is_under_way(tab, button):
    asked = []
    tab.page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    tab.open("network=karate&seed=1&sweeps=10000000").button("Pause").click()
    tab.reload()
    assert asked == []
    tab.button(button).click()
    tab.page.get_by_role("progressbar").first.wait_for()
    tab.reload()
    assert asked == ["beforeunload"]


def test_a_change_far_down_a_phones_page_asks_in_view_before_it_ends_a_check(browser, url):
    with browser.new_context(is_mobile=True, has_touch=True) as phone:
        tab = Tab(phone, url, 390, 844).open("network=karate&seed=1&sweeps=10000000")
        tab.button("Check").click()
        tab.page.get_by_role("progressbar").first.wait_for()
        # A check is not worth a question in its first three seconds.
        tab.page.wait_for_timeout(3100)
        question, menu = tab.page.get_by_role("alertdialog"), tab.page.get_by_role("combobox", name="Network")
        for answer, network in (("Leave it as it is", "karate"), ("Go ahead", "sampson")):
            menu.scroll_into_view_if_needed()
            menu.select_option("sampson")
            expect(question).to_be_in_viewport(ratio=1)
            expect(question).to_contain_text("would end the check")
            question.get_by_role("button", name=answer).tap()
            expect(question).to_have_count(0)
            expect(menu).to_have_value(network)


@pytest.mark.skipif(sys.platform == "win32", reason="the signals are POSIX's")
@pytest.mark.parametrize("ending", ["SIGKILL", "SIGTERM"])
def test_an_upload_beside_a_served_file_and_its_check_outlive_the_server(browser, tmp_path, ending):
    (tmp_path / "served.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    options, port = (tmp_path / "served.csv", "--workspaces", tmp_path / "kept"), free_port()
    with explorer_server(*options, port=port) as (url, process):
        tab = Tab(browser, url).open("seed=1&sweeps=40&chains=2")
        tab.run_file("ring.csv", RING)
        tab.finish()
        check(tab)
        tab.wait_until_still()
        result = tab.text("right.result").inner_text()
        process.send_signal(getattr(signal, ending))
        assert (process.wait(60) == 0) == (ending == "SIGTERM")
    expect(tab.text("lost")).to_be_visible()
    expect(tab.text("lost")).to_contain_text("Your work is kept")
    with explorer_server(*options, port=port) as (tab.url, _):
        with tab.page.expect_navigation():
            tab.button("Reload").click()
        expect(tab.text("about")).to_contain_text("ring.csv")
        expect(tab.text("right.verdict")).to_be_visible()
        assert tab.text("right.result").inner_text() == result
        tab.open("network=own")
        expect(tab.text("note")).to_contain_text("the file that the server was started on")
    tab.page.close()
