"""Every use of a name of Panel's that starts with an underscore; tests/internals checks each one."""

from typing import Any, ClassVar

import panel as pn
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from tornado.httpserver import HTTPServer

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


def is_extension_loaded() -> bool:
    return bool(pn.extension._loaded)
