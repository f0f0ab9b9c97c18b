"""What --host, --address and --prefix mean, with no server."""

import errno
import socket

import pytest

from scf_explorer.cli import main
from scf_explorer.page.host.allowed import Allowed, own_names
from scf_explorer.page.host.names import read_address, read_hosts, read_prefix


def allowing(hosts):
    return Allowed(("localhost", "127.0.0.1"), read_hosts(hosts, "/scf"), 5006)


@pytest.mark.parametrize(
    ("option", "admitted", "refused"),
    [
        (None, "localhost LocalHost:9000 localhost. 127.0.0.1:5006", "localhost.example.org a@localhost localhost:x *"),
        ("SCF.Example.org", "scf.example.org scf.EXAMPLE.org:5006", "example.org scf.example.org.test"),
        ("a.test:8443, b.test,", "a.test:8443 a.test b.test", "c.test"),
        ("HTTPS://a.test:8443/,http://b.test/scf/", "a.test:8443 b.test", "https"),
        ("2001:DB8:0::7,[::2]:80,http://[::3]/", "[2001:db8::7]:5006 [::2] [::3]", "[2001:db8::8] [::2"),
        ("*.example.org", "a.example.org:5006", "example.org a.b.example.org a.example.org.test"),
        ("192.168.*.*,10.*", "192.168.0.7:5006 10.1.2.3", "192.169.0.7 192.168.example.org 10.test"),
        ("*", "a.b.test:1 [::2]", ""),
        ("*:8443", "a.b.test:8443", ""),
        ("bücher.test", "xn--bcher-kva.test", "bucher.test"),
    ],
)
def test_the_names_that_a_host_option_admits(option, admitted, refused):
    assert list(filter(allowing(option).has_host, f"{admitted} {refused}".split())) == admitted.split()


@pytest.mark.parametrize(
    ("option", "origin", "host", "is_allowed"),
    [
        (None, "http://localhost:9000", "localhost:9000", True),
        (None, "http://localhost:5006", "127.0.0.1:5006", True),
        (None, "http://localhost:9000", "localhost:5006", False),
        (None, "http://localhost", "localhost:5006", False),
        (None, "http://localhost.test:5006", "localhost:5006", False),
        (None, "null", "localhost:5006", False),
        ("a.test", "https://a.test", "a.test", True),
        ("a.test", "https://a.test", "127.0.0.1:5006", True),
        ("a.test", "https://a.test:8443", "a.test:8443", True),
        ("a.test", "https://a.test:8443", "a.test", False),
        ("a.test", "https://b.test", "a.test", False),
        ("a.test:8443", "https://a.test:8443", "a.test", True),
        ("a.test:*", "https://a.test:8443", "a.test", True),
        ("https://a.test:443", "https://a.test", "127.0.0.1:5006", True),
        ("[::2]:8443", "https://[::2]:8443", "[::2]", True),
        ("*.a.test", "https://b.a.test", "127.0.0.1:5006", True),
    ],
)
def test_the_pages_that_may_open_the_websocket(option, origin, host, is_allowed):
    assert allowing(option).has_origin(origin, host) == is_allowed


@pytest.mark.parametrize(("address", "typed"), [("0.0.0.0", "0.0.0.0"), ("2001:DB8:0::7", "[2001:db8::7]")])
def test_the_names_that_need_no_host_option(address, typed, monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Lab")
    allowed = Allowed(own_names(read_address(address)), [], 5006)
    admitted = [typed, "localhost", "127.0.0.1", "[::1]", "lab", "LAB.local"]
    assert list(filter(allowed.has_host, [*admitted, "lab.example.org", "[2001:db8::8]", ""])) == admitted


def test_a_browser_can_vouch_for_a_port_that_the_proxy_dropped_but_not_for_a_name():
    assert allowing("a.test").has_origin("https://a.test:8443", "a.test", "same-origin")
    assert not allowing("a.test").has_origin("https://b.test", "a.test", "same-origin")


def test_the_ways_to_write_an_address_and_a_prefix():
    addresses = {"::1": "::1", "[::1]": "::1", "[::]": "::", "0::0": "::", "": "", "LocalHost": "localhost"}
    prefixes = {None: "", "/": "", "scf": "/scf", "/scf/": "/scf", "Class/v1.2/": "/Class/v1.2"}
    assert {text: read_address(text) for text in addresses} == addresses
    assert {text: read_prefix(text) for text in prefixes} == prefixes


@pytest.mark.parametrize(
    ("flag", "value", "cause"),
    [
        ("--host", "https://a.test/scf/", '--prefix "/scf"'),
        ("--host", "ftp://a.test", "only http"),
        ("--host", "https://", "no name"),
        ("--host", ":80", "no name"),
        ("--host", "a.test:", "port"),
        ("--host", "a.test:99999", "port"),
        ("--host", "a.test:²", "port"),
        ("--host", "a:b:c", "IPv6"),
        ("--host", "[::1", "IPv6"),
        ("--host", "[a.test]", "IPv6"),
        ("--host", "a b", "letters"),
        ("--host", "a\nb", "letters"),
        ("--host", "a..test", "letters"),
        ("--host", "https://a.test/?k=2", "query"),
        ("--address", "127.0.0.1:5006", "--port"),
        ("--address", "[::1]:5006", "--port"),
        ("--address", "http://127.0.0.1", "bare address"),
        ("--address", ":::", "IPv6"),
        ("--address", "fe80::1%lo", "zone"),
        ("--address", "*", "0.0.0.0"),
        ("--address", "a" * 64, "63"),
        *(("--prefix", bad, "a path such as") for bad in ("a b", "a//b", "a/../b", "a?b", "(a", "https://a.test/b")),
    ],
)
def test_a_malformed_option_is_explained_in_one_line(flag, value, cause, capsys):
    # The port is taken, so that an option which slips through starts no server.
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert main(["serve", "--no-browser", "--port", str(busy.getsockname()[1]), flag, value]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert flag in line and cause in line


def test_a_machine_without_ipv6_says_so(monkeypatch, capsys):
    def refuse(*arguments, **options):
        raise OSError(errno.EADDRNOTAVAIL, "Cannot assign requested address")

    monkeypatch.setattr(socket, "create_server", refuse)
    assert main(["serve", "--no-browser", "--address", "[::1]"]) == 2
    assert "IPv6" in capsys.readouterr().err
