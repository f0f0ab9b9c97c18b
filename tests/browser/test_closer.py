"""A closer look at a network that is too large to read at once."""

import re

import pytest
from playwright.sync_api import expect

from scf_explorer.networks.planted import Planted, planted_network
from tests.browser.harness import FIGURE, Tab

PLANTED = (
    "network=planted&planted.nodes=600&planted.groups=10&planted.inside=14&planted.outside=1&seed=1&sweeps=5&attempts=1"
)
COLOURS_ON_CANVAS = """(canvas) => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height), seen = new Set()
    for (let at = 0; at < data.length; at += 4) {
        const parts = [...data.slice(at, at + 3)].map((part) => part.toString(16).padStart(2, "0"))
        if (data[at + 3] === 255) seen.add("#" + parts.join(""))
    }
    return [...seen]
}"""


@pytest.fixture
def large(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.open(PLANTED).finish()
    return tab


def show(tab, name, group="Picture"):
    tab.page.get_by_role("group", name=group, exact=True).get_by_role("button", name=name, exact=True).first.click()
    tab.wait_until_still()


def rows(tab, side):
    return tab.page.get_by_role("region", name="Clusters").locator(f'[data-table="{side}"] [data-light]')


def inks_of(lines):
    return {
        style.split()[-1]
        for style in lines.locator(".chip").evaluate_all("(all) => all.map((chip) => chip.getAttribute('style'))")
    }


def middle_of(tab, plot):
    box = tab.page.locator(f'[data-plot="{plot}"]').bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def wait_for_layer(tab, plot, layer, condition):
    script = f"""([plot, layer]) => {{
        const data = {FIGURE}(plot).renderers.find((renderer) => renderer.name === layer).data_source.data
        return {condition}
    }}"""
    tab.page.wait_for_function(script, arg=[plot, layer])


def test_a_click_lights_a_cluster_everywhere(large):
    page = large.page
    expect(rows(large, "right")).to_have_count(10)
    assert page.evaluate("document.documentElement.scrollHeight") <= 720
    expect(large.button("Cluster table")).to_be_in_viewport()
    inks, canvas = inks_of(rows(large, "right")), page.locator('[data-plot="left.network"] > .nodes')
    assert inks <= set(canvas.evaluate(COLOURS_ON_CANVAS))
    rows(large, "right").nth(2).click()
    lit = page.locator("[data-table] .lit")
    expect(lit).to_have_count(2)
    assert inks & set(canvas.evaluate(COLOURS_ON_CANVAS)) == inks_of(lit) and len(inks_of(lit)) == 1
    lit.last.get_by_role("button", name="Members").click()
    members = page.locator('[data-table="right"] .names:visible').inner_text().split(", ")
    assert len(members) == int(lit.last.locator("td").nth(1).inner_text())

    for view, marked in (("Levels", ".levels li.lit"), ("Flow", ".flow li.lit")):
        show(large, view)
        expect(page.locator(marked)).to_have_count(2)
    show(large, "Cluster graph")
    assert inks & set(large.column("left.network", "discs", "fill_color")) == inks_of(lit)
    assert set("0123456789") <= set(large.column("left.network", "tags", "text"))
    large.button("Clear").click()
    expect(lit).to_have_count(0)
    page.mouse.click(*large.pixel_of("left", 4, "discs"))
    expect(lit.first).to_have_attribute("data-light", "left:4")
    expect(page.locator(".tooltip")).to_contain_text(re.compile(r"Cluster 4 \(.+\) · \d+ nodes"))

    page.get_by_role("slider", name="Level").fill("3")
    expect(rows(large, "left")).to_have_count(3)
    assert len(large.column("left.network", "discs", "x")) == 3


def test_zoom_and_search_bring_names_with_no_word_to_the_server(large):
    page = large.page
    show(large, "Matrix and K", "Below")
    sent = large.actions_sent
    assert large.column("left.network", "names", "text") == []
    page.get_by_label("Find a node").fill("123")
    page.keyboard.press("Enter")
    for side in ("left", "right"):
        names = large.column(f"{side}.network", "names", "text")
        assert names[0] == "123" and len(names) > 5
    page.mouse.move(*middle_of(large, "right.network"))
    expect(page.locator(".tooltip")).to_contain_text(re.compile(r"^123 · .*cluster \d"))
    large.button("Show all").click()
    wait_for_layer(large, "left.network", "names", "data.text.length === 1")

    show(large, "Matrix")
    assert "123" in large.column("left.matrix", "names", "text")
    x, y = middle_of(large, "left.matrix")
    page.mouse.dblclick(x, y)
    wait_for_layer(large, "right.matrix", "tops", "data.text.length === 0")
    page.mouse.wheel(0, -900)
    wait_for_layer(large, "right.matrix", "tops", "data.text.length > 20")
    before = large.column("left.matrix", "names", "text")
    page.mouse.down()
    page.mouse.move(x + 60, y + 60, steps=3)
    page.mouse.up()
    wait_for_layer(large, "left.matrix", "names", f"data.text[0] !== '{before[0]}'")
    # The one is the change of view.
    assert large.actions_sent == sent + 1


def test_a_zoomed_matrix_has_a_cell_for_each_tie(large):
    network = planted_network(Planted(600, 10, 14, 1))
    ties = {
        frozenset(network.labels[node] for node in ends) for ends in zip(network.sources, network.targets, strict=True)
    }
    show(large, "Matrix")
    large.page.get_by_label("Find a node").fill("300")
    large.page.keyboard.press("Enter")
    down, across = (large.column("right.matrix", layer, "text") for layer in ("names", "tops"))
    pixels = large.page.evaluate(
        f"[...{FIGURE}('right.matrix').renderers.find((one) => one.name === 'cells').data_source.data.image[0]]"
    )
    expected = [frozenset((row, column)) in ties for row in reversed(down) for column in across]
    assert list(map(bool, pixels)) == expected and any(expected)


def test_densities_and_co_clustering_have_a_scale_and_tooltips(tab):
    tab.open("network=sampson&sweeps=300&seed=1").finish()
    for view, scale, words in (
        ("Densities", "0", r"density 0\.\d+, 95% interval .* observed"),
        ("Co-clustering", "100%", r"together in \S+% of states"),
    ):
        tab.button(view).click()
        tab.wait_until_still()
        expect(tab.page.locator(".scale").last).to_contain_text(scale)
        tab.page.mouse.move(*middle_of(tab, "right.matrix"), steps=2)
        expect(tab.page.locator(".tooltip")).to_contain_text(re.compile(words))
    expect(tab.page.get_by_role("region", name="Clusters")).to_be_hidden()
    tab.page.get_by_label("Look closer").check()
    expect(tab.page.get_by_role("region", name="Clusters")).to_contain_text("100% Outcasts")


def test_on_a_phone_every_view_fits_and_two_fingers_zoom(browser, url):
    phone = browser.new_context(is_mobile=True, has_touch=True)
    tab = Tab(phone, url, 390, 800).open(PLANTED)
    tab.finish()
    for view in ("Cluster graph", "Matrix", "Levels", "Flow", "Differences", "Network"):
        show(tab, view)
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390
    tab.page.locator('[data-plot="left.network"]').scroll_into_view_if_needed()
    (x, y), fingers = middle_of(tab, "left.network"), phone.new_cdp_session(tab.page)
    for kind, reach in (("touchStart", 15), ("touchMove", 40), ("touchMove", 90), ("touchMove", 150), ("touchEnd", 0)):
        points = [{"x": x + side * reach, "y": y} for side in (-1, 1) if reach]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(tab.page.locator('[data-plot="right.network"]')).to_have_class(re.compile("zoomed"))
    assert tab.problems == []
    phone.close()
