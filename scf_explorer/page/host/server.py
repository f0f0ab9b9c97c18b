"""Panel's server, set up as `scf-explorer serve` promises."""

import errno
import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from panel.io.server import get_server

from scf_explorer.errors import InputError
from scf_explorer.files.folders import ASSETS
from scf_explorer.page.host.shell import blueprints
from scf_explorer.page.host.site import TITLE, visit
from scf_explorer.page.session.preparing import compile_once
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.server_options import ServerLimits, ServerOptions

_USUAL_PORT = 5006
_EVERY_ADDRESS = ("0.0.0.0", "::", "")
# A closed tab frees its memory and its place this soon; a slow browser has this long to connect.
_UNUSED_SESSION_MS, _CHECK_SESSIONS_MS = 20_000, 2_000


def _free_port(options: ServerOptions) -> int:
    family = socket.AF_INET6 if ":" in options.address else socket.AF_INET
    *fallible, last = [_USUAL_PORT, 0] if options.port is None else [options.port]
    for port in fallible:
        with suppress(OSError), socket.create_server((options.address, port), family=family):
            return port
    try:
        with socket.create_server((options.address, last), family=family) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"port {last} is in use; choose another with --port, or leave it out") from None
        raise InputError(f"cannot listen on {options.address}, port {last}: {error.strerror}") from None


def _login(options: ServerOptions) -> dict[str, Any]:
    if options.password_file is None:
        return {}
    try:
        password = Path(options.password_file).read_text(encoding="utf-8-sig").strip()
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read the password file {options.password_file!r}: {error}") from None
    if not password:
        raise InputError(f"the password file {options.password_file!r} is empty")
    template = str(ASSETS / "templates" / "login.html")
    return {"basic_auth": password, "cookie_secret": secrets.token_urlsafe(32), "login_template": template}


def serve(first: Request, options: ServerOptions, limits: ServerLimits, say: Callable[[str], None]) -> None:
    """Serve until Ctrl-C."""
    port, is_open = _free_port(options), options.address in _EVERY_ADDRESS
    own_name = "localhost" if is_open else f"[{options.address}]" if ":" in options.address else options.address
    names = {own_name, "localhost", "127.0.0.1", *([socket.gethostname().lower()] if is_open else [])}
    hosts = [host.strip() for host in (options.host or "").split(",") if host.strip()]

    # Panel calls an app anew for each visit only if it is a plain function.
    def page() -> Any:
        return visit(first, limits)

    server = get_server(
        page,
        port=port,
        address=options.address,
        websocket_origin=[f"{name}:{port}" for name in names] + hosts + [f"{h}:{port}" for h in hosts if ":" not in h],
        title=TITLE,
        location=False,
        unused_session_lifetime_milliseconds=_UNUSED_SESSION_MS,
        check_unused_sessions_milliseconds=_CHECK_SESSIONS_MS,
        **_login(options),
    )
    threading.Thread(target=compile_once, name="scf-compile", daemon=True).start()
    blueprints()
    server.start()
    url = f"http://{own_name}:{port}/"
    say(f"SCF Explorer is at {url}  (Ctrl-C stops it)")
    if is_open and not hosts:
        say(f"Others can open http://{socket.gethostname()}:{port}/. For any other name or a bare address, add --host.")
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.io_loop.start()
