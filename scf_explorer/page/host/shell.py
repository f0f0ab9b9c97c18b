"""The Panel component that holds the page: its markup, its six plots and its line to the browser."""

from typing import Any

import param

from scf_explorer.page.explorer import Explorer
from scf_explorer.page.host.markup import page_markup
from scf_explorer.page.host.panel_internals import ScriptedComponent
from scf_explorer.screen.kept_blueprints import blueprints


class Shell(ScriptedComponent):
    markup = param.String(default="")
    embedded = param.Boolean(default=False, doc="In a notebook or an app, whose address and keys are not ours.")
    blueprints = param.String(default="")

    def __init__(self, explorer: Explorer, embedded: bool = False) -> None:
        parameters = {"markup": page_markup(explorer.tour.lessons, embedded), "blueprints": blueprints()}
        super().__init__(embedded=embedded, margin=0, sizing_mode="stretch_width", **parameters)
        self._explorer = explorer

    def answer(self, message: Any) -> str:
        return self._explorer.answer(message)
