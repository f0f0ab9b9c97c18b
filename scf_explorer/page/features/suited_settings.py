"""The priors and degree correction that suit an uploaded network, and the line that says so."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from scf_explorer.choosing.suiting import Suited
from scf_explorer.fitting.settings import Settings
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.setup.lending import with_lent
from scf_explorer.wording.suited import suited_line

_SUITED_WORDS = {"priors": "priors", "degree_corrected": "degree correction"}


def _with_values(side: Settings, values: Mapping[str, Any]) -> Settings:
    """An edge prior needs the paper's priors, and ignored weights rule out degree correction."""
    values = dict(values)
    if values.get("edge_prior", side.edge_prior):
        values["priors"] = "paper"
    if side.edge_model == "bernoulli":
        values["degree_corrected"] = False
    return replace(side, **values)


def setup_for_upload(before: Setup, ignore_weights: bool) -> Setup:
    """The defaults, but for any priors or degree correction that the visitor has chosen."""
    setup = Setup(OWN).with_settings({"edge_model": "bernoulli" if ignore_weights else "auto"}).seeded()
    kept = tuple(
        {name: chosen[name] for name in (*_SUITED_WORDS, "edge_prior") if name in chosen} for chosen in before.chosen
    )
    return replace(setup, sides=tuple(map(_with_values, setup.sides, kept)), chosen=kept)


def with_suited(setup: Setup, suited: Suited) -> Setup:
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
        self._suited: Suited | None = None
        self._told: Setup | None = None
        """The setup that the line describes."""

    def hold(self, suited: Suited | None) -> None:
        """For the visitor's own network, which has just been opened."""
        self._suited, self._told = suited, self._session.setup

    def applied_to(self, setup: Setup) -> Setup:
        """Someone who comes back to their own network gets its settings again."""
        if setup.network == OWN and self._suited:
            setup = self._told = with_suited(setup, self._suited)
        return setup

    def dismiss(self) -> None:
        self._told = None

    def picture(self) -> Picture:
        stage, told, line = self._session.stage, self._told, ""
        if self._suited and told and stage and stage.setup.network == OWN:
            is_in_force = all(_values(stage.setup, name) == _values(told, name) for name in _SUITED_WORDS)
            line = _line(self._suited, told) if is_in_force else ""
        return entries("text", {"advice": line}) | entries("show", {"advice": bool(line)})
