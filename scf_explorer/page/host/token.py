"""The token that keeps a served file from the machine's other accounts, which can all reach loopback."""

import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from bokeh.server.auth_provider import AuthProvider
from tornado.web import RequestHandler

_DAYS = 30


def lasting_secret(folder: Path | None) -> str:
    """To sign cookies with. It is kept if it can be, so that an open tab can be reloaded after a restart."""
    secret = secrets.token_hex(32)
    if folder:
        with suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            with open(folder / "secret", "a+b", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
                if not stream.tell():
                    stream.write(secret.encode())
                stream.seek(0)
                return stream.read().hex()
    return secret


class Token(AuthProvider):
    def __init__(self, digest: str, prefix: str, port: int) -> None:
        """A browser that was let in to one network's `digest` is not let in to another."""
        self.printed, self.opened = secrets.token_hex(24), secrets.token_hex(24)
        """The second works only once, since anyone can read the command line that starts a browser."""
        self._valid = [self.printed, self.opened]
        self._digest, self._cookie, self._path = digest.encode(), f"scf-explorer-token-{port}", f"{prefix}/"
        super().__init__()

    @property
    def get_user(self) -> Callable[[Any], Any]:
        return self._owner

    @property
    def login_url(self) -> str:
        return "/login"

    @property
    def endpoints(self) -> list[Any]:
        return [("/login", _Refusal)]

    def _owner(self, handler: RequestHandler) -> str | None:
        given = handler.get_query_argument("token", "")
        if any(secrets.compare_digest(given.encode(), token.encode()) for token in self._valid):
            self._valid = [token for token in self._valid if token != given or token == self.printed]
            handler.set_signed_cookie(self._cookie, self._digest, _DAYS, path=self._path, httponly=True, samesite="Lax")
        elif handler.get_signed_cookie(self._cookie, max_age_days=_DAYS) != self._digest:
            return None
        return "owner"


class _Refusal(RequestHandler):
    def get(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish("This SCF Explorer shows a private file. Open the address that it printed, with its ?token=…\n")
