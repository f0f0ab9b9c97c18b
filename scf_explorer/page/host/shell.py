"""The Panel component that holds the page: its markup, its six plots and its line to the browser."""

from typing import Any

import panel as pn
import param

from scf_explorer.page.explorer import Explorer
from scf_explorer.page.host.markup import page_markup
from scf_explorer.page.host.panel_internals import ScriptedComponent
from scf_explorer.screen.kept_blueprints import blueprints
from scf_explorer.screen.protocol.messages import Frame, read_text
from scf_explorer.screen.protocol.picture import entries

_IN_USE = "Another tab or browser has this explorer's session, so it shows nothing more. Open the app afresh."
_REFUSAL = Frame(2.0, [], entries("text", {"message": _IN_USE}) | entries("show", {"message": True})).as_json()


class Shell(ScriptedComponent):
    """One that is made for a visit serves the first page that speaks to it, and only while no other can listen."""

    markup = param.String(default="")
    embedded = param.Boolean(default=False, doc="In a notebook or an app, whose address and keys are not ours.")
    blueprints = param.String(default="")

    def __init__(self, explorer: Explorer, embedded: bool = False) -> None:
        parameters = {"markup": page_markup(explorer.tour.lessons, embedded), "blueprints": blueprints()}
        super().__init__(embedded=embedded, margin=0, sizing_mode="stretch_width", **parameters)
        self._explorer, self._is_for_a_visit = explorer, bool(pn.state.curdoc and pn.state.curdoc.session_context)
        self._page: str | None = None
        self._has_refused = False

    def answer(self, message: Any) -> str:
        sockets, page = self.sockets(), read_text(message, "page")
        if self._is_for_a_visit and (len(sockets) > 1 or self._page not in (None, page)):
            self._has_refused = True
            return _REFUSAL
        if sockets and self._page is None:
            self._page = page
            self.meet(sockets[0], message)
        if self._has_refused and isinstance(message, dict):
            # The refusal went to every listener.
            message, self._has_refused = message | {"fresh": True}, False
        return self._explorer.answer(message)

    def meet(self, socket: Any, message: Any) -> None:
        """The first message from a server's visitor has come by this websocket."""
        session, agent = self._explorer.session, pn.state.headers.get("User-Agent", "")
        session.browser = session.browser._replace(is_on_windows="Windows" in agent, may_upload=self._is_for_a_visit)
