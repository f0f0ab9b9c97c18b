"""Smoke tests in Firefox, and with what Windows lacks."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from itertools import count

import pytest
import websocket
from playwright.sync_api import expect

import scf_explorer as scf
from tests.browser.harness import ROOT, Tab, explorer_server, free_port
from tests.page.driver import eventually
from tests.page.kept_work import MONKS, RING

LIKE_WINDOWS = """
import os, signal, socket, sys
import asyncio, multiprocessing.connection, random, subprocess
sys.modules["fcntl"] = None
lacking = {os: "fork killpg nice sched_getaffinity", signal: "SIGHUP SIGKILL SIGSTOP", socket: "send_fds"}
for module, names in lacking.items():
    for name in names.split():
        vars(module).pop(name, None)
from scf_explorer.cli import program
sys.exit(program())
"""
# Bokeh keeps the page in shadow roots.
FIND = """(function find(selector, root = document) {
    const inner = [...root.querySelectorAll("*")].map((one) => one.shadowRoot && find(selector, one.shadowRoot))
    return root.querySelector(selector) ?? inner.find(Boolean)
})"""


def test_with_no_fork_and_no_fcntl_a_fit_is_saved_and_the_page_checks_keeps_and_exports(browser, tmp_path):
    fit = ["fit", "2x2", "--sweeps", "30", "--save", tmp_path / "run.scf"]
    subprocess.run([sys.executable, "-c", LIKE_WINDOWS, *fit], cwd=ROOT, check=True, capture_output=True)
    assert scf.load(tmp_path / "run.scf").sweeps == 30
    with (
        explorer_server(program=("-c", LIKE_WINDOWS)) as (url, _),
        browser.new_context(user_agent="Windows NT") as profile,
    ):
        tab = Tab(profile, url).open(MONKS).run_file("my $ties.csv", RING)
        tab.finish()
        tab.button("Export").click()
        expect(tab.text("shell")).to_contain_text("cannot be quoted for both")
        with tab.page.expect_download() as download:
            tab.button("Node table (CSV)").click()
        assert "zebra" in download.value.path().read_text()
        tab.button("Close").click()
        tab.button("Check").click()
        tab.page.get_by_role("dialog", name="Check").get_by_role("button", name="Close").click()
        tab.reload()
        expect(tab.text("right.verdict")).to_be_visible()
        assert tab.problems == []


class Firefox:
    """Over WebDriver BiDi, which needs no driver. Playwright drives only a build of its own."""

    def __init__(self, line):
        self._line, self._numbers, self.problems = line, count(), []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])
        self.context = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method, **params):
        self._line.send(json.dumps({"id": next(self._numbers), "method": method, "params": params}))
        while (reply := json.loads(self._line.recv()))["type"] == "event":
            self.problems += [reply["params"]["text"]] * (reply["params"].get("level") == "error")
        assert reply["type"] == "success", reply
        return reply["result"]

    def _evaluate(self, selector, rest=""):
        script, target = f"{FIND}({selector!r}){rest}", {"context": self.context}
        return self.call("script.evaluate", expression=script, target=target, awaitPromise=False)["result"]

    def wait_for(self, selector, text=""):
        eventually(
            lambda: (
                text in self._evaluate(selector, "?.textContent").get("value", "")
                and self._evaluate(selector)["type"] == "node"
            )
        )
        return {"sharedId": self._evaluate(selector)["sharedId"]}

    def click(self, selector):
        origin = {"type": "element", "element": self.wait_for(selector)}
        steps = [{"type": "pointerMove", "x": 0, "y": 0, "origin": origin}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self.call(
            "input.performActions", context=self.context, actions=[{"type": "pointer", "id": "mouse", "actions": steps}]
        )


@contextmanager
def firefox(profile):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Firefox is not on PATH")
    # All but loopback goes to a port that nothing listens on, so Firefox asks no other host for anything.
    nowhere = {
        "type": 1,
        "socks": "127.0.0.1",
        "socks_port": free_port(),
        "socks5_remote_dns": True,
        "failover_direct": False,
    }
    profile.mkdir()
    (profile / "user.js").write_text(
        "".join(f'user_pref("network.proxy.{name}", {json.dumps(value)});\n' for name, value in nowhere.items())
    )
    command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, env=os.environ | {"HOME": str(profile)}
    ) as process:
        try:
            address = next(found[0] for line in process.stderr if (found := re.search(r"ws://\S+", line)))
            with closing(websocket.create_connection(f"{address}/session", 90, suppress_origin=True)) as line:
                yield Firefox(line)
        finally:
            process.terminate()


def test_in_firefox_the_page_runs_takes_a_file_and_comes_back(url, tmp_path):
    (tmp_path / "ring.csv").write_bytes(RING)
    with firefox(tmp_path / "profile") as tab:
        tab.call("browsingContext.setViewport", context=tab.context, viewport={"width": 1280, "height": 720})
        tab.call("browsingContext.navigate", context=tab.context, url=f"{url}?seed=1", wait="complete")
        tab.wait_for('[data-text="right.headline"]', "SCF finds communities")
        tab.wait_for("canvas")
        tab.click("[data-do=dialog][value=upload]")
        chooser = tab.wait_for("dialog[open] [data-upload=network]")
        tab.call("input.setFiles", context=tab.context, element=chooser, files=[str(tmp_path / "ring.csv")])
        tab.click("[data-do=upload_run]:enabled")
        tab.wait_for("[data-text=about]", "ring.csv: 4 nodes")
        tab.click("[data-do=play]")
        tab.wait_for("[data-text=play]", "Play")
        tab.call("browsingContext.reload", context=tab.context, wait="complete")
        tab.wait_for(".explorer:not(.stale) [data-text=about]", "ring.csv: 4 nodes")
        tab.wait_for("[data-text=play]", "Play")
        assert tab.problems == []
