"""Turn a network and its settings into the sampler's model, or say why they do not go together."""

import numpy as np

from sampler.arrays import Floats
from sampler.model.build import build_model
from sampler.model.family import FAMILIES, FAMILY_NAMES
from sampler.model.model import Model, Variant
from sampler.state.graph import Edges
from scf_explorer.errors import InputError
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

# Beyond this, differences between log masses drown in rounding.
_MAX_TOTAL_WEIGHT = 1e11


def _family_name(settings: Settings, weights: Floats) -> str:
    if settings.edge_model != "auto":
        return settings.edge_model
    return "poisson" if settings.degree_corrected or np.any(weights != 1) else "bernoulli"


def model_for(network: Network, settings: Settings) -> Model:
    """The network and settings as the sampler takes them, or an `InputError` if they don't go together."""
    if network.node_count == 0:
        raise InputError("the network has no nodes")
    if settings.clusters and settings.clusters > network.node_count:
        raise InputError(f"clusters ({settings.clusters}) is more than the network's {network.node_count} nodes")
    modelled = network.weights if settings.self_loops else network.weights[~network.is_loop]
    family, weights = _family_name(settings, modelled), network.weights
    if not FAMILIES[FAMILY_NAMES.index(family)].READS_WEIGHTS:
        weights = np.ones(len(weights))
    elif problem := weight_problem(modelled):
        raise InputError(
            f"{problem}, and the model needs counts: ignore the weights (--edge-model bernoulli), "
            "keep the ties above a cut-off (--cutoff X), or scale and round (--scale X)"
        )
    variant = Variant(
        constraint=settings.model,
        family=family,
        self_loops=settings.self_loops,
        degree_corrected=settings.degree_corrected,
        alpha=settings.alpha,
        edge_prior=settings.edge_prior,
        clusters=settings.clusters,
        max_clusters=settings.max_clusters,
    )
    return build_model(Edges(network.node_count, network.sources, network.targets, weights, network.directed), variant)


def weight_problem(weights: Floats) -> str:
    """Why these weights cannot be read as counts, or "" if they can."""
    negative, fractional = weights[weights < 0], weights[weights != np.round(weights)]
    if len(negative):
        return f"{len(negative):,} of the weights are negative (such as {negative[0]:g})"
    if len(fractional):
        return f"{len(fractional):,} of the weights are fractional (such as {fractional[0]:g})"
    if weights.sum() > _MAX_TOTAL_WEIGHT:
        return f"the weights add up to {weights.sum():.3g}, which is more than {_MAX_TOTAL_WEIGHT:g}"
    return ""
