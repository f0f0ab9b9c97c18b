"""Names and ports, as the server's options and a request's headers write them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv6Address

from scf_explorer.errors import InputError
from scf_explorer.quoting import in_quotes

_LABEL = re.compile(r"[a-z0-9_-]{1,63}|\*")
_SEGMENT = re.compile(r"[A-Za-z0-9._~-]+")
_NAME_AND_PORT = re.compile(r"(\[[^\]]*\]|[^:]*)(?::(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Host:
    name: str
    """In lower case. An IPv6 address is in its shortest form, in brackets."""
    port: str | None = None
    """Digits, or * for any."""


def split_host(text: str) -> Host:
    """Read name[:port], or raise a `ValueError` that gives the cause."""
    with suppress(ValueError):
        return Host(_ipv6(text))
    parts = _NAME_AND_PORT.fullmatch(text)
    if not parts or (not text.startswith("[") and text.count(":") > 1):
        raise ValueError("it is neither name[:port] nor an IPv6 address")
    name, port = parts.groups()
    name = _ipv6(name[1:].removesuffix("]"), closed=name.endswith("]")) if name.startswith("[") else _name(name)
    if port in (None, "*"):
        return Host(name, port)
    if not re.fullmatch(r"[0-9]{1,5}", port) or int(port) > 65535:
        raise ValueError("its port must be a number up to 65535")
    return Host(name, str(int(port)))


def _ipv6(text: str, closed: bool = True) -> str:
    with suppress(ValueError):
        if closed and text.isprintable():
            return f"[{IPv6Address(text)}]"
    raise ValueError("its brackets must hold an IPv6 address")


def _name(text: str) -> str:
    if not text:
        raise ValueError("it has no name")
    # Browsers send a name with accents in this encoding.
    with suppress(UnicodeError):
        name = text.lower().encode("idna").decode().removesuffix(".")
        if all(map(_LABEL.fullmatch, name.split("."))):
            return name
    raise ValueError("each part of a name, between its dots, must be up to 63 letters, digits and hyphens")


def read_hosts(text: str | None, prefix: str) -> list[Host]:
    """What --host lists. An entry may be a whole address, pasted from a browser."""
    return [_read_host(entry.strip(), prefix) for entry in (text or "").split(",") if entry.strip()]


def _read_host(entry: str, prefix: str) -> Host:
    authority, _, path = re.sub(r"(?i)^https?://", "", entry).partition("/")
    try:
        if authority.endswith(":") and path.startswith("/"):
            raise ValueError("only http:// or https:// may come before the name")
        if re.search(r"[?#@]", entry):
            raise ValueError("it must have no query, fragment or user name")
        host = split_host(authority)
        if path.strip("/") not in ("", prefix.strip("/")):
            raise ValueError(f"to serve under its path, give --prefix {in_quotes('/' + path.strip('/'))}")
    except ValueError as cause:
        raise InputError(f"cannot use --host {entry!r}: {cause}") from None
    return host


def read_address(text: str) -> str:
    """--address, as a socket takes it."""
    if not text:
        return text
    try:
        if "/" in text:
            raise ValueError("it must be a bare address, such as 127.0.0.1 or ::1")
        host = split_host(text.strip())
        if host.port is not None:
            raise ValueError("give the port with --port")
        if "%" in host.name:
            raise ValueError("browsers cannot open an address with a zone; give :: or another address")
        if "*" in host.name:
            raise ValueError("to listen on every address, give 0.0.0.0 or ::")
    except ValueError as cause:
        raise InputError(f"cannot use --address {text!r}: {cause}") from None
    return host.name.strip("[]")


def as_name(address: str) -> str:
    """An address as a URL writes it."""
    return f"[{address}]" if ":" in address else address


def read_prefix(text: str | None) -> str:
    """--prefix with a slash before it and none after, or nothing for the root."""
    path = (text or "").strip().strip("/")
    if not path:
        return ""
    if not all(_SEGMENT.fullmatch(segment) and segment.strip(".") for segment in path.split("/")):
        raise InputError(
            f"cannot use --prefix {text!r}: it must be a path such as /class/scf, "
            "whose parts are made of letters, digits and - _ . ~ and are not just dots"
        )
    return f"/{path}"
