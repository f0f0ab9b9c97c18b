"""What the page says of a lost server is true, a reload comes back to its place, and no click is lost in silence."""

import re
import signal
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Tab, explorer_server, free_port, panel_process

ENDLESS = "network=karate&seed=1&sweeps=10000000"
IN_DOUBT = b'source,target,weight\nAnn,Bo,"1,200"\nBo,Cy,"2,500"\n'
needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="the signals are POSIX's")


def sweep_of(tab):
    return int(re.sub(r"\D", "", tab.text("sweep").inner_text()))


def pressed(tab, button):
    tab.button(button).click()
    tab.page.get_by_role("progressbar").first.wait_for()
    return tab


def reload_by_the_banner(tab):
    with tab.page.expect_navigation():
        tab.button("Reload").click()
    tab.wait_for_picture()


@needs_signals
def test_after_a_kill_each_tab_says_what_is_at_risk_and_then_what_was_lost(browser):
    with browser.new_context() as profile:
        with explorer_server(port=(port := free_port())) as (url, process):
            uploading, checking, comparing, running = (Tab(profile, url, 1280, 720) for _ in range(4))
            uploading.open("sweeps=1").button("Open…").click()
            for tab, button in ((checking, "Check"), (comparing, "Compare")):
                tab.open(ENDLESS).button("Pause").click()
                pressed(tab, button)
            running.open("network=sampson&seed=1")
            expect(running.text("sweep")).to_have_text(re.compile(r"sweep [1-9]\d"))
            process.send_signal(signal.SIGKILL)
            process.wait()
        uploading.upload("ties.csv", IN_DOUBT)
        dialog = uploading.page.get_by_role("dialog")
        expect(dialog.get_by_text("The connection to the server is lost")).to_be_in_viewport()
        expect(dialog.locator("[data-progress]")).to_contain_text("The upload of ties.csv has stopped")
        at_risk = {checking: "check", comparing: "comparison", running: "sampling"}
        for tab, work in at_risk.items():
            expect(tab.text("lost")).to_be_visible()
            expect(tab.text("lost")).to_contain_text(re.compile(f"{work}.* may be lost"))
            expect(tab.text("lost")).not_to_contain_text("Your work is kept")
        reached = sweep_of(running)
        with explorer_server(port=port):
            reload_by_the_banner(uploading)
            for tab, work in at_risk.items():
                reload_by_the_banner(tab)
                expect(tab.text("note")).to_contain_text(re.compile(f"Lost before the reload: .*{work}"))
                tab.button("Run it again").click()
                if tab is not running:
                    tab.page.get_by_role("progressbar").first.wait_for()
                    tab.page.close()
            while sweep_of(running) < reached:
                expect(running.button("Pause")).to_be_visible()


@needs_signals
@pytest.mark.parametrize("is_ours", [True, False], ids=["scf-explorer serve", "panel serve"])
def test_sigterm_loses_no_sampling(browser, is_ours):
    def server(port=free_port()):  # noqa: B008
        return explorer_server(port=port) if is_ours else panel_process("scf_explorer/app.py", port=port)

    with server() as (url, process):
        tab = Tab(browser, url).open("network=sampson&seed=1")
        tab.full_speed()
        expect(tab.text("sweep")).to_have_text(re.compile(r"sweep \d+,\d"))
        tab.page.get_by_label("Speed").fill("0")
        process.terminate()
        assert process.wait(60) == 0
    reached = sweep_of(tab)
    with server():
        tab.reload()
        assert sweep_of(tab) >= reached
        expect(tab.text("note")).to_be_hidden()
    tab.page.close()


def test_a_pause_a_level_a_view_and_an_answered_question_come_back(tab):
    tab.open("network=sampson&seed=1").full_speed()
    expect(tab.text("sweep")).to_have_text(re.compile(r"sweep \d+,\d"))
    tab.button("Pause").click()
    tab.button("Co-clustering").click()
    tab.page.get_by_label("Look closer").click()
    tab.wait_until_still()
    tab.page.get_by_label("Level").first.fill("2")
    tab.wait_until_still()
    tab.button("Open…").click()
    tab.upload("ties.csv", IN_DOUBT)
    tab.page.locator(".offers button").first.click()
    expect(tab.button("Run")).to_be_visible()

    def seen():
        tab.wait_until_still()
        return tab.page.locator("main").inner_text(), tab.page.get_by_role("dialog").inner_text(), tab.colours("right")

    before = seen()
    tab.reload()
    assert seen() == before and len(set(before[2])) == 2 and "Read as you chose" in before[1]
    expect(tab.page.locator('[data-set=matrix][aria-pressed="true"]').first).to_have_text("Co-clustering")
    expect(tab.text("play")).to_have_text("Play")


def test_a_download_during_a_check_arrives_and_an_edit_says_why_not(tab):
    pressed(tab.open(ENDLESS), "Check").button("Step").click()
    expect(tab.text("waiting_actions")).to_contain_text("cannot be done during a check")
    tab.button("Export").click()
    with tab.page.expect_download() as download:
        tab.button("Figure (SVG)").click()
    assert download.value.suggested_filename == "figure.svg"
    expect(tab.text("export_status")).to_contain_text("A check is under way")
    tab.button("Close").click()
    tab.button("Cancel").click()
    expect(tab.text("waiting_actions")).to_be_hidden()


def test_check_during_the_search_follows_it(tab):
    tab.page.goto(f"{tab.url}?network=karate&seed=1&sweeps=20&chains=2&attempts=16")
    expect(tab.text("status").first).to_contain_text("Searching")
    tab.button("Check").click()
    expect(tab.text("waiting_actions")).to_contain_text("Check will follow")
    expect(tab.page.get_by_role("dialog", name="Check")).to_contain_text("onverged")
