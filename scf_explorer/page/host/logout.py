"""Logging out removes the visitor's work, since the next at that computer may type the same name."""

import re
from typing import Any
from urllib.parse import urlsplit

from tornado.httputil import HTTPServerRequest

from scf_explorer.page.host.cookies import last_login_key, logout_path
from scf_explorer.page.workspace.workspaces import Workspaces
from scf_explorer.screen.protocol.templates import render

_ADDED = "scf_explorer_logout"


def _is_own_doing(request: HTTPServerRequest) -> bool:
    """And neither another site's link, nor a browser that loads an address while it is still being typed."""
    headers, here = request.headers, request.host_name.strip("[]")
    if "Sec-Fetch-Site" in headers:
        return headers["Sec-Fetch-Site"] in ("none", "same-origin") and "Sec-Purpose" not in headers
    # Over plain HTTP, browsers say only where a link was.
    return urlsplit(headers.get("Referer", "")).hostname in (None, here) and "Sec-Purpose" not in headers


def remove_work_at_logout(application: Any, workspaces: Workspaces) -> None:
    """Around the server's own handler, which is ours or Panel's."""
    usual = application.auth_provider.logout_handler
    if not usual or application.settings.get(_ADDED):
        return
    application.settings[_ADDED] = True

    class Logout(usual):  # type: ignore[misc, valid-type]
        def get(self) -> None:
            self.set_header("Cache-Control", "no-store")
            if not _is_own_doing(self.request):
                self.write(render("logging_out"))
                return
            if key := last_login_key(self.request):
                workspaces.remove(key)
            super().get()
            if self.get_status() == 200:
                self.write(render("logged_out"))

    application.add_handlers(".*", [(re.escape(logout_path(application)), Logout)])
