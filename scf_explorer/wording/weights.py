"""Say how the weights are read, and where another way would be better. It is worded with flags."""

import numpy as np

from sampler.model.build import edge_model_of
from sampler.posterior.dispersion import dispersion
from scf_explorer.fitting.modelling import edge_model_for, modelled_weights, real_edge_model
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

_FAR_FROM_POISSON = 4.0
# Fewer counts may share a factor by chance.
_FEWEST_TIES = 12
# Counts this low are nearly a yes or a no, which cannot vary much.
_LOW_COUNT = 3.0
_READ_AS = {
    "normal": "a value on every pair",
    "lognormal": "ties, each with a positive weight",
}


def choice_note(network: Network, settings: Settings) -> str | None:
    """What `auto` chose, unless that is counts or plain ties."""
    name = edge_model_for(network, settings).name
    if settings.edge_model != "auto" or name not in _READ_AS:
        return None
    weights = modelled_weights(network, settings)
    if np.any(weights < 0):
        cause = "Some weights are negative"
    else:
        cause = "The weights are no counts" if np.any(weights % 1) else "The weights are too large for counts"
        cause += ", and nearly all pairs have one" * (name == "normal")
    zeros = " An unlisted pair is 0." if name == "normal" and network.tied_share < 1 else ""
    return f"{cause}, so the {name} edge model reads them as {_READ_AS[name]} (see --edge-model).{zeros}"


def _better(network: Network, settings: Settings) -> str:
    name = "lognormal" if settings.degree_corrected else real_edge_model(network, settings).name
    return f"Counts then give clusters that depend on the unit; --edge-model {name} does not."


def unit_warning(network: Network, settings: Settings) -> str | None:
    """It needs no fit: Poisson counts have no common factor."""
    weights = modelled_weights(network, settings)
    if edge_model_for(network, settings).name != "poisson" or len(weights) < _FEWEST_TIES:
        return None
    if (unit := int(np.gcd.reduce(weights.astype(np.int64)))) == 1:
        return None
    if weights.max() == unit:
        plain = "--weight-column none" if settings.degree_corrected else "--edge-model bernoulli"
        return f"Every weight is {unit:,}, which is far from Poisson and gives too many clusters; use {plain}."
    return f"Every weight is a multiple of {unit:,}, which is far from Poisson. {_better(network, settings)}"


def _spread_warning(run: Result) -> str | None:
    weights = run.model.graph.out_weights[run.model.graph.out_weights > 0]
    if edge_model_of(run.model).name != "poisson" or len(weights) < _FEWEST_TIES:
        return None
    if weights @ weights <= _FAR_FROM_POISSON * weights.sum() and weights.mean() <= _LOW_COUNT:
        # No partition could then give a warning.
        return None
    found = dispersion(run.model, run.posterior.estimate)
    is_steady = found < 1 / _FAR_FROM_POISSON and weights.mean() > _LOW_COUNT and not run.settings.degree_corrected
    if found <= _FAR_FROM_POISSON and not is_steady:
        return None
    spread = f"only {max(found, 0.01):.0%} of" if is_steady else f"{found:,.0f} times"
    opening = f"The weights are far from Poisson: within blocks, their variance is {spread} their mean."
    return f"{opening} {_better(run.network, run.settings)}"


def poisson_warning(run: Result) -> str | None:
    return unit_warning(run.network, run.settings) or _spread_warning(run)


def notes_before_fit(network: Network, settings: Settings) -> list[str]:
    """The network's own, and then any on its edge model."""
    return [*network.notes, *filter(None, [choice_note(network, settings)])]


def notes_on(network: Network, settings: Settings, run: Result) -> list[str]:
    """With any warning that the fit gives."""
    warning = poisson_warning(run)
    return notes_before_fit(network, settings) + ([f"Warning: {warning}"] if warning else [])
