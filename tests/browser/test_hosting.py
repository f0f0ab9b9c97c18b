"""`scf-explorer serve` under other names, on IPv6 and under a prefix."""

import socket
from contextlib import contextmanager
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Tab, ask, explorer_server, is_greeted
from tests.browser.proxy import reverse_proxy

PREFIX = "/class/scf"
UPGRADE = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "c2l4dGVlbiBsZXR0ZXJzIQ==",
}


@contextmanager
def serving(*arguments):
    with explorer_server("2x2", *arguments) as (url, _):
        yield url


def log_in(url, query=""):
    return ask(url, f"login?{query}", "username=student&password=monks")


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    password = tmp_path_factory.mktemp("hosting") / "password"
    # As cmd.exe's echo leaves it, in the encoding of Windows PowerShell's >.
    password.write_text('"monks" \r\n', encoding="utf-16")
    hosts = "https://SCF.Example.org/,lab.test:8443,*.wild.test,2001:db8::7"
    with serving("--prefix", "class/scf/", "--password-file", password, "--host", hosts) as url:
        yield url


@pytest.fixture(scope="module")
def cookie(guarded):
    return log_in(guarded).getheader("Set-Cookie").partition(";")[0]


@pytest.mark.parametrize("path", ["", "ws", "login", "logout", "static/js/bokeh.min.js", "/favicon.ico", "/absent"])
def test_every_route_refuses_another_name(guarded, cookie, path):
    headers = UPGRADE if path == "ws" else {}
    response = ask(guarded, path, Host="other.test", Origin="http://other.test", Cookie=cookie, **headers)
    assert response.status == 403 and "--host" in response.text and "other.test" in response.text
    assert response.getheader("Content-Type").startswith("text/plain")
    assert response.getheader("X-Content-Type-Options") == "nosniff"


def test_the_password_is_not_taken_under_another_name(guarded):
    response = ask(guarded, "login", "username=student&password=monks", Host="other.test")
    assert response.status == 403 and not response.getheader("Set-Cookie")


@pytest.mark.parametrize(
    "host",
    ["LOCALHOST:9000", "scf.example.ORG", "lab.test:8443", "a.wild.test", "[2001:db8::7]:5006", socket.gethostname()],
)
def test_an_allowed_name_gets_pages_and_only_its_own_websocket(guarded, cookie, host):
    assert ask(guarded, "login", Host=host).status == 200
    for origin, status in ((f"https://{host}", 101), ("http://other.test", 403), ("http://localhost:9001", 403)):
        assert ask(guarded, "ws", Host=host, Origin=origin, Cookie=cookie, **UPGRADE).status == status


@pytest.mark.parametrize(("typed", "status"), [("monks", 302), ('"monks"', 302), ("monk", 200), ('"', 200), ("", 200)])
def test_a_password_file_from_windows_is_read_as_it_was_meant(guarded, typed, status):
    assert ask(guarded, "login", urlencode({"username": "student", "password": typed})).status == status


@pytest.mark.parametrize("cookie_header", ["", "user=student"])
def test_the_page_is_not_served_without_the_password(guarded, cookie_header):
    assert urljoin(guarded, ask(guarded, Cookie=cookie_header).getheader("Location")).startswith(f"{guarded}login?")


def test_the_websocket_opens_no_session_without_the_password(guarded, cookie):
    assert [is_greeted(guarded, {}), is_greeted(guarded, {"Cookie": cookie})] == [False, True]


@pytest.mark.parametrize("wanted", ["https://other.test/", "//other.test", "/elsewhere", "//[", "?a=é\r\nb"])
def test_logging_in_leads_only_to_the_page(guarded, wanted):
    response = log_in(guarded, urlencode({"next": wanted}))
    assert response.status == 302 and urljoin(guarded, response.getheader("Location")).partition("?")[0] == guarded


def test_the_printed_address_has_the_prefix_and_the_root_leads_to_it(guarded):
    assert urlsplit(guarded).path == f"{PREFIX}/"
    assert ask(guarded, "/?sweeps=5").getheader("Location") == f"{PREFIX}/?sweeps=5"


def assert_stays_under(tab, url):
    links = tab.page.evaluate("[...document.querySelectorAll('link[rel=icon]')].map((link) => link.href)")
    assert links, "a browser would ask for /favicon.ico"
    assert all(link.startswith(url.rstrip("/")) and tab.page.request.get(link).ok for link in links), links
    assert [one for one in tab.requests if not one.startswith((url.rstrip("/"), "blob:", "data:"))] == []
    assert tab.problems == []


@pytest.mark.parametrize(("is_proxied", "slash"), [(True, ""), (True, "/"), (False, "")])
def test_a_visitor_logs_in_and_out_under_a_prefix(browser, guarded, is_proxied, slash):
    with reverse_proxy(urlsplit(guarded).port, PREFIX) as (proxy, refused):
        url = f"{proxy}{PREFIX}/" if is_proxied else guarded
        tab = Tab(browser, url)

        def enter(password):
            tab.page.locator("[name=username]").fill("Zoë")
            tab.page.locator("[name=password]").fill(password)
            with tab.page.expect_navigation():
                tab.page.keyboard.press("Enter")

        tab.page.goto(f"{url.rstrip('/')}{slash}?network=karate&sweeps=5")
        for wrong in ("nuns", "nonnes âgées"):
            enter(wrong)
            expect(tab.page.get_by_text("Invalid username or password")).to_be_visible()
        enter("monks")
        expect(tab.text("about")).to_contain_text("34 members")
        assert tab.page.url.startswith(f"{url}?") and "sweeps=5" in tab.page.url
        assert [one["path"] for one in tab.page.context.cookies()] == [f"{PREFIX}/"] * 3
        assert_stays_under(tab, url)
        for path in ("logout", ""):
            tab.page.goto(url + path)
            expect(tab.page.locator("[name=password]")).to_be_visible()
            assert tab.page.url.startswith(f"{url}login")
        tab.page.close()
        assert refused == []


def test_a_prefix_needs_no_password(browser):
    with serving("--prefix", "/scf") as direct, reverse_proxy(urlsplit(direct).port, "/scf") as (proxy, refused):
        for url in (f"{proxy}/scf", f"{proxy}/scf/", direct):
            tab = Tab(browser, url).open("network=karate&sweeps=5")
            expect(tab.text("about")).to_contain_text("34 members")
            assert_stays_under(tab, url)
            tab.page.close()
        assert refused == []


def test_the_page_works_on_ipv6_loopback(browser):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    with serving("--address", "::1") as url:
        assert url.startswith("http://[::1]:")
        assert ask(url, Host="other.test").status == 403
        tab = Tab(browser, url).open("sweeps=5")
        assert_stays_under(tab, url)
        tab.page.close()
