"""The models that a comparison fits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.fitting.given_labels import GIVEN_NAMES
from scf_explorer.fitting.modelling import correction_problem, require_suited
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.networks.network import Network

Kind = Literal["none", "scf", "sbm"]
KINDS: tuple[Kind, ...] = ("none", "scf", "sbm")
"""Each is a part of the next. `none` is one cluster."""


class Rival(NamedTuple):
    kind: Kind
    network: Network
    settings: Settings


def comparison_settings(given: Mapping[str, Any]) -> Settings:
    """From the options that were given. The paper's priors charge so much for a block that they hide structure."""
    if "model" in given:
        raise InputError("a comparison fits one cluster, the SCF and the SBM, so model cannot be given")
    settings = Settings(**given)
    if settings.priors == "auto":
        settings = replace(settings, priors="paper" if settings.edge_prior else "learned")
    if 1 in (settings.clusters, settings.max_clusters):
        raise InputError("with one cluster the models are all the same, so there is nothing to compare")
    return settings


def options_given(settings: Settings) -> dict[str, Any]:
    """Those from which `comparison_settings` makes these settings again."""
    others = {name: value for name, value in settings.changed().items() if name != "priors"}
    return others if comparison_settings(others) == settings else {**others, "priors": settings.priors}


def rivals_for(network: Network, settings: Settings) -> list[Rival]:
    """Or an `InputError`, if one of them does not suit the network. `degree_corrected` leaves one form of each."""
    if problem := warmup_problem(settings):
        raise InputError(problem)
    require_suited(network, settings)
    flags = [False, True][: 1 if correction_problem(network, settings) else 2]
    forms = [replace(settings, degree_corrected=flag) for flag in flags if settings.degree_corrected in (None, flag)]
    one_cluster: dict[str, Any] = {"model": "sbm", "clusters": 1, "min_clusters": 1, "max_clusters": None}
    one_cluster |= dict.fromkeys(GIVEN_NAMES)
    rivals = [
        Rival(kind, network, replace(form, **one_cluster) if kind == "none" else replace(form, model=kind))
        for kind in KINDS
        for form in forms
    ]
    for rival in rivals:
        require_suited(rival.network, rival.settings)
    return rivals
