"""What every request passes before Panel's routes see it."""

from typing import Any

from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPMessageDelegate, HTTPServerRequest
from tornado.routing import Router
from tornado.web import Application, RequestHandler

from scf_explorer.page.host.allowed import Allowed


class _Refusal(RequestHandler):
    def initialize(self, reason: str) -> None:
        self.reason = reason

    def prepare(self) -> None:
        self.set_status(403)
        # The reason quotes a header, which no browser may take for HTML.
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.finish(f"{self.reason}\nWhoever runs the server can allow it with scf-explorer serve --host NAME.\n")


class _Redirect(RequestHandler):
    def initialize(self, path: str) -> None:
        self.path = path

    def get(self) -> None:
        self.redirect(f"{self.path}?{self.request.query}" if self.request.query else self.path)

    head = get


class _Gate(Router):
    """Bokeh's own allow-list covers only websockets, and from Tornado 6.6 only those from another origin."""

    def __init__(self, application: Application, allowed: Allowed, prefix: str) -> None:
        self._application, self._allowed, self._prefix = application, allowed, prefix

    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> HTTPMessageDelegate:
        headers = request.headers
        if not self._allowed.has_host(request.host):
            return self._refuse(request, f"SCF Explorer is not served under the name {request.host[:300]!r}.")
        if headers.get("Upgrade", "").lower() == "websocket" and "Origin" in headers:
            origin = headers["Origin"]
            if not self._allowed.has_origin(origin, request.host, headers.get("Sec-Fetch-Site")):
                return self._refuse(request, f"SCF Explorer takes no connection from a page at {origin[:300]!r}.")
            # Tornado would now ask Bokeh's list, which can hold neither an IPv6 address nor a tunnel's port.
            for name in ("Origin", "Sec-Fetch-Site"):
                headers.pop(name, None)
        if self._prefix and request.path in ("/", self._prefix):
            # The page's links are relative, so without its last slash they would leave the prefix.
            return self._application.get_handler_delegate(request, _Redirect, {"path": f"{self._prefix}/"})
        return self._application.find_handler(request, **kwargs)

    def _refuse(self, request: HTTPServerRequest, reason: str) -> HTTPMessageDelegate:
        return self._application.get_handler_delegate(request, _Refusal, {"reason": reason})


def guard(http: HTTPServer, allowed: Allowed, prefix: str) -> None:
    """Put the gate before the server's routes."""
    assert isinstance(http.request_callback, Application)
    http.request_callback = _Gate(http.request_callback, allowed, prefix)
