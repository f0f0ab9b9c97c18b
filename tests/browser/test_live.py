import re

import pytest
from playwright.sync_api import expect

import scf_explorer as scf
from scf_explorer.wording.captions import k_caption
from tests.browser.harness import FIGURE, Tab, boxes_of, grouped


def test_it_opens_running_and_makes_the_papers_point_without_a_click(tab):
    tab.open("seed=1&sweeps=20000")
    expect(tab.button("Pause")).to_be_visible()
    expect(tab.button("Estimate")).to_have_attribute("aria-pressed", "true")
    expect(tab.text("left.headline")).to_have_text("SBM finds roles")
    expect(tab.text("right.headline")).to_have_text("SCF finds communities")
    tab.button("Play").wait_for()
    tab.wait_until_still()
    assert sorted(map(len, grouped(tab.colours("left")))) == [2, 2, 8, 8]
    assert grouped(tab.colours("right")) == {frozenset(range(10)), frozenset(range(10, 20))}
    assert tab.colours("left")[5] == tab.colours("right")[5]
    same = scf.fit("2x2", model="sbm", seed=1, sweeps=20000, chains=1, strategy="simple")
    expect(tab.text("left.result")).to_contain_text(k_caption(same))
    assert tab.column("left.chart", "bars", "top")[: len(same.k)] == pytest.approx(list(same.k.values()), abs=6e-4)


def test_the_plots_change_until_paused_and_a_paused_run_restarts_paused(tab):
    tab.open("network=karate&seed=1")
    start = tab.colours("left")
    plot = tab.page.locator('[data-plot="left.network"]')
    first = plot.screenshot()
    while grouped(tab.colours("left")) == grouped(start):
        tab.page.wait_for_timeout(50)
    tab.page.keyboard.press("Space")
    tab.button("Play").wait_for()
    tab.wait_until_still()
    paused = plot.screenshot()
    tab.page.wait_for_timeout(700)
    assert first != paused == plot.screenshot()
    tab.button("Restart").click()
    expect(tab.text("left.result")).to_have_text(re.compile(r"^\d+ clusters$"))
    expect(tab.button("Play")).to_be_visible()


def test_switching_network_shows_nothing_stale(tab):
    tab.open("network=karate&seed=1")
    tab.page.evaluate(f"window.figure = {FIGURE}; null")
    tab.page.evaluate("""() => {
        window.seen = new Set()
        const look = () => {
            const hosts = [document], found = []
            for (const host of hosts) for (const node of host.querySelectorAll("*")) {
                if (node.shadowRoot) hosts.push(node.shadowRoot)
                if (node.matches(".explorer:not(.stale)")) found.push(node)
            }
            const plot = figure("left.network")
            const nodes = plot.renderers.find((renderer) => renderer.name === "nodes").data_source.data.x.length
            if (found.length) window.seen.add(`${new URLSearchParams(location.search).get("network")} ${nodes}`)
            requestAnimationFrame(look)
        }
        look()
    }""")
    tab.page.get_by_role("combobox", name="Network").select_option("sampson")
    tab.page.wait_for_function("window.seen.has('sampson 18')")
    assert set(tab.page.evaluate("[...window.seen]")) == {"karate 34", "sampson 18"}
    assert "Basil" in tab.column("right.matrix", "names", "text")


def test_everything_fits_a_laptop(tab):
    tab.open("network=sampson&sweeps=5")
    for width, height in ((1440, 900), (1280, 720)):
        tab.page.set_viewport_size({"width": width, "height": height})
        for plot in tab.page.locator("[data-plot]").all():
            expect(plot).to_be_in_viewport(ratio=1)
            assert plot.bounding_box()["height"] > 150


def test_the_sides_stack_on_a_phone(browser, url):
    phone = browser.new_context(is_mobile=True, has_touch=True, device_scale_factor=2)
    tab = Tab(phone, url, 390, 800).open("network=sampson&sweeps=5")
    left, right = boxes_of(tab.page.locator(".side"))
    assert right["top"] > left["bottom"]
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert tab.problems == []
    phone.close()


def test_hovering_marks_a_node_in_every_plot(tab):
    tab.open("network=sampson&sweeps=5&seed=1").finish()
    tab.page.mouse.move(*tab.pixel_of("left", 2))
    expect(tab.page.locator(".tooltip")).to_contain_text("Basil · Outcasts")
    for side in ("left", "right"):
        assert tab.column(f"{side}.network", "marks", "x") == [tab.column(f"{side}.network", "nodes", "x")[2]]
        row = tab.column(f"{side}.matrix", "names", "text").index("Basil")
        assert tab.column(f"{side}.matrix", "marks", "top")[0] == pytest.approx(1 - row / 18)


def test_the_address_holds_the_experiment_and_tabs_are_independent(tab, browser, url):
    tab.open("network=karate&sweeps=600&alpha=<b>many</b>")
    expect(tab.page.get_by_role("alert").first).to_contain_text("alpha must be a number")
    expect(tab.page.get_by_role("alert").first).to_contain_text("<b>many</b>")
    tab.page.get_by_role("textbox", name="Clusters").fill("3")
    tab.page.keyboard.press("Enter")
    expect(tab.text("right.result")).to_contain_text("3 clusters, fixed")
    tab.finish()
    other = Tab(browser, url).open(tab.page.url.partition("?")[2])
    other.finish()
    assert grouped(other.colours("left")) == grouped(tab.colours("left"))
    result = tab.text("left.result").inner_text()
    assert other.text("left.result").inner_text() == result
    other.button("Two stars").click()
    expect(other.text("left.agreement")).to_contain_text("star")
    assert tab.text("left.result").inner_text() == result
    other.page.close()


def test_check_gives_a_verdict_for_each_side(tab):
    tab.open("network=sampson&seed=1&sweeps=6000").finish()
    tab.button("Check").click()
    report = tab.page.get_by_role("dialog", name="Check")
    same = scf.fit("sampson", seed=1, sweeps=6000, strategy="simple")
    expect(report.get_by_role("region", name="SCF")).to_contain_text(same.verdict)
    expect(report).to_contain_text("adjusted Rand")
    tab.page.keyboard.press("Escape")
    expect(tab.text("right.sweeps")).to_have_text("4 chains pooled")
    tab.button("Densities").click()
    tab.button("Trace").click()
    tab.wait_until_still()
    assert len(tab.column("right.matrix", "numbers", "text")) == 2 * 9
    assert max(tab.column("right.chart", "line", "y")) < 0
