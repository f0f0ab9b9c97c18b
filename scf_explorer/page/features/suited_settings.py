"""The priors and degree correction that suit an uploaded network, and the line that says so."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from scf_explorer.choosing.suiting import Suited
from scf_explorer.fitting.settings import Settings
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.setup.lending import with_lent
from scf_explorer.page.workspace.items import network_name
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.wording.suited import suited_line

_SUITED_WORDS = {"priors": "priors", "degree_corrected": "degree correction"}


def _with_values(side: Settings, values: Mapping[str, Any]) -> Settings:
    """An edge prior needs the paper's priors, and ignored weights and normal ones rule out degree correction."""
    values = dict(values)
    if values.get("edge_prior", side.edge_prior):
        values["priors"] = "paper"
    if side.edge_model in ("bernoulli", "normal"):
        values["degree_corrected"] = False
    return replace(side, **values)


def with_suited(setup: Setup, suited: Suited | None) -> Setup:
    if not suited:
        return setup
    unchosen = (
        {name: getattr(suited, name) for name in _SUITED_WORDS if name not in chosen} for chosen in setup.chosen
    )
    return with_lent(setup, list(map(_with_values, setup.sides, unchosen)))


def _values(setup: Setup, name: str) -> list[Any]:
    return [getattr(side, name) for side in setup.sides]


def _line(suited: Suited, setup: Setup) -> str:
    kept = [words for name, words in _SUITED_WORDS.items() if set(_values(setup, name)) != {getattr(suited, name)}]
    return suited_line(suited) + (f" But your own choice of {' and '.join(kept)} is kept." if kept else "")


class Advice:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._told: Setup | None = None
        """The setup that the line describes."""

    def applied_to(self, setup: Setup) -> Setup:
        """Someone who opens an upload, or comes back to one, gets its settings and the line."""
        self._told = with_suited(setup, self._suited_to(setup))
        return self._told

    def recognised_in(self, setup: Setup) -> Setup:
        """An address holds the suited settings as it holds any others, but the visitor did not choose them."""
        suited = self._suited_to(setup)
        lent = {name for name in _SUITED_WORDS if suited and set(_values(setup, name)) == {getattr(suited, name)}}
        chosen = tuple({name: value for name, value in side.items() if name not in lent} for side in setup.chosen)
        return replace(setup, chosen=chosen, lent=setup.lent | lent)

    def dismiss(self) -> None:
        self._told = None

    def picture(self) -> Picture:
        stage, told, line = self._session.stage, self._told, ""
        if told and stage and stage.setup.same_network(told) and (suited := self._suited_to(told)):
            is_in_force = all(_values(stage.setup, name) == _values(told, name) for name in _SUITED_WORDS)
            line = _line(suited, told) if is_in_force else ""
        return entries("text", {"advice": line}) | entries("show", {"advice": bool(line)})

    def _suited_to(self, setup: Setup) -> Suited | None:
        label = self._session.workspace.label(network_name(setup.file))
        return label.suited if label else None
