"""The explorer as a web page: one independent `Explorer` for each visit."""

import logging
import time
import weakref
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import panel as pn
from bokeh.application.handlers import Handler
from tornado.websocket import WebSocketClosedError

from scf_explorer.page.explorer import Explorer
from scf_explorer.page.features.lessons import read_lessons
from scf_explorer.page.host.cookies import login_of, renew_cookies, workspace_key
from scf_explorer.page.host.logout import remove_work_at_logout
from scf_explorer.page.host.own_sessions import has_own_session
from scf_explorer.page.host.panel_internals import handler_in_hand
from scf_explorer.page.host.shell import Shell
from scf_explorer.page.runtime.memory import release_memory_soon
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.runtime.workers import WORKERS
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.workspaces import Workspaces
from scf_explorer.screen.protocol.messages import read_text
from scf_explorer.screen.protocol.templates import render

TITLE = "SCF Explorer"
_WORKERS_MODULES = ("scf_explorer.page.explorer", "scf_explorer.figures.compose", "scf_explorer.figures.animation")
_OPEN: weakref.WeakSet[Explorer] = weakref.WeakSet()
# A service manager kills a server that takes much longer to stop.
_STOPPING_SECONDS = 5.0


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while a frame is on its way is no error."""
    closed = record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError)
    return not closed and "connection was closed" not in record.getMessage()


for _name in ("asyncio", "bokeh.server.views.ws"):
    logging.getLogger(_name).addFilter(_is_news)


@cache
def open_site(keeping: WorkspaceOptions) -> Workspaces:
    """Start what all visits share, once."""
    WORKERS.enable(_WORKERS_MODULES)
    workspaces = Workspaces(keeping)
    workspaces.keep_clearing()
    return workspaces


def close_site() -> None:
    """Keep what every tab has on screen, and what its check or comparison has sampled so far."""
    due = time.monotonic() + _STOPPING_SECONDS
    for task in [task for explorer in _OPEN for task in explorer.stop_work()]:
        task.wait(due - time.monotonic())
    for explorer in list(_OPEN):
        _OPEN.discard(explorer)
        explorer.close()
        explorer.session.workspace.wait_until_written()
    WORKERS.close()


def _close(explorer: Explorer, session_context: Any) -> None:
    _OPEN.discard(explorer)
    explorer.close()
    release_memory_soon()


class _Closing(Handler):
    """For `panel serve`, which tells its apps' handlers when it is stopped."""

    def modify_document(self, doc: Any) -> None:
        pass

    def on_server_unloaded(self, server_context: Any) -> None:
        close_site()


def close_with_server() -> None:
    if context := pn.state.curdoc.session_context:
        app = context.server_context.application_context.application
        if not any(isinstance(handler, _Closing) for handler in app.handlers):
            app.add(_Closing())


class SitePage(Shell):
    """Its explorer starts with the first message, whose websocket has the cookies of the browser that is looking."""

    def __init__(self, explorer: Explorer, query: Mapping[str, str], workspaces: Workspaces) -> None:
        super().__init__(explorer)
        self._query, self._workspaces = query, workspaces

    def meet(self, socket: Any, message: Any) -> None:
        super().meet(socket, message)
        session = self._explorer.session
        session.browser = session.browser._replace(login=login_of(socket))
        self._explorer.start(self._query, self._workspaces.of(workspace_key(socket)), read_text(message, "place"))


def visit(
    first: Request | None = None, limits: ServerLimits | None = None, keeping: WorkspaceOptions | None = None
) -> Any:
    """The page for the request in hand."""
    limits, workspaces = limits or ServerLimits(), open_site(keeping or WorkspaceOptions())
    if handler := handler_in_hand():
        if not has_own_session(handler, also_embedded=True):
            return pn.pane.HTML("")
        renew_cookies(handler)
        remove_work_at_logout(handler.application, workspaces)
    if len(VISITORS) >= limits.max_visitors:
        return pn.pane.HTML(render("full", most=limits.max_visitors))
    explorer = Explorer(first or Request(Setup()), read_lessons(), limits)
    arguments = pn.state.session_args or {}
    query = {name: values[-1].decode(errors="replace") for name, values in arguments.items() if values}
    _OPEN.add(explorer)
    # By the time this fires the script's globals are gone, so the explorer is bound to it here.
    pn.state.on_session_destroyed(partial(_close, explorer))
    return SitePage(explorer, query, workspaces)
