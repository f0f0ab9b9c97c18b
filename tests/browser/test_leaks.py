"""No visitor sees another's upload, and no other account the file that is served."""

import re
import shlex
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.harness import ROOT, Tab, ask, explorer_server, is_greeted, panel_server
from tests.page.driver import eventually
from tests.page.kept_work import RING

APP, DASHBOARD = "scf_explorer/app.py", "docs/examples/dashboard.py"
NAMED = "network=karate&bokeh-session-id=x"
ONE_FOR_ALL = """
import panel as pn
import scf_explorer as scf

pn.state.cache["explorer"] = scf.explore("2x2", sweeps=5)
"""


@contextmanager
def server_of(kind, *arguments):
    if kind == "serve":
        with explorer_server(*arguments) as (url, _):
            yield url
    else:
        with panel_server(kind, *arguments) as url:
            yield url


def overhearing(browser, url):
    """A tab of another profile, and all that its websockets are sent."""
    tab, heard = Tab(browser, url), []
    tab.page.on("websocket", lambda line: line.on("framereceived", lambda frame: heard.append(str(frame))))
    return tab, heard


@pytest.mark.parametrize("kind", ["serve", APP, DASHBOARD])
def test_naming_a_session_opens_nothing_of_another_visitors(browser, kind):
    with server_of(kind) as url:
        # The very first request is the hardest, since under `panel serve` none of our code has run before it.
        first = Tab(browser, url).open(NAMED).run_file("ring.csv", RING)
        first.button("Pause").click()
        if kind != DASHBOARD:
            first.open(NAMED)
        assert "ring.csv" in first.page.locator(".explorer").inner_html()
        second, heard = overhearing(browser, url)
        second.open(NAMED)
        first.button("Restart").click()
        first.wait_for_picture()
        assert "session-id" not in first.page.url + second.page.url
        assert heard and not re.search("ring.csv|zebra", "".join(heard) + second.page.locator(".explorer").inner_html())
        # A session's page holds the cookies of whoever began it.
        for named in ("?bokeh-session-id=x", "?bokeh-token=x"):
            assert ask(url, named).status == 302 and not ask(url, named).text
        assert ask(url, **{"Bokeh-Session-Id": "x"}).status == 403
        if kind != DASHBOARD:
            assert ask(f"{url.rstrip('/')}/", "autoload.js?bokeh-autoload-element=a&bokeh-session-id=x").status == 302
        for tab in (first, second):
            tab.page.close()


def test_a_session_that_is_reached_all_the_same_serves_its_first_page_alone(browser, url):
    first, (second, heard) = Tab(browser, url), overhearing(browser, url)
    page = first.page.goto(f"{url}?sweeps=5").text()
    first.run_file("ring.csv", RING)
    # The first visitor's very page, as if a proxy had cached it.
    second.page.goto(f"{url}/absent")
    second.page.evaluate("history.replaceState(null, '', '/app')")
    second.page.set_content(page)
    expect(second.text("message")).to_contain_text("Another tab or browser")
    first.page.close()
    count = len(heard)
    eventually(lambda: "".join(heard[count:]).count("Another tab") > 1, lambda: second.page.wait_for_timeout(50))
    assert not re.search("ring.csv|zebra", "".join(heard))
    second.page.close()


def test_an_explorer_that_all_visitors_share_takes_no_upload(browser, tmp_path):
    (tmp_path / "setup.py").write_text(ONE_FOR_ALL)
    (tmp_path / "shared.py").write_text('import panel as pn\n\npn.state.cache["explorer"].servable()\n')
    with panel_server(tmp_path / "shared.py", "--setup", tmp_path / "setup.py") as url:
        tab = Tab(browser, url).open()
        tab.button("Open…").click()
        tab.upload("ring.csv", RING)
        expect(tab.page.get_by_role("dialog")).to_contain_text("takes no files")
        tab.page.close()


def log_in(tab, name):
    tab.page.goto(f"{tab.url}?sweeps=5")
    tab.page.locator("[name=username]").fill(name)
    tab.page.locator("[name=password]").fill("monks")
    tab.page.keyboard.press("Enter")
    tab.wait_for_picture()
    expect(tab.page.get_by_text(f"Logged in as {name}")).to_be_attached()
    return "ring.csv" in tab.page.locator(".explorer").inner_html()


@pytest.mark.parametrize("kind", ["serve", APP])
def test_the_next_visitor_at_a_shared_computer_finds_no_uploads(browser, kind, tmp_path, monkeypatch):
    (tmp_path / "password").write_text("monks")
    monkeypatch.setenv("SCF_EXPLORER_WORKSPACES", str(kept := tmp_path / "kept"))
    panels = ("--basic-auth", "monks", "--cookie-secret", "s" * 32)
    with (
        server_of(kind, *(("--password-file", tmp_path / "password") if kind == "serve" else panels)) as url,
        browser.new_context() as profile,
    ):
        # Panel's own login page asks other hosts for its pictures.
        profile.route(lambda address: urlsplit(address).hostname != "127.0.0.1", lambda route: route.abort())
        tab = Tab(profile, url)
        assert not log_in(tab, "Ann")
        tab.run_file("ring.csv", RING)
        for name, has_upload in (("Bo", False), ("ann", True)):
            # The login runs out.
            profile.clear_cookies(name=re.compile("^(?!scf_explorer_)"))
            assert log_in(tab, name) == has_upload
        left_open = Tab(profile, url).open("network=own&sweeps=5")
        expect(left_open.text("about")).to_contain_text("ring.csv")

        cookies = "; ".join(f"{one['name']}={one['value']}" for one in profile.cookies())
        for unasked in (
            {"Sec-Fetch-Site": "cross-site"},
            {"Referer": "http://other.test/"},
            {"Sec-Purpose": "prefetch"},
        ):
            assert "Log out of SCF Explorer?" in ask(url, "logout", Cookie=cookies, **unasked).text
        assert list(kept.glob("*/network-*.zip"))

        tab.button("Log out…").click()
        expect(tab.page.get_by_role("alert").filter(has_text="removes all your work")).to_be_in_viewport(ratio=0.9)
        tab.page.get_by_role("link", name="Log out").click()
        expect(tab.page.get_by_text("have been removed from the server")).to_be_in_viewport()
        expect(left_open.page.locator("[name=password]")).to_be_visible()
        assert not log_in(tab, "Ann") and not list(kept.glob("*/network-*.zip"))


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell command")
def test_a_served_file_needs_the_token_and_the_one_on_a_command_line_works_once(browser, tmp_path, monkeypatch):
    (tmp_path / "ring.csv").write_bytes(RING)
    opened = tmp_path / "opened"
    monkeypatch.setenv("BROWSER", shlex.join(["sh", "-c", f'echo "$0" > {opened}', "%s"]))
    with explorer_server(tmp_path / "ring.csv", "--workspaces", tmp_path / "kept", opens=True) as (printed, _):
        eventually(lambda: opened.exists() and opened.read_text().endswith("\n"))
        bare, once = printed.partition("?")[0], opened.read_text().strip()
        assert re.fullmatch(rf"{bare}\?token=\w{{48}}", printed) and once.startswith(f"{bare}?token=")
        owner = Tab(browser, once).open("sweeps=5")
        owner.reload()
        expect(owner.text("about")).to_contain_text("ring.csv")
        assert "token" not in owner.page.url and owner.problems == []
        other, heard = overhearing(browser, bare)
        for address in (bare, f"{bare}?token=", f"{bare}?token={'0' * 48}", once, owner.page.url):
            assert other.page.goto(address).status == 403
            expect(other.page.get_by_text("Open the address that it printed")).to_be_visible()
        assert heard == [] and not is_greeted(bare, {})
        assert [ask(bare, f"?{printed.partition('?')[2]}").status for _ in range(2)] == [200, 200]
        assert (tmp_path / "kept" / "secret").stat().st_mode & 0o077 == 0
        for tab in (owner, other):
            tab.page.close()


def test_the_server_sets_the_cookie_and_keeps_the_key_that_a_script_once_wrote(tab):
    tab.page.context.add_cookies(
        [{"name": "scf_explorer_visitor", "value": "a" * 32, "domain": "127.0.0.1", "path": "/app"}]
    )
    headers = tab.page.goto(f"{tab.url}?sweeps=5").headers_array()
    tab.wait_for_picture()
    set_by_server = [one["value"] for one in headers if one["name"].lower() == "set-cookie"]
    assert f"scf_explorer_visitor={'a' * 32}; Path=/app; Max-Age=34560000; HttpOnly; SameSite=Lax" in set_by_server
    assert "scf_explorer" not in tab.page.evaluate("document.cookie")
    expect(tab.text("keeping").first).to_contain_text("kept on the server")
    assert not any("document.cookie" in script.read_text() for script in (ROOT / "assets" / "scripts").rglob("*.js"))
