"""What a viewer chooses about how the run is shown. A lesson's step may set these too."""

from dataclasses import replace
from typing import Any

import param

from scf_explorer.networks.network import Network
from scf_explorer.page.runtime.pace import FULL_SPEED, opening_speed
from scf_explorer.screen.look import Look
from scf_explorer.screen.views.register import CHART_VIEWS, LOWER_VIEWS, MAIN_VIEWS, MATRIX_VIEWS

# Up to this many nodes, the first screen says it all.
_READABLE_NODES = 100
FINEST_LEVEL = 1_000_000
"""More clusters than any estimate has."""
OF_A_CLOSER_LOOK = ("closer", "picture", "below", "by_cluster", "level", "against")


def is_for_estimate(name: str, value: Any) -> bool:
    """Whether the choice shows something that a state would change faster than it can be read."""
    if panels := {"picture": MAIN_VIEWS, "below": LOWER_VIEWS}.get(name):
        return not panels[value].suits_state
    return name in ("by_cluster", "level") and bool(value)


class Choices(param.Parameterized):
    playing = param.Boolean(default=True)
    speed = param.Number(default=opening_speed(0), bounds=(0, FULL_SPEED))
    showing = param.Selector(objects=["state", "estimate"])
    matrix = param.Selector(objects=list(MATRIX_VIEWS))
    chart = param.Selector(objects=list(CHART_VIEWS))
    grouping = param.String(default=None, allow_None=True)
    closer = param.Boolean(default=None, allow_None=True, doc="Offer the choices below. None is for large networks.")
    picture = param.Selector(objects=list(MAIN_VIEWS))
    below = param.Selector(default="clusters", objects=list(LOWER_VIEWS))
    by_cluster = param.Boolean(default=False)
    level = param.Integer(default=0, bounds=(0, None), doc="Zero is what is reported.")
    against = param.String(default="", doc="A known grouping, or nothing for the other side.")

    def forget_closer_look(self) -> None:
        self.param.update({name: self.param[name].default for name in OF_A_CLOSER_LOOK})

    def look_at(self, network: Network | None, layout_version: int) -> Look:
        known = network.groupings if network else {}
        grouping = self.grouping if self.grouping in (*known, "") else None
        plain = Look(self.showing, self.matrix, self.chart, grouping, layout_version)
        is_large = network is not None and network.node_count > _READABLE_NODES
        if not (is_large if self.closer is None else self.closer):
            return plain
        return replace(
            plain,
            closer=True,
            picture=self.picture,
            below=self.below,
            layout="clusters" if self.by_cluster else "ties",
            level=self.level if self.level and self.showing == "estimate" else None,
            against=self.against if self.against in known else None,
        )
