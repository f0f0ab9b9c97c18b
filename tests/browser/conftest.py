import os

import pytest

from tests.browser.harness import Tab, chromium, find_chromium, free_port, listening


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def url(browser):
    """The explorer under `panel serve`."""
    port = free_port()
    origin = f"127.0.0.1:{port}"
    command = ["panel", "serve", "scf_explorer/app.py", "--address", "127.0.0.1", "--port", port]
    with listening([*command, "--allow-websocket-origin", origin], port):
        yield f"http://{origin}/app"


@pytest.fixture
def tab(browser, url):
    """Every test also checks that the page reports no error and asks no other host for anything."""
    opened = Tab(browser, url)
    yield opened
    opened.page.close()
    assert opened.problems == []
    own = url.removesuffix("app")
    assert [request for request in opened.requests if not request.startswith((own, f"blob:{own}", "data:"))] == []
