import json
import os

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Tab, free_port, listening

CELL = "import networkx as nx, scf_explorer as scf\nscf.explore(nx.barbell_graph(7, 0), clusters=2, seed=1)"
# JupyterLab would otherwise look for news, updates and extensions on the internet.
OFFLINE = [
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


@pytest.mark.long
def test_explore_runs_live_in_jupyter(browser, tmp_path):
    cell = {
        "cell_type": "code",
        "id": "a",
        "source": CELL,
        "metadata": {},
        "outputs": [],
        "execution_count": None,
    }
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    notebook = {"cells": [cell], "metadata": kernel, "nbformat": 4, "nbformat_minor": 5}
    (tmp_path / "try.ipynb").write_text(json.dumps(notebook))
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(tmp_path / name) for name in folders}
    port = free_port()
    command = ["jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", *OFFLINE]
    with listening([*command, "--IdentityProvider.token=test"], port, cwd=tmp_path, env=environment):
        origin = f"http://127.0.0.1:{port}/"
        tab = Tab(browser, origin, height=1200)
        tab.page.goto(f"{origin}lab/tree/try.ipynb?token=test")
        tab.page.get_by_text("| Idle").wait_for()
        tab.page.locator(".jp-Cell .cm-content").first.click()
        tab.page.keyboard.press("Control+Enter")
        tab.wait_for_picture()
        tab.full_speed()
        expect(tab.text("right.headline")).to_have_text("SCF finds communities")
        tab.button("Pause").click()
        tab.button("Estimate").click()
        tab.wait_until_still()
        colours = tab.colours("right")
        assert colours == colours[:1] * 7 + colours[-1:] * 7 and colours[0] != colours[-1]
        assert [request for request in tab.requests if not request.startswith((origin, "blob:", "data:"))] == []
        tab.page.close()
