"""The explorer in the user's own Panel apps."""

import panel as pn
from playwright.sync_api import expect

import scf_explorer as scf
from tests.browser.harness import ROOT, Tab, boxes_of, panel_server

DASHBOARD = ROOT / "docs" / "examples" / "dashboard.py"
TWO_IN_A_TEMPLATE = """
import panel as pn
import scf_explorer as scf

run = scf.fit("karate", clusters=2, sweeps=300, chains=1, seed=1)
first, second = scf.explore("sampson", seed=1, height=600), scf.explore(run)
button = pn.widgets.Button(name="Choose")
button.on_click(lambda _: second.param.update(selection=["1", "34"]))
count = pn.pane.Str(pn.bind(lambda nodes: f"{len(nodes)} in the second", second.param.selection))
pn.template.BootstrapTemplate(title="Mine", sidebar=[button, count], main=[first, second]).servable()
"""


def is_clean(tab):
    own = tab.url.rpartition("/")[0]
    return tab.problems + [each for each in tab.requests if not each.startswith((own, "blob:", "data:"))] == []


def test_the_dashboards_table_follows_the_selection(browser):
    assert len(DASHBOARD.read_text(encoding="utf-8").splitlines()) <= 10
    with panel_server(DASHBOARD) as url:
        tab = Tab(browser, url, 1280, 720).open()
        tab.full_speed()
        expect(tab.text("right.headline")).to_have_text("SCF finds communities")
        tab.button("Pause").click()
        tab.wait_until_still()
        rows = tab.page.locator(".dataframe tbody th")
        expect(rows).to_have_count(0)
        for node in (0, 5):
            tab.page.mouse.click(*tab.pixel_of("left", node))
        names = scf.fit("sampson", sweeps=1).network.labels
        expect(rows).to_have_text([names[0], names[5]])
        tab.page.keyboard.press("Escape")
        tab.button("Outcasts").click()
        expect(rows).to_have_text(["Basil", "Amand", "Elias", "Simplicius"])
        assert is_clean(tab)
        tab.page.close()


def test_two_explorers_work_in_the_users_template(browser, tmp_path):
    (tmp_path / "two.py").write_text(TWO_IN_A_TEMPLATE)
    with panel_server(tmp_path / "two.py") as url:
        tab = Tab(browser, url, 1600, 1600).open()
        expect(explorers := tab.page.locator(".explorer:not(.stale)")).to_have_count(2)
        first, second = explorers.all()
        assert [box["height"] for box in boxes_of(explorers)] == [600, 780]
        expect(first.locator('[data-text="right.headline"]')).to_have_text("SCF finds communities")
        expect(second.locator('[data-text="sweep"]')).to_have_text("sweep 300")
        second.locator("[data-light]").first.click()
        expect(tab.page.get_by_text("in the second")).not_to_have_text("0 in the second")
        tab.button("Choose").click()
        expect(second.get_by_text("2 nodes selected: 1, 34")).to_be_visible()
        expect(second).not_to_contain_class("has-lit")
        expect(tab.page.get_by_text("in the second")).to_have_text("2 in the second")
        first.focus()
        tab.page.keyboard.press("Space")
        expect(tab.page.get_by_role("button", name="Play", exact=True)).to_have_count(2)
        expect(first.get_by_text("selected")).to_be_hidden()
        assert is_clean(tab) and tab.page.url == f"{url}?"
        tab.page.close()


def test_a_layout_saved_by_panel_says_how_to_get_a_page_that_works(browser, tmp_path):
    pn.Column(scf.explore("2x2")).save(tmp_path / "dead.html", resources="inline")
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.goto((tmp_path / "dead.html").as_uri())
    expect(page.get_by_text('explorer.save("page.html")')).to_be_in_viewport(timeout=60_000)
    context.close()
