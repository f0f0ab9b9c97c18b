import networkx as nx
from playwright.sync_api import expect

import scf_explorer as scf
from scf_explorer.storage.saved_choice import choice_bytes
from tests.browser.harness import Tab, boxes_of


def region(tab):
    return tab.page.get_by_role("region", name="Comparison")


def row(tab, title):
    return region(tab).get_by_role("row").filter(has=tab.page.get_by_role("button", name=title, exact=True))


def plots_are_in_two_columns(tab):
    boxes = boxes_of(region(tab).locator("svg.score"))
    return len({(box["x"], box["width"]) for box in boxes}) == 2


def test_on_a_small_screen_the_result_is_in_view_and_its_rows_and_downloads_work(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.open("network=sampson&seed=1&sweeps=50").finish()
    expect(region(tab)).to_have_count(0)
    tab.button("Compare").click()
    expect(tab.page.get_by_role("progressbar")).to_be_in_viewport()
    expect(region(tab).get_by_role("heading")).to_contain_text("Communities explain")
    expect(region(tab).get_by_role("row")).to_have_count(7)
    expect(region(tab).locator("svg.score")).to_have_count(12)
    assert plots_are_in_two_columns(tab)
    for part in (region(tab), *tab.page.locator(".network").all()):
        expect(part).to_be_in_viewport(ratio=1)

    row(tab, "Degree-corrected SCF").get_by_role("cell").nth(2).click()
    expect(tab.text("right.headline")).to_contain_text("Degree-corrected SCF")
    for title, key, headline in (
        ("Degree-corrected SBM", "Enter", "Degree-corrected SBM"),
        ("One cluster", " ", "SBM"),
    ):
        tab.button(title).press(key)
        expect(row(tab, title)).to_contain_text("on screen")
        expect(tab.text("left.headline")).to_contain_text(headline)
        expect(tab.button(title)).to_be_focused()
    tab.wait_for_picture()
    assert len(set(tab.colours("left"))) == 1 and tab.button("Play").is_visible()

    region(tab).get_by_text("Download").click()
    with tab.page.expect_download() as started:
        tab.button("Table (LaTeX)").click()
    assert b"Degree-corrected SCF" in started.value.path().read_bytes()
    tab.page.keyboard.press("Escape")
    expect(tab.button("Table (LaTeX)")).to_be_hidden()
    region(tab).get_by_role("button", name="Close").click()
    expect(region(tab)).to_have_count(0)


def test_a_comparison_can_be_stopped(tab):
    tab.open("network=lesmis&seed=1&sweeps=5").button("Compare").click()
    expect(tab.page.locator("progress:not([value^='0.0'])")).to_be_visible()
    tab.button("Stop").click()
    expect(region(tab)).to_contain_text("stopped")
    expect(tab.page.get_by_role("progressbar")).to_have_count(0)


def test_a_saved_comparison_fits_a_phone_and_takes_a_tap(browser, url):
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), {0: "<b>x</b>"})
    result = scf.compare(graph, seed=1, sweeps=16, strategy="simple")
    phone = browser.new_context(is_mobile=True, has_touch=True, device_scale_factor=2)
    tab = Tab(phone, url, 360, 740).open("sweeps=5&seed=1")
    expect(tab.button("Compare")).to_be_in_viewport(ratio=1)
    tab.button("Open…").tap()
    tab.upload("bells.scf", choice_bytes(result))
    tab.button("Open the comparison").tap()
    expect(region(tab).get_by_role("heading")).to_have_text(result.verdict)
    expect(region(tab).get_by_role("heading")).to_be_in_viewport()
    row(tab, "One cluster").get_by_role("cell").last.tap()
    expect(row(tab, "One cluster")).to_contain_text("on screen")
    expect(tab.page.locator('[data-side="left"] .network')).to_be_in_viewport(ratio=0.9)
    assert "<b>x</b>" in tab.column("left.network", "names", "text")
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 360
    assert region(tab).evaluate("(part) => part.scrollWidth <= part.clientWidth")
    assert plots_are_in_two_columns(tab) and tab.problems == []
    phone.close()


def test_an_upload_is_told_its_settings_and_led_to_their_fields(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.open("sweeps=1&attempts=1&seed=1").button("Open…").click()
    ties = nx.barabasi_albert_graph(150, 2, seed=1).edges
    tab.upload("hubs.csv", "\n".join(f"n{one},n{other}" for one, other in ties).encode())
    tab.button("Run").click()
    expect(tab.text("advice")).to_contain_text("learned priors")
    expect(tab.text("right.headline")).to_contain_text("Degree-corrected SCF")
    tab.button("Change").click()
    priors, correction = (tab.page.locator(f'[data-set="settings.{name}"]') for name in ("priors", "degree_corrected"))
    expect(priors).to_be_focused()
    expect(priors).to_have_value("auto")
    expect(correction).to_be_in_viewport()
    correction.select_option("no")
    expect(tab.text("advice")).to_contain_text("the network: learned priors, no degree correction")
    expect(tab.text("right.headline")).not_to_contain_text("Degree-corrected")
