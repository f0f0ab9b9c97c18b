"""The explorer as a web page: one independent `Explorer` for each visit."""

import logging
import weakref
from functools import cache, partial
from typing import Any

import panel as pn
from tornado.websocket import WebSocketClosedError

from scf_explorer.page.explorer import Explorer
from scf_explorer.page.features.lessons import read_lessons
from scf_explorer.page.host.shell import Shell
from scf_explorer.page.runtime.memory import release_memory_soon
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.runtime.workers import WORKERS
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.workspaces import Workspaces
from scf_explorer.screen.protocol.templates import render

TITLE = "SCF Explorer"
_WORKERS_MODULES = ("scf_explorer.page.explorer", "scf_explorer.figures.compose", "scf_explorer.figures.animation")
_OPEN: weakref.WeakSet[Explorer] = weakref.WeakSet()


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
    """Keep what every tab has on screen."""
    for explorer in list(_OPEN):
        explorer.close()
        explorer.session.workspace.wait_until_written()
    WORKERS.close()


def _close(explorer: Explorer, session_context: Any) -> None:
    _OPEN.discard(explorer)
    explorer.close()
    release_memory_soon()


def visit(
    first: Request | None = None, limits: ServerLimits | None = None, keeping: WorkspaceOptions | None = None
) -> Any:
    """The page for the request in hand."""
    limits = limits or ServerLimits()
    if len(VISITORS) >= limits.max_visitors:
        return pn.pane.HTML(render("full", most=limits.max_visitors))
    explorer = Explorer(first or Request(Setup()), read_lessons(), limits)
    arguments = pn.state.session_args or {}
    query = {name: values[-1].decode(errors="replace") for name, values in arguments.items() if values}
    explorer.start_on_contact(query, open_site(keeping or WorkspaceOptions()))
    _OPEN.add(explorer)
    # By the time this fires the script's globals are gone, so the explorer is bound to it here.
    pn.state.on_session_destroyed(partial(_close, explorer))
    return Shell(explorer)
