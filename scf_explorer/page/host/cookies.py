"""The cookies by which a browser finds its workspace.

The server sets them, since Safari deletes after a week any that a script wrote. They are never in the address, so a
link that is shared opens nothing of its sender's.
"""

import hashlib
import re
import secrets
from typing import Any

from tornado.httputil import HTTPServerRequest
from tornado.web import RequestHandler

_KEY, _LOGINS = "scf_explorer_visitor", "scf_explorer_logins"
# The longest that browsers allow. Each visit renews it.
_DAYS = 400


def _read(request: HTTPServerRequest, name: str) -> str:
    """Of two with one name, the first has the longer path, and Python's own parser would take the last."""
    found = re.search(rf"(?:^|; ){name}=([0-9a-f]{{32}})(?:;|$)", request.headers.get("Cookie", ""))
    return found[1] if found else ""


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]


def _tag(login: str) -> str:
    return _hashed(" ".join(login.casefold().split()))[:16]


def _logins(request: HTTPServerRequest) -> tuple[str, str]:
    """The tags of the first name that was used in this browser, which may be none, and of the last that logged in."""
    both = _read(request, _LOGINS)
    return both[:16], both[16:]


def _key_for(request: HTTPServerRequest, tag: str) -> str:
    """Each name has a workspace of its own, so that a login which merely ends leaves nothing to the next visitor."""
    key = _read(request, _KEY)
    return key if not key or _logins(request)[0] in ("", tag) else _hashed(key + tag)


def login_of(handler: Any) -> str:
    """The visitor's name, if the server is one that they log in to and out of."""
    name = handler.current_user if handler.application.auth_provider.logout_url else ""
    return name.decode(errors="replace") if isinstance(name, bytes) else str(name or "")


def workspace_key(handler: RequestHandler) -> str:
    """Empty if the browser keeps no cookies."""
    return _key_for(handler.request, _tag(login_of(handler)))


def renew_cookies(handler: Any) -> None:
    request, login, (first, last) = handler.request, login_of(handler), _logins(handler.request)
    values = {
        _KEY: _read(request, _KEY) or secrets.token_hex(16),
        _LOGINS: (first or _tag(login)) + (_tag(login) if login or not last else last),
    }
    # Under a prefix, the host's other sites are not sent the key.
    paths = [request.path.removesuffix("/autoload.js") or "/"]
    if login and not (logout := logout_path(handler.application)).startswith(paths[0]):
        paths.append(logout)
    is_secure = "https" in (request.protocol, request.headers.get("X-Forwarded-Proto"))
    flags = f"Max-Age={_DAYS * 86_400}; HttpOnly; SameSite=Lax{'; Secure' * is_secure}"
    for name, value in values.items():
        for path in paths:
            # Tornado's `set_cookie` keeps only one path for a name.
            handler.add_header("Set-Cookie", f"{name}={value}; Path={path}; {flags}")


def logout_path(application: Any) -> str:
    return f"{application.prefix}{application.auth_provider.logout_url}"


def last_login_key(request: HTTPServerRequest) -> str:
    """The key to the workspace of whoever last logged in here, even if that login has run out."""
    last = _logins(request)[1]
    return "" if last in ("", _tag("")) else _key_for(request, last)
