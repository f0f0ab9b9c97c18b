import signal
import socket
import sys

import pytest
from playwright.sync_api import expect

from scf_explorer.cli import main
from tests.browser.harness import Tab, explorer_server


def test_a_class_server_asks_for_the_password_turns_away_the_surplus_and_says_when_it_is_gone(browser, tmp_path):
    (tmp_path / "password").write_text("monks\n")
    (tmp_path / "ring.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    options = ("--password-file", tmp_path / "password", "--max-visitors", 1)
    with explorer_server(tmp_path / "ring.csv", *options) as (url, process):
        tab = Tab(browser, url)

        def log_in(page, password):
            page.goto(url + "?sweeps=5")
            page.locator("[name=username]").fill("student")
            page.locator("[name=password]").fill(password)
            page.keyboard.press("Enter")

        log_in(tab.page, "nuns")
        expect(tab.page.get_by_text("Invalid username or password")).to_be_visible()
        log_in(tab.page, "monks")
        expect(tab.text("about")).to_contain_text("ring.csv: 3 nodes")
        assert [request for request in tab.requests if not request.startswith((url, "blob:", "data:"))] == []
        second = Tab(browser, url)
        log_in(second.page, "monks")
        expect(second.page.get_by_text("The explorer is full")).to_be_visible()
        second.page.close()
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0
    expect(tab.page.get_by_text("The connection to the server is lost").first).to_be_visible()
    tab.page.close()


@pytest.mark.parametrize("arguments", [["serve"], []])
def test_a_busy_port_is_explained(arguments, capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert main([*arguments, "--no-browser", "--port", str(busy.getsockname()[1])]) == 2
    assert "is in use" in capsys.readouterr().err
