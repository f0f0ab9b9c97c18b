import os

import pytest

from tests.browser.harness import Tab, chromium, find_chromium, free_port, listening


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def url(browser):
    """The explorer under `panel serve`."""
    port = free_port()
    origin = f"127.0.0.1:{port}"
    command = ["panel", "serve", "scf_explorer/app.py", "--address", "127.0.0.1", "--port", port]
    with listening([*command, "--allow-websocket-origin", origin], port):
        yield f"http://{origin}/app"


@pytest.fixture(scope="session")
def profile(browser):
    """Tabs of one profile share a cache, so Bokeh's scripts are compiled once."""
    return browser.new_context()


@pytest.fixture
def tab(profile, url):
    """Every test also checks that the page reports no error and asks no other host for anything."""
    # The cookie is the key to a workspace, and each test is a new visitor.
    profile.clear_cookies()
    opened = Tab(profile, url)
    yield opened
    opened.page.close()
    assert opened.problems == []
    own = url.removesuffix("app")
    assert [request for request in opened.requests if not request.startswith((own, f"blob:{own}", "data:"))] == []
