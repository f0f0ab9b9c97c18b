"""The nodes that stand out on screen, for Python to read and set: those selected, and those of what is lit up."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.networks.network import Network
from scf_explorer.page.features.steering import Steering
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol import messages
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.picture import Picture, data


class Highlights:
    def __init__(self, session: Session, steering: Steering) -> None:
        self._session, self._steering = session, steering
        self._lit = messages.Light()
        self._found: tuple[Any, list[int]] = (None, [])
        """The painting whose nodes were last looked up, and those nodes."""
        self._dimmings = 0

    @property
    def network(self) -> Network:
        assert self._session.stage is not None
        return self._session.stage.network

    def light(self, lit: messages.Light) -> None:
        self._lit, self._found = lit, (None, [])

    def select(self, nodes: list[int]) -> None:
        """These alone."""
        self._steering.select(nodes, 1)
        self.light(messages.Light())
        self._dimmings += 1

    def nodes(self, afresh: bool) -> list[Hashable]:
        """A lit cluster's nodes change as its chain runs, and are looked up again only if `afresh`."""
        painting, own = self._session.painting, self.network.nodes
        if self._found[0] is None or (afresh and self._found[0] is not painting):
            self._found = (painting, self._lit_nodes())
        return [own[node] for node in dict.fromkeys([*self._steering.selection, *self._found[1]])]

    def picture(self) -> Picture:
        return data(dimmings=self._dimmings)

    def _lit_nodes(self) -> list[int]:
        painting, lit = self._session.painting, self._lit
        if not painting or not lit.owner:
            return []
        if lit.owner in SIDES:
            colours = Arrangement(painting.runs[SIDES.index(lit.owner)]).colours
            is_lit = colours == (int(lit.name) if lit.name.isdecimal() else -1)
        else:
            shapes = Arrangement(painting.runs[0]).shapes
            is_lit = shapes.groups == (list(shapes.legend).index(lit.name) if lit.name in shapes.legend else -1)
        nodes: list[int] = np.flatnonzero(is_lit).tolist()
        return nodes
