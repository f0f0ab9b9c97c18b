"""Notebooks in a real JupyterLab."""

import json
import os
import re
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.harness import ROOT, Tab, free_port, listening

EXAMPLE = json.loads((ROOT / "docs" / "examples" / "les-miserables.ipynb").read_text(encoding="utf-8"))
# HoloViews and Panel's own panes ask for these, whatever they show. They are refused, and all must work without them.
PANELS_STYLES = re.compile(r"/panel/[\d.]+/dist/.*\.css")
# JupyterLab would otherwise look for news, updates and extensions on the internet.
OFFLINE = [
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


@contextmanager
def after_running(notebook, browser, folder, may_ask=None):
    (folder / "try.ipynb").write_text(json.dumps(notebook))
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(folder / name) for name in folders}
    port = free_port()
    command = ["jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", *OFFLINE]
    with listening([*command, "--IdentityProvider.token=test"], port, cwd=folder, env=environment):
        origin = f"http://127.0.0.1:{port}/"
        # Tall enough for every cell, since JupyterLab draws only those in view.
        tab = Tab(browser, origin, width=1500, height=300 * len(notebook["cells"]) + 900)
        tab.page.route(re.compile("^https:"), lambda route: route.abort())
        tab.page.goto(f"{origin}lab/tree/try.ipynb?token=test")
        tab.page.get_by_text("| Idle").wait_for()
        tab.page.get_by_role("menuitem", name="Run", exact=True).click()
        tab.page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
        yield tab
        assert tab.page.locator('[data-mime-type="application/vnd.jupyter.error"], .ansi-red-fg').count() == 0
        outside = [request for request in tab.requests if not request.startswith((origin, "blob:", "data:"))]
        assert [request for request in outside if not (may_ask and may_ask.search(request))] == []
        tab.page.close()


def of_one_cell(source):
    return EXAMPLE | {"cells": [EXAMPLE["cells"][1] | {"source": source}]}


def test_explore_runs_live_in_jupyter(browser, tmp_path):
    cell = "import networkx as nx, scf_explorer as scf\nscf.explore(nx.barbell_graph(7, 0), clusters=2, seed=1)"
    with after_running(of_one_cell(cell), browser, tmp_path) as tab:
        tab.wait_for_picture()
        tab.full_speed()
        expect(tab.text("right.headline")).to_have_text("SCF finds communities")
        tab.button("Pause").click()
        tab.button("Estimate").click()
        tab.wait_until_still()
        colours = tab.colours("right")
        assert colours == colours[:1] * 7 + colours[-1:] * 7 and colours[0] != colours[-1]


def test_the_example_notebook_runs(browser, tmp_path):
    with after_running(EXAMPLE, browser, tmp_path, PANELS_STYLES) as tab:
        outputs = tab.page.locator(".jp-OutputArea")
        expect(outputs.get_by_text(re.compile(r"^\d+ sweeps on the right"))).to_be_visible()
        expect(outputs.get_by_alt_text("The estimate's clusters")).to_be_visible()
        expect(outputs.get_by_text("ess_bulk")).to_be_visible()
        titles = "() => Bokeh.documents.flatMap((one) => [...one.all_models]).map((model) => model.text)"
        tab.wait_for_picture()
        assert "Who meets whom" in tab.page.evaluate(titles)
        assert outputs.filter(has_not=tab.page.locator(".explorer")).locator(".bk-Figure").count() == 2
        expect(outputs.get_by_text("2 nodes selected: Valjean, Javert")).to_be_visible()
        tab.page.get_by_text("Try it yourself").click()
        tab.page.get_by_label("Select a node").fill("Cosette")
        tab.page.get_by_label("Select a node").press("Enter")
        expect(outputs.get_by_text("Selected: Valjean, Javert, Cosette", exact=True)).to_be_visible()
        tab.page.locator(".explorer").focus()
        tab.page.keyboard.press("Space")
        expect(tab.button("Pause")).to_be_visible()
    assert (tmp_path / "les-miserables.html").stat().st_size > 1e6
