"""Under which names the server answers, and which pages may open its websocket."""

import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass

from scf_explorer.page.host.names import Host, as_name, split_host

# A browser leaves these out, and behind a proxy the server cannot tell which was meant.
_IMPLIED_PORTS = (None, "80", "443")


def own_names(address: str) -> list[str]:
    """The names that need no --host, since no other site can claim them."""
    machine = socket.gethostname().lower()
    return [as_name(address), "localhost", "127.0.0.1", "[::1]", machine, f"{machine.partition('.')[0]}.local"]


@dataclass(frozen=True)
class Allowed:
    own_names: Sequence[str]
    hosts: Sequence[Host]
    port: int

    def has_host(self, header: str) -> bool:
        """Only the name counts, since tunnels and proxies change the port or drop it."""
        host = _read(header)
        if host is None:
            return False
        return host.name in self.own_names or any(_matches(host.name, listed.name) for listed in self.hosts)

    def has_origin(self, origin: str, host_header: str, fetch_site: str | None = None) -> bool:
        """Here the port counts too, since a page on another port is another program's."""
        scheme, _, authority = origin.lower().partition("://")
        page, host = _read(authority), _read(host_header)
        if scheme not in ("http", "https") or page is None or host is None or not self.has_host(authority):
            return False
        if fetch_site == "same-origin" or (page.name == host.name and _is_same_port(page.port, host.port)):
            return True
        if page.name in self.own_names and _is_same_port(page.port, str(self.port)):
            return True
        return any(_matches(page.name, listed.name) and self._has_port(listed, page.port) for listed in self.hosts)

    def _has_port(self, listed: Host, port: str | None) -> bool:
        if listed.port is None:
            return listed.name == "*" or port in (*_IMPLIED_PORTS, str(self.port))
        return listed.port == "*" or _is_same_port(port, listed.port)


def _read(text: str) -> Host | None:
    try:
        return split_host(text)
    except ValueError:
        return None


def _is_same_port(one: str | None, other: str | None) -> bool:
    return one == other or (one in _IMPLIED_PORTS and other in _IMPLIED_PORTS)


def _matches(name: str, pattern: str) -> bool:
    if pattern == "*":
        return True
    labels, wanted = name.split("."), pattern.split(".")
    if re.fullmatch(r"[0-9.*]+", pattern) and pattern.strip(".*"):
        # A range of addresses must not admit a name, such as 192.168.example.org, that anyone can register.
        if not all(label.isdigit() for label in labels):
            return False
        if wanted[-1] == "*":
            wanted += ["*"] * (4 - len(wanted))
    return len(labels) == len(wanted) and all(want in ("*", label) for label, want in zip(labels, wanted, strict=True))
