"""Real servers on loopback and a real Chromium, for the browser tests and the benchmarks."""

import asyncio
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urljoin, urlsplit

from bokeh.util.token import generate_jwt_token, generate_session_id
from playwright.sync_api import expect, sync_playwright
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

ROOT = Path(__file__).resolve().parents[2]
# How long the server tells a browser to wait when it has nothing left to do, however deeply the frame is quoted.
AT_REST = re.compile(r'wait\\*":0\.500')
PATIENCE_MS = 90_000
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
FIGURE = "((name) => Bokeh.documents.map((one) => one.get_model_by_name(name)).findLast(Boolean))"


def find_chromium():
    return next(
        filter(None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"))),
        None,
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def listening(command, port, python=sys.executable, **options):
    process = subprocess.Popen([python, "-m", *map(str, command)], **{"cwd": ROOT} | options)
    try:
        for _ in range(PATIENCE_MS // 100):
            assert process.poll() is None, "the server stopped at once"
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield process
    finally:
        process.terminate()
        process.wait()


@contextmanager
def explorer_server(*arguments, port=0, python=sys.executable, program=("-m", "scf_explorer"), opens=False, **options):
    """Yields the address that `scf-explorer serve` prints, and its process."""
    command = [python, *program, "serve", "--port", port, *["--no-browser"] * (not opens), *arguments]
    with subprocess.Popen(
        list(map(str, command)), stderr=subprocess.PIPE, text=True, **{"cwd": ROOT} | options
    ) as process:
        passing_on = threading.Thread(target=lambda: sys.stderr.writelines(process.stderr), daemon=True)
        try:
            printed = ""
            while not (found := re.search(r"is at (\S+)", printed)):
                line = process.stderr.readline()
                assert line, printed
                printed += line
            passing_on.start()
            yield found[1], process
        finally:
            process.terminate()
            process.wait()


@contextmanager
def panel_process(script, *arguments, port=None):
    """Yields the address of a script under `panel serve`, and the process."""
    port = port or free_port()
    origin = f"127.0.0.1:{port}"
    command = ["panel", "serve", script, "--address", "127.0.0.1", "--port", port, *arguments]
    with listening([*command, "--allow-websocket-origin", origin], port) as process:
        yield f"http://{origin}/{Path(script).stem}", process


@contextmanager
def panel_server(script, *arguments):
    with panel_process(script, *arguments) as (url, _):
        yield url


def ask(url, path="", body=None, **headers):
    """One request, whose redirection is not followed."""
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.hostname, parts.port, timeout=90)) as connection:
        if body:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection.request("POST" if body else "GET", urljoin(parts.path, path), body, headers)
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
        return response


def is_greeted(url, headers):
    """Whether the websocket opens a session for one who has not been sent the page."""

    async def greeted():
        request = HTTPRequest(f"ws{url.removeprefix('http')}ws", headers=headers, request_timeout=90)
        try:
            line = await websocket_connect(request, subprotocols=["bokeh", generate_jwt_token(generate_session_id())])
        except HTTPClientError:
            return False
        with closing(line):
            return "ACK" in (await line.read_message() or "")

    # Playwright may be running an event loop on this thread.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, greeted()).result()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        yield browser
        browser.close()


class Tab:
    """The explorer as a visitor handles it."""

    def __init__(self, browser, url, width=1440, height=900):
        self.url, self.problems, self.requests = url, [], []
        self.page = browser.new_page()
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.page.on("console", lambda message: message.type == "error" and self.problems.append(message.text))
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self._frames_at_rest = 0
        self.actions_sent = 0
        self.page.on("websocket", lambda line: line.on("framereceived", self._count_if_at_rest))
        self.page.on("websocket", lambda line: line.on("framesent", self._count_if_action))

    def _count_if_action(self, message):
        self.actions_sent += '"action"' in str(message)

    def _count_if_at_rest(self, message):
        self._frames_at_rest += bool(AT_REST.search(str(message)))

    def open(self, query=""):
        self.page.goto(f"{self.url}{'&' if '?' in self.url else '?'}{query}")
        self.wait_for_picture()
        return self

    def wait_for_picture(self):
        self.page.locator(".explorer:not(.stale)").first.wait_for()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).first

    def text(self, name):
        return self.page.locator(f'[data-text="{name}"]').first

    def full_speed(self):
        self.page.get_by_label("Speed").fill("100")

    def finish(self):
        """Take a run that has a set length to its end."""
        self.full_speed()
        self.button("Play").wait_for()
        self.button("Estimate").click()
        self.wait_until_still()

    def wait_until_still(self):
        """A quiet page may only be a slow one, so the server must say so: twice, as one frame may predate a click."""
        wanted, deadline = self._frames_at_rest + 2, time.monotonic() + PATIENCE_MS / 1000
        while self._frames_at_rest < wanted:
            assert time.monotonic() < deadline, "the server never came to rest"
            self.page.wait_for_timeout(50)
        before = None
        while before != (before := self.frames()):
            self.page.wait_for_timeout(400)

    def overflowing(self):
        """The parts that are cut off or must be scrolled."""
        script = """(all) => all.filter((one) => one.offsetWidth)
            .filter((one) => one.scrollHeight > one.clientHeight + 2 || one.scrollWidth > one.clientWidth + 2)
            .map((one) => one.className || one.tagName)"""
        parts = "header, main, .words, .turning button, .side, .caption > *, .move, .story, .steering, .builder"
        return self.page.locator(".explorer").locator(parts).evaluate_all(script)

    def frames(self):
        return int(self.page.locator(".explorer").get_attribute("data-frames") or 0)

    def column(self, plot, layer, name):
        """What Bokeh is drawing."""
        script = f"""([plot, layer, name]) => Array.from({FIGURE}(plot)
            .renderers.find((renderer) => renderer.name === layer).data_source.data[name])"""
        return self.page.evaluate(script, [plot, layer, name])

    def reload(self):
        self.page.reload()
        self.wait_for_picture()

    def upload(self, name, content, label="Network file"):
        self.page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def run_file(self, name, content, button="Run"):
        self.button("Open…").click()
        self.upload(name, content)
        self.button(button).click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.wait_for_picture()
        return self

    def drag(self, node, across, down):
        x, y = self.pixel_of("right", node)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + across, y + down, steps=3)
        self.page.mouse.up()

    def colours(self, side):
        return self.column(f"{side}.network", "cores", "fill_color")

    def pixel_of(self, side, node, layer="nodes"):
        box = self.page.locator(f'[data-plot="{side}.network"]').bounding_box()
        script = (
            f"(plot) => ['x_range', 'y_range'].map((axis) => {FIGURE}(plot)[axis]).flatMap((r) => [r.start, r.end])"
        )
        left, right, bottom, top = self.page.evaluate(script, f"{side}.network")
        x, y = (self.column(f"{side}.network", layer, axis)[node] for axis in "xy")
        return box["x"] + box["width"] * (x - left) / (right - left), box["y"] + box["height"] * (top - y) / (
            top - bottom
        )


def boxes_of(locator):
    """All measured at one instant, since a running page shifts between two measurements."""
    return locator.evaluate_all("(all) => all.map((one) => one.getBoundingClientRect().toJSON())")


def grouped(values):
    """The partition that equal values make, as a set of sets of positions."""
    return {frozenset(index for index, other in enumerate(values) if other == value) for value in values}
