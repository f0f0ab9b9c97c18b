"""If one of these fails, Panel has changed: mend scf_explorer/page/host/panel_internals.py."""

import asyncio
import inspect
from concurrent.futures import ThreadPoolExecutor

import panel as pn
import pytest
from bokeh.document import Document
from panel.custom import JSComponent
from panel.io.server import Server
from panel.models.esm import DataEvent
from tornado.web import Application

from scf_explorer.page.host.panel_internals import ScriptedComponent, application_of, http_server_of
from scf_explorer.screen import scripts


class Echo(ScriptedComponent):
    def answer(self, message):
        return f"heard {message}"


@pytest.mark.parametrize(
    ("method", "count"), [("_handle_msg", 1), ("_send_msg", 1), ("_process_event", 1), ("_process_bokeh_event", 2)]
)
def test_a_private_method_is_still_there(method, count):
    assert hasattr(JSComponent, method), f"Panel's JSComponent has no {method}"
    assert len(inspect.signature(getattr(JSComponent, method)).parameters) == 1 + count, f"{method} has changed"


def test_the_scripts_and_the_style_sheet_reach_the_browsers_model():
    model = Echo().get_root(Document())
    assert "export function render" in model.esm, "Panel no longer reads _esm"
    assert model.importmap["imports"].items() >= scripts.module_addresses().items(), "nor _importmap"
    assert scripts.style_sheet() in model.stylesheets, "nor _stylesheets"


def test_a_message_is_answered(monkeypatch):
    echo, document, sent = Echo(), Document(), []
    model = echo.get_root(document)
    monkeypatch.setattr(Echo, "_send_msg", sent.append)
    echo._process_bokeh_event(document, DataEvent(model, data="hello"))
    assert sent == ["heard hello"], "Panel no longer hands a message to _handle_msg"


def test_the_extension_says_whether_it_is_loaded():
    assert isinstance(getattr(pn.extension, "_loaded", None), bool), "pn.extension has no _loaded"


def test_a_server_keeps_tornados_server():
    async def routes():
        server = Server({}, address="127.0.0.1", port=0)
        assert hasattr(server, "_http"), "Panel's Server has no _http"
        assert application_of(server) is http_server_of(server).request_callback, "_tornado is not its application"
        http_server_of(server).stop()
        return http_server_of(server).request_callback

    # Playwright may be running an event loop on this thread.
    with ThreadPoolExecutor(1) as thread:
        assert isinstance(thread.submit(asyncio.run, routes()).result(), Application), "_http holds no routes"
