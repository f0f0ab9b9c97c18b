"""Every use of a name of Panel's that starts with an underscore; tests/internals checks each one."""

from typing import Any, ClassVar

import panel as pn
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from tornado.httpserver import HTTPServer
from tornado.web import RequestHandler

from scf_explorer.screen import scripts


class ScriptedComponent(JSComponent):
    """Runs the page's scripts in the browser, and answers each message that they send."""

    _esm = scripts.main_script()
    _importmap: ClassVar[dict[str, dict[str, str]]] = {"imports": scripts.module_addresses()}
    _stylesheets: ClassVar[list[str]] = [scripts.style_sheet()]

    python_only: ClassVar[tuple[str, ...]] = ()
    """The parameters that the browser is not sent."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls._rename = {**cls._rename, **dict.fromkeys(cls.python_only)}

    def answer(self, message: Any) -> str:
        raise NotImplementedError

    def answered(self) -> None:
        """Called once the answer has gone, so that nothing done here can delay it or lose it."""

    def sockets(self) -> list[Any]:
        """The handler of each websocket that an answer would go down. A notebook has none."""
        documents = {model.document for model, _ in self._models.values()}
        contexts = [document.session_context for document in documents if document]
        sessions = filter(None, (getattr(context, "session", None) for context in contexts))
        return [connection._socket for session in sessions for connection in session._subscribed_connections]

    def _handle_msg(self, data: Any) -> None:
        self._send_msg(self.answer(data))
        self.answered()

    def _process_bokeh_event(self, doc: Any, event: Any) -> None:
        # Panel would also count itself busy, which costs a tenth of a frame and which nothing here shows.
        with set_curdoc(doc):
            self._process_event(event)


def http_server_of(server: Any) -> HTTPServer:
    """Panel has no public hook that sees the requests to all of its routes."""
    http: HTTPServer = server._http
    return http


def application_of(server: Any) -> Any:
    return server._tornado


def handler_in_hand() -> RequestHandler | None:
    """That of the request for which an app is being run, if its response has yet to be sent.

    Panel gives an app no way to set a cookie or a status.
    """
    context = pn.state.curdoc and pn.state.curdoc.session_context
    connection = getattr(getattr(context, "request", None), "connection", None)
    handler = getattr(getattr(connection, "_close_callback", None), "__self__", None)
    return handler if isinstance(handler, RequestHandler) and not handler._headers_written else None


def is_extension_loaded() -> bool:
    return bool(pn.extension._loaded)
