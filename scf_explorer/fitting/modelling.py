"""Turn a network and its settings into the sampler's model, or say why they do not go together."""

import numpy as np

from sampler.model.build import build_model
from sampler.model.family import Family, family_named
from sampler.model.model import Model, Variant
from sampler.state.graph import Edges
from scf_explorer.errors import InputError
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network


def family_for(network: Network, settings: Settings) -> tuple[Family, str]:
    """The edge family, and why it cannot take the network's weights, or "" if it can."""
    weights, name = network.weights if settings.self_loops else network.weights[~network.is_loop], settings.edge_model
    if name == "auto":
        name = "poisson" if settings.degree_corrected or np.any(weights != 1) else "bernoulli"
    family = family_named(name)
    return family, family.weight_problem(weights)


def require_enough_nodes(network: Network, settings: Settings) -> None:
    if network.node_count == 0:
        raise InputError("the network has no nodes")
    for name, count in (("clusters", settings.clusters), ("min_clusters", settings.min_clusters)):
        if count and count > network.node_count:
            raise InputError(f"{name} ({count}) is more than the network's {network.node_count} nodes")


def model_for(network: Network, settings: Settings) -> Model:
    """The network and settings as the sampler takes them, or an `InputError` if they don't go together."""
    require_enough_nodes(network, settings)
    family, problem = family_for(network, settings)
    if problem:
        raise InputError(
            f"{problem}: ignore the weights (--edge-model bernoulli), "
            "keep the ties above a cut-off (--cutoff X), or scale and round (--scale X)"
        )
    weights = network.weights if family.READS_WEIGHTS else np.ones(len(network.weights))
    variant = Variant(
        constraint=settings.model,
        family=family.NAME,
        priors=settings.priors,
        self_loops=settings.self_loops,
        degree_corrected=settings.degree_corrected,
        alpha=settings.alpha,
        edge_prior=settings.edge_prior,
        clusters=settings.clusters,
        min_clusters=settings.min_clusters,
        max_clusters=settings.max_clusters,
    )
    return build_model(Edges(network.node_count, network.sources, network.targets, weights, network.directed), variant)
