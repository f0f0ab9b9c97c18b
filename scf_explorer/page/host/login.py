"""The password page. Panel's own leaves a prefix, and after a wrong password forgets what was asked for."""

import secrets
import string
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from bokeh.server.auth_provider import AuthProvider
from tornado.web import RequestHandler

from scf_explorer.errors import InputError
from scf_explorer.readers.core.decoding import decode
from scf_explorer.screen.protocol.templates import render

_DAYS = 1


def _passwords_in(file: str) -> list[str]:
    """PowerShell's `>` writes UTF-16, and cmd.exe's `echo` writes its quotes too, so those need not be typed."""
    try:
        text = decode(Path(file).expanduser().read_bytes(), None, []).strip()
    except (OSError, InputError) as error:
        raise InputError(f"cannot read the password file {file!r}: {error}") from None
    bare = text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == '"' else text
    if not bare:
        raise InputError(f"the password file {file!r} is empty")
    return [text, bare]


class Login(AuthProvider):
    def __init__(self, password_file: str, prefix: str, port: int) -> None:
        self._passwords = _passwords_in(password_file)
        # Browsers share cookies between ports, so two servers on one machine need two names.
        self._cookie, self._path = f"scf-explorer-{port}", f"{prefix}/"
        super().__init__()

    @property
    def get_user(self) -> Callable[[Any], Any]:
        return self._visitor

    @property
    def login_url(self) -> str:
        return "/login"

    @property
    def logout_url(self) -> str:
        return "/logout"

    @property
    def logout_handler(self) -> Any:
        return _LogoutPage

    @property
    def endpoints(self) -> list[Any]:
        return [("/login", _LoginPage)]

    def is_password(self, text: str) -> bool:
        return any(secrets.compare_digest(text.encode(), password.encode()) for password in self._passwords)

    def admit(self, handler: RequestHandler, name: str) -> None:
        handler.set_signed_cookie(self._cookie, name, _DAYS, path=self._path, httponly=True, samesite="Lax")

    def dismiss(self, handler: RequestHandler) -> None:
        handler.clear_cookie(self._cookie, path=self._path)

    def _visitor(self, handler: RequestHandler) -> str | None:
        name = handler.get_signed_cookie(self._cookie, max_age_days=_DAYS)
        return name.decode() if name else None


class _Page(RequestHandler):
    def initialize(self) -> None:
        application: Any = self.application
        self.login: Login = application.auth_provider


class _LoginPage(_Page):
    def get(self) -> None:
        self._ask(is_wrong=False)

    def post(self) -> None:
        if self.login.is_password(self.get_body_argument("password", "")):
            self.login.admit(self, self.get_body_argument("username", "")[:100] or "visitor")
            self.redirect(self._wanted())
        else:
            self._ask(is_wrong=True)

    def _ask(self, is_wrong: bool) -> None:
        action, has_left = f"./login?{urlencode({'next': self._wanted()})}", "left" in self.request.query_arguments
        self.finish(render("login", action=action, is_wrong=is_wrong, has_left=has_left))

    def _wanted(self) -> str:
        # There is one page, so only the query is kept, and no link can send a visitor elsewhere.
        query = self.get_query_argument("next", "").partition("?")[2]
        return f"./?{quote(query, safe=string.punctuation)}" if query else "./"


class _LogoutPage(_Page):
    def get(self) -> None:
        self.login.dismiss(self)
        self.redirect("./login?left=1")
