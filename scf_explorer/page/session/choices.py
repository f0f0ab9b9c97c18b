"""What a viewer chooses about how the run is shown. A lesson's step may set these too."""

import param

from scf_explorer.page.runtime.pace import FULL_SPEED, opening_speed
from scf_explorer.page.views.register import CHART_VIEWS, MATRIX_VIEWS


class Choices(param.Parameterized):
    playing = param.Boolean(default=True)
    speed = param.Number(default=opening_speed(0), bounds=(0, FULL_SPEED))
    showing = param.Selector(objects=["state", "estimate"])
    matrix = param.Selector(objects=list(MATRIX_VIEWS))
    chart = param.Selector(objects=list(CHART_VIEWS))
    grouping = param.String(default=None, allow_None=True)
