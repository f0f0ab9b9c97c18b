"""Say how the weights are read, and where another way would be better. It is worded with flags."""

from weakref import WeakKeyDictionary

import numpy as np

from sampler.arrays import Floats
from sampler.posterior.dispersion import dispersion
from scf_explorer.fitting.modelling import (
    correction_problem,
    edge_model_for,
    model_for,
    modelled_weights,
    real_edge_model,
)
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

# Real counts, such as those of Les Misérables, vary nearly twice as much as Poisson ones.
_FAR_FROM_POISSON, _FAR_IF_FULL = 3.0, 2.0
# Fewer counts may share a factor by chance.
_FEWEST_TIES = 12
# Counts this low are nearly a yes or a no, which cannot vary much.
_LOW_COUNT = 3.0
_MANY_AT_THE_TOP, _SHARE_AT_THE_TOP = 15, 0.1
# Beyond this the search for blocks would hold up a fit, or the page, by seconds.
_MOST_TIES_SEARCHED = 200_000
_SPREAD_FAULTS: WeakKeyDictionary[Network, str] = WeakKeyDictionary()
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


def _spread_fault(network: Network, weights: Floats) -> str:
    is_low = weights @ weights <= _FAR_IF_FULL * weights.sum()
    if is_low or len(weights) > _MOST_TIES_SEARCHED:
        return ""
    # Unknown pairs would each need a count under degree correction, but for those of directed rows.
    if correction_problem(network, counts := Settings(model="sbm", edge_model="poisson", degree_corrected=True)):
        return ""
    real = Settings(model="sbm", edge_model=real_edge_model(network, counts).name, priors="learned")
    found = dispersion(model_for(network, real), model_for(network, counts))
    if found.corrected > (_FAR_IF_FULL if real.edge_model == "normal" else _FAR_FROM_POISSON):
        return f"within blocks, their variance is {found.corrected:,.0f} times their mean"
    if found.plain < 1 / _FAR_FROM_POISSON and weights.mean() > _LOW_COUNT:
        return f"within blocks, their variance is only {max(found.plain, 0.01):.0%} of their mean"
    return ""


def _plain_fault(weights: Floats) -> str:
    if (unit := int(np.gcd.reduce(weights.astype(np.int64)))) > 1:
        return f"every one is {'' if weights.max() == unit else 'a multiple of '}{unit:,}"
    at_the_top = np.count_nonzero(weights == weights.max())
    if weights.max() >= _LOW_COUNT and at_the_top >= max(_MANY_AT_THE_TOP, _SHARE_AT_THE_TOP * len(weights)):
        return f"{at_the_top:,} of them are {weights.max():,.0f} and none is more, as with ratings"
    return ""


def poisson_warning(network: Network, settings: Settings, searching: bool = True) -> str | None:
    """Where whole weights are read as counts and are unlike them. `searching` needs the compiled sampler."""
    weights = network.weights[~network.is_loop]
    if len(weights) < _FEWEST_TIES or edge_model_for(network, settings).name != "poisson":
        return None
    if not (fault := _plain_fault(weights)) and searching:
        if network not in _SPREAD_FAULTS:
            _SPREAD_FAULTS[network] = _spread_fault(network, weights)
        fault = _SPREAD_FAULTS[network]
    if not fault:
        return None
    better = "lognormal" if settings.degree_corrected else real_edge_model(network, settings).name
    if weights.min() == weights.max() and not settings.degree_corrected:
        better = "bernoulli"
    return (
        f"The weights are far from Poisson: {fault}. As counts they may give far too many clusters, "
        f"so try --edge-model {better}."
    )


def notes_on(network: Network, settings: Settings, searching: bool = True) -> list[str]:
    """The network's own, and then any on its edge model."""
    warning = poisson_warning(network, settings, searching)
    return [*network.notes, *filter(None, [choice_note(network, settings), warning and f"Warning: {warning}"])]
