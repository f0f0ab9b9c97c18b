"""The Panel component that holds the page: its markup, its six plots and its line to the browser."""

import json
from functools import cache
from typing import Any

import param
from bokeh.embed import json_item

from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.figures import VIEWS, FigureOptions
from scf_explorer.files.folders import ASSETS
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.planted import Planted
from scf_explorer.options import options_of
from scf_explorer.page.explorer import Explorer
from scf_explorer.page.host.panel_internals import ScriptedComponent
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.setup.address import SIDES
from scf_explorer.page.setup.experiments import EXPERIMENTS
from scf_explorer.page.views import chart_plot, matrix_plot, network_plot
from scf_explorer.page.views.move_story import MOVE_TITLES
from scf_explorer.page.views.register import CHART_VIEWS, MATRIX_VIEWS
from scf_explorer.readers import UPLOAD_LIMIT, ReadOptions

_PLOTS = {"network": network_plot, "matrix": matrix_plot, "chart": chart_plot}


@cache
def blueprints() -> str:
    """Each kind of plot, for the browser to build. Holding them in each tab's document would slow every message."""
    return json.dumps({name: json_item(module.compose()) for name, module in _PLOTS.items()})


def _markup(explorer: Explorer) -> str:
    return render(
        "page",
        sides=SIDES,
        experiments=EXPERIMENTS,
        lessons=explorer.tour.lessons,
        settings=options_of(Settings),
        planted=options_of(Planted),
        reading=options_of(ReadOptions),
        figure=options_of(FigureOptions),
        figure_views=VIEWS,
        downloads=DOWNLOADS,
        matrix_views={name: view.title for name, view in MATRIX_VIEWS.items()},
        chart_views={name: view.title for name, view in CHART_VIEWS.items()},
        moves=MOVE_TITLES,
        upload_limit=UPLOAD_LIMIT,
        logo=(ASSETS / "logo.svg").read_text(encoding="utf-8"),
    )


class Shell(ScriptedComponent):
    markup = param.String(default="")
    embedded = param.Boolean(default=False, doc="In a notebook, whose address and keys are not ours.")
    blueprints = param.String(default="")

    def __init__(self, explorer: Explorer, **parameters: Any) -> None:
        parameters |= {"markup": _markup(explorer), "blueprints": blueprints()}
        super().__init__(margin=0, sizing_mode="stretch_width", **parameters)
        self._explorer = explorer

    def answer(self, message: Any) -> str:
        return self._explorer.answer(message)
