"""Turn a network and its settings into the sampler's model, or say why they do not go together."""

import numpy as np

from sampler.arrays import Floats
from sampler.model.build import build_model
from sampler.model.edge_models import EDGE_MODELS, EdgeModel
from sampler.model.model import Model, Variant
from sampler.state.graph import Edges
from scf_explorer.errors import InputError
from scf_explorer.fitting.given_labels import known_labels, start_labels
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import NEARLY_ALL, Network

# Degree correction keeps a count for each, in every chain.
_MOST_DRAWN_COUNTS = 5_000_000


def modelled_weights(network: Network, settings: Settings) -> Floats:
    return network.weights if settings.self_loops else network.weights[~network.is_loop]


def real_edge_model(network: Network, settings: Settings) -> EdgeModel:
    """The one that suits the weights if they are not taken for counts."""
    is_signed = bool(np.any(modelled_weights(network, settings) < 0))
    return EDGE_MODELS["normal" if is_signed or network.tied_share >= NEARLY_ALL else "lognormal"]


def edge_model_for(network: Network, settings: Settings) -> EdgeModel:
    """With `auto` decided."""
    if settings.edge_model != "auto":
        return EDGE_MODELS[settings.edge_model]
    weights, counts = modelled_weights(network, settings), EDGE_MODELS["poisson"]
    if counts.problem(weights):
        return real_edge_model(network, settings)
    return counts if settings.degree_corrected or np.any(weights != 1) else EDGE_MODELS["bernoulli"]


def correction_problem(network: Network, settings: Settings) -> str:
    """Why degree correction cannot be used, or "" if it can."""
    if not edge_model_for(network, settings).has_ties:
        other = "" if np.any(modelled_weights(network, settings) < 0) else ", or use --edge-model lognormal"
        return f"these weights call for the normal edge model, which has no degree correction: leave that out{other}"
    drawn = len(network.unknown.sources) if network.directed else network.unknown_pairs
    if drawn > _MOST_DRAWN_COUNTS:
        return f"degree correction takes up to {_MOST_DRAWN_COUNTS:,} unknown pairs, since it draws each, not {drawn:,}"
    return ""


def require_enough_nodes(network: Network, settings: Settings) -> None:
    if network.node_count == 0:
        raise InputError("the network has no nodes")
    for name, count in (("clusters", settings.clusters), ("min_clusters", settings.min_clusters)):
        if count and count > network.node_count:
            raise InputError(f"{name} ({count}) is more than the network's {network.node_count} nodes")


def require_suited(network: Network, settings: Settings) -> None:
    """Raise an `InputError` unless the two go together."""
    require_enough_nodes(network, settings)
    edge_model = edge_model_for(network, settings)
    if problem := edge_model.problem(modelled_weights(network, settings)):
        # Without its weights, a full network has nothing left.
        ignoring = "ignore the weights (--edge-model bernoulli), " * (network.tied_share < NEARLY_ALL)
        raise InputError(
            f"{problem}: use --edge-model {real_edge_model(network, settings).name}, {ignoring}"
            "keep the ties above a cut-off (--cutoff X), or scale and round (--scale X)"
        )
    if settings.degree_corrected and (problem := correction_problem(network, settings)):
        raise InputError(problem)
    if settings.edge_prior and not edge_model.has_ties:
        raise InputError(
            "these weights call for the normal edge model, whose prior is fixed, so edge_prior cannot be given"
        )
    known_labels(network, settings)
    start_labels(network, settings)


def model_for(network: Network, settings: Settings) -> Model:
    """The network and settings as the sampler takes them, or an `InputError` if they don't go together."""
    require_suited(network, settings)
    variant = Variant(
        constraint=settings.model,
        family=edge_model_for(network, settings).name,
        priors=settings.priors,
        self_loops=settings.self_loops,
        degree_corrected=settings.degree_corrected,
        alpha=settings.alpha,
        edge_prior=settings.edge_prior,
        clusters=settings.clusters,
        min_clusters=settings.min_clusters,
        max_clusters=settings.max_clusters,
    )
    edges = Edges(
        network.node_count, network.sources, network.targets, network.weights, network.directed, network.unknown
    )
    known = known_labels(network, settings)
    return build_model(edges, variant, known.labels if known else None)
