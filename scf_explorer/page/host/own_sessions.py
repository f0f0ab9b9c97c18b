"""Let no visitor choose their Bokeh session.

Unless sessions are signed, Bokeh puts everyone who names one into it, and tells each the cookies of the first.
"""

import re
from typing import Any
from urllib.parse import parse_qsl, urlencode

from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher
from tornado.web import RequestHandler

_ARGUMENTS, _HEADER = ("bokeh-session-id", "bokeh-token"), "Bokeh-Session-Id"
_GUARDED = "scf_explorer_guarded_paths"


def _names_session(request: HTTPServerRequest) -> bool:
    return _HEADER in request.headers or any(name in request.query_arguments for name in _ARGUMENTS)


def _send_to_own_session(handler: RequestHandler) -> None:
    """The response is not finished here, since Panel may have yet to write its page."""
    if _HEADER in handler.request.headers:
        handler.set_status(403)
        return
    query = parse_qsl(handler.request.query, keep_blank_values=True)
    handler.set_status(302)
    handler.set_header("Location", f"?{urlencode([pair for pair in query if pair[0] not in _ARGUMENTS])}")


class _NamesSession(Matcher):
    def __init__(self, paths: str) -> None:
        self._paths = re.compile(paths)

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        return {} if self._paths.fullmatch(request.path) and _names_session(request) else None


class _OwnSession(RequestHandler):
    def prepare(self) -> None:
        _send_to_own_session(self)
        self.finish()


def guard_sessions(application: Any, paths: str) -> None:
    """On the paths that match this pattern, from the next request on."""
    if paths not in (guarded := application.settings.setdefault(_GUARDED, set())):
        guarded.add(paths)
        application.add_handlers(".*", [(_NamesSession(paths), _OwnSession)])


def has_own_session(handler: RequestHandler, also_embedded: bool) -> bool:
    """For a server that is not ours, and that first runs our code during a request. If not, the visitor is sent on.

    An app may be embedded in a session that its author's own code has named, so that route is left unless asked for.
    """
    application: Any = handler.application
    page = handler.request.path.removesuffix("autoload.js")
    if not application.generate_session_ids or (page != handler.request.path and not also_embedded):
        return True
    guard_sessions(application, re.escape(page.rstrip("/")) + ("(/.*)?" if also_embedded else "/?"))
    if _names_session(handler.request):
        _send_to_own_session(handler)
        return False
    return True
