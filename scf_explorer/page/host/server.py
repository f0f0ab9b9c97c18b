"""Panel's server, set up as `scf-explorer serve` promises."""

import asyncio
import errno
import secrets
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from panel.io.server import get_server
from tornado.web import RedirectHandler

from scf_explorer.errors import InputError
from scf_explorer.page.host.allowed import Allowed, own_names
from scf_explorer.page.host.gate import guard
from scf_explorer.page.host.login import Login
from scf_explorer.page.host.logout import remove_work_at_logout
from scf_explorer.page.host.names import as_name, read_address, read_hosts, read_prefix
from scf_explorer.page.host.own_sessions import guard_sessions
from scf_explorer.page.host.panel_internals import application_of, http_server_of
from scf_explorer.page.host.site import TITLE, close_site, open_site, visit
from scf_explorer.page.host.token import Token, lasting_secret
from scf_explorer.page.session.preparing import compile_once
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.server_options import ServerLimits, ServerOptions
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.screen.kept_blueprints import blueprints

_USUAL_PORT = 5006
# The addresses that let other machines in, each with the name that reaches it from this one.
_EVERY_ADDRESS = {"0.0.0.0": "localhost", "": "localhost", "::": "[::1]"}
# A closed tab frees its memory and its place this soon; a slow browser has this long to connect.
_UNUSED_SESSION_MS, _CHECK_SESSIONS_MS = 20_000, 2_000
# The page asks for its icon under the prefix, but Bokeh serves it only at the root.
_ICON = (r"/favicon\.ico", RedirectHandler, {"url": "static/extensions/panel/images/favicon.ico", "permanent": False})


def _free_port(address: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    *fallible, last = [_USUAL_PORT, 0] if wanted is None else [wanted]
    for port in fallible:
        with suppress(OSError), socket.create_server((address, port), family=family):
            return port
    try:
        with socket.create_server((address, last), family=family) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"port {last} is in use; choose another with --port, or leave it out") from None
        if address in ("::1", "::") and error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
            raise InputError(f"cannot listen on {address}: this machine has IPv6 off; use an IPv4 --address") from None
        raise InputError(f"cannot listen on {address}, port {last}: {error.strerror}") from None


def _is_loopback(address: str) -> bool:
    """A name is one if it leads there."""
    return bool(address) and ip_address(socket.getaddrinfo(address, None)[0][4][0]).is_loopback


def _run_until_stopped(loop: asyncio.AbstractEventLoop) -> None:
    """However it is asked to stop, it finishes the frame in hand, and then keeps everyone's work."""
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    # Under nohup, a closed terminal is no request to stop.
    numbers = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    before = {number: signal.signal(number, lambda *_: loop.call_soon_threadsafe(loop.stop)) for number in numbers}
    try:
        loop.run_forever()
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        close_site()


def serve(
    first: Request, options: ServerOptions, limits: ServerLimits, keeping: WorkspaceOptions, say: Callable[[str], None]
) -> None:
    """Serve until Ctrl-C."""
    address, prefix = read_address(options.address), read_prefix(options.prefix)
    hosts, port = read_hosts(options.host, prefix), _free_port(address, options.port)
    allowed = Allowed(own_names(address), hosts, port)
    private, entry = first.identified().setup.file, dict[str, Any]()
    token = Token(private, prefix, port) if private and not options.password_file and _is_loopback(address) else None
    if options.password_file is not None:
        entry = {"auth_provider": Login(options.password_file, prefix, port), "cookie_secret": secrets.token_hex(32)}
    elif token:
        entry = {"auth_provider": token, "cookie_secret": lasting_secret(keeping.folder)}

    # Panel calls an app anew for each visit only if it is a plain function.
    def page() -> Any:
        return visit(first, limits, keeping)

    server = get_server(
        page,
        port=port,
        address=address,
        prefix=prefix,
        extra_patterns=[_ICON],
        title=TITLE,
        location=False,
        unused_session_lifetime_milliseconds=_UNUSED_SESSION_MS,
        check_unused_sessions_milliseconds=_CHECK_SESSIONS_MS,
        **entry,
    )
    guard(http_server_of(server), allowed, prefix)
    guard_sessions(application_of(server), ".*")
    remove_work_at_logout(application_of(server), open_site(keeping))
    threading.Thread(target=compile_once, name="scf-compile", daemon=True).start()
    blueprints()
    server.start()
    url = f"http://{_EVERY_ADDRESS.get(address, as_name(address))}:{port}{prefix}/"
    printed, opened = (f"{url}?token={token.printed}", f"{url}?token={token.opened}") if token else (url, url)
    say(f"SCF Explorer is at {printed}  (Ctrl-C stops it)")
    if token and hosts:
        say("Visitors need that ?token=… after the address too, unless you give --password-file.")
    if private and not entry:
        say(
            "Warning: anyone who can reach this machine can read the network. --password-file asks them for a password."
        )
    if address in _EVERY_ADDRESS and not hosts:
        shared = f"http://{socket.gethostname()}:{port}{prefix}/"
        say(f"Others can open {shared}. For any other name or a bare address, add --host.")
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=(opened,), daemon=True).start()
    _run_until_stopped(server.io_loop.asyncio_loop)
