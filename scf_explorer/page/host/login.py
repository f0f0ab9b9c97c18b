"""The password page. Panel's own leaves a prefix, and after a wrong password forgets what was asked for."""

import secrets
import string
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, urlencode

from bokeh.server.auth_provider import AuthProvider
from tornado.web import RequestHandler

from scf_explorer.screen.protocol.templates import render

_DAYS = 1


class Login(AuthProvider):
    def __init__(self, password: str, prefix: str, port: int) -> None:
        self._password = password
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
    def endpoints(self) -> list[Any]:
        return [("/login", _LoginPage, {"login": self}), ("/logout", _LogoutPage, {"login": self})]

    def is_password(self, text: str) -> bool:
        return secrets.compare_digest(text.encode(), self._password.encode())

    def admit(self, handler: RequestHandler, name: str) -> None:
        handler.set_signed_cookie(self._cookie, name, _DAYS, path=self._path, httponly=True, samesite="Lax")

    def dismiss(self, handler: RequestHandler) -> None:
        handler.clear_cookie(self._cookie, path=self._path)

    def _visitor(self, handler: RequestHandler) -> str | None:
        name = handler.get_signed_cookie(self._cookie, max_age_days=_DAYS)
        return name.decode() if name else None


class _Page(RequestHandler):
    def initialize(self, login: Login) -> None:
        self.login = login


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
        self.finish(render("login", action=f"./login?{urlencode({'next': self._wanted()})}", is_wrong=is_wrong))

    def _wanted(self) -> str:
        # There is one page, so only the query is kept, and no link can send a visitor elsewhere.
        query = self.get_query_argument("next", "").partition("?")[2]
        return f"./?{quote(query, safe=string.punctuation)}" if query else "./"


class _LogoutPage(_Page):
    def get(self) -> None:
        self.login.dismiss(self)
        self.redirect("./login")
