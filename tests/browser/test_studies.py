"""Unknown pairs, signed weights and pins, as a visitor sees them."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from scf_explorer.drawing.palette import NOT_KNOWN
from tests.browser.harness import Tab
from tests.studies import as_csv, correlations, survey


def run_upload(tab, table):
    tab.open("seed=1&sweeps=100&attempts=1").finish()
    tab.button("Open…").click()
    tab.upload("data.csv", as_csv(table))
    tab.button("Run").click()
    expect(tab.text("about")).to_contain_text("data.csv")
    tab.wait_for_picture()
    tab.finish()
    return tab.page.locator('[data-plot="right.matrix"]')


def pixels_of(plot):
    return np.array(Image.open(io.BytesIO(plot.screenshot())).convert("RGB")).astype(int)


def share_unknown(plot):
    return (pixels_of(plot) == list(bytes.fromhex(NOT_KNOWN[1:]))).all(axis=2).mean()


def test_unknown_rows_show_when_binned_and_when_zoomed(tab):
    matrix = run_upload(tab, survey(size=80)[0])
    tab.page.get_by_role("group", name="Picture").get_by_role("button", name="Matrix", exact=True).click()
    tab.wait_until_still()
    assert share_unknown(matrix) > 0.05
    before = pixels_of(matrix)
    matrix.hover()
    tab.page.keyboard.down("Control")
    tab.page.mouse.wheel(0, -200)
    tab.page.keyboard.up("Control")
    tab.page.mouse.move(0, 0)
    tab.wait_until_still()
    assert share_unknown(matrix) > 0.02 and not np.array_equal(before, pixels_of(matrix))


def test_negative_values_are_red_in_the_matrix_and_the_network(tab):
    red, _, blue = pixels_of(run_upload(tab, correlations()[0])).T
    assert (red - blue > 40).mean() > 0.02
    assert len(set(tab.column("right.network", "edges", "line_color"))) == 2


@pytest.mark.parametrize("is_phone", [False, True])
def test_a_node_is_pinned_to_a_typed_label_and_freed(browser, url, is_phone):
    context = browser.new_context(is_mobile=is_phone, has_touch=is_phone)
    tab = Tab(context, url, *((390, 800) if is_phone else (1280, 720))).open("network=sampson&sweeps=100&seed=1")
    tab.finish()
    tab.page.get_by_text("Try it yourself").click()

    def select():
        tab.page.get_by_label("Select a node").fill("Basil")
        tab.page.keyboard.press("Enter")

    select()
    tab.page.get_by_label("Pin as").fill("<i>rebels</i>")
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator(".legend").first).to_contain_text("<i>rebels</i>")
    select()
    tab.button("Unpin").click()
    expect(tab.page.locator(".legend").first).not_to_contain_text("rebels")
    context.close()
