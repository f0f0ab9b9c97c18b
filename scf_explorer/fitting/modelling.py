"""Turn a network and its settings into the sampler's model, or say why they do not go together."""

from dataclasses import replace

import numpy as np

from sampler.arrays import Floats
from sampler.model.build import build_model
from sampler.model.edge_models import EDGE_MODELS, FULL_SHARE, EdgeModel, is_full
from sampler.model.model import Model, Variant
from sampler.state.graph import Edges
from scf_explorer.errors import InputError
from scf_explorer.fitting.given_labels import known_labels, start_labels
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network

# Degree correction keeps a count for each, in every chain.
_MOST_DRAWN_COUNTS = 5_000_000
_CORRELATIONS_TESTED = 400
# Rounding, and pairs of items that had different cases, leave eigenvalues a little below zero.
_EIGENVALUE_SLACK = 0.5


def modelled_weights(network: Network, settings: Settings) -> Floats:
    return network.weights if settings.self_loops else network.weights[~network.is_loop]


def priors_for(network: Network, settings: Settings) -> str:
    """With `auto` decided."""
    if settings.priors != "auto":
        return settings.priors
    return (
        "paper" if network.keeps_paper_model or settings.edge_prior or settings.algorithm == "published" else "learned"
    )


def is_correlation_matrix(network: Network) -> bool:
    """Any small weights would pass for correlations, so there must be a negative one, or ones down the diagonal."""
    weights, loops = network.weights, network.weights[network.is_loop]
    if network.directed or not network.is_full or np.abs(weights).max() > 1 + 1e-6 or not np.any(weights % 1):
        return False
    if not (np.allclose(loops, 1) if len(loops) else network.is_signed):
        return False
    tested = (network.targets < _CORRELATIONS_TESTED) & ~network.is_loop
    matrix = np.eye(min(network.node_count, _CORRELATIONS_TESTED))
    matrix[network.sources[tested], network.targets[tested]] = weights[tested]
    return bool(np.linalg.eigvalsh(matrix, "U")[0] > -_EIGENVALUE_SLACK)


def edge_model_for(network: Network, settings: Settings) -> EdgeModel:
    """With `auto` decided. The paper's model reads whole weights as counts."""
    weights = modelled_weights(network, settings)
    if settings.edge_model != "auto":
        name = settings.edge_model
    elif np.all(weights == 1):
        name = "poisson" if settings.degree_corrected else "bernoulli"
    elif priors_for(network, settings) != "paper":
        name = "normal" if not settings.degree_corrected and is_correlation_matrix(network) else "graded"
    elif not EDGE_MODELS["poisson"].problem(weights):
        name = "poisson"
    else:
        name = "normal" if np.any(weights < 0) or network.tied_share >= FULL_SHARE else "lognormal"
    return EDGE_MODELS[name]


def is_read_above_median(network: Network, settings: Settings) -> bool:
    """Most pairs have a graded weight, so only the heavier half are ties."""
    is_graded = edge_model_for(network, settings).name == "graded"
    return is_graded and is_full(network.weights[~network.is_loop], network.known_pairs)


def edges_of(network: Network) -> Edges:
    return Edges(
        network.node_count, network.sources, network.targets, network.weights, network.directed, network.unknown
    )


def correction_problem(network: Network, settings: Settings) -> str:
    """Why degree correction cannot be used, or "" if it can."""
    if not edge_model_for(network, settings).has_ties:
        return "these weights call for the normal edge model, which has no degree correction: use --edge-model graded"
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
        raise InputError(f"{problem}: use --edge-model graded, which takes any weights")
    if settings.degree_corrected and (problem := correction_problem(network, settings)):
        raise InputError(problem)
    if settings.edge_prior and not edge_model.has_ties:
        raise InputError(
            "these weights call for the normal edge model, whose prior is fixed, so edge_prior cannot be given"
        )
    known_labels(network, settings)
    start_labels(network, settings)


def calls_for_communities(settings: Settings) -> bool:
    """With the priors decided. The paper's model reports its own clusters, as does one that is given their number."""
    return (
        settings.model == "scf" and settings.priors != "paper" and not settings.clusters and settings.min_clusters == 1
    )


def model_for(network: Network, settings: Settings, may_report_communities: bool = True) -> Model:
    """The network and settings as the sampler takes them, or an `InputError` if they don't go together."""
    require_suited(network, settings)
    settings = replace(settings, priors=priors_for(network, settings))
    variant = Variant(
        constraint=settings.model,
        family=edge_model_for(network, settings).name,
        priors=settings.priors,
        self_loops=settings.self_loops,
        degree_corrected=bool(settings.degree_corrected),
        alpha=settings.alpha,
        edge_prior=settings.edge_prior,
        clusters=settings.clusters,
        min_clusters=settings.min_clusters,
        max_clusters=settings.max_clusters,
        reports_communities=may_report_communities and calls_for_communities(settings),
    )
    known = known_labels(network, settings)
    return build_model(edges_of(network), variant, known.labels if known else None)
