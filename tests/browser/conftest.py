import os

import pytest

from tests.browser.harness import Tab, chromium, find_chromium, panel_server


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def url(browser):
    """The explorer under `panel serve`."""
    with panel_server("scf_explorer/app.py") as address:
        yield address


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
