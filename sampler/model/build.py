"""Put a network and a choice of model together."""

from dataclasses import replace

import numpy as np

from sampler.arrays import Floats, Labels
from sampler.model.constraint import CONSTRAINTS
from sampler.model.dyads import NO_DYADS, dyads_of
from sampler.model.edge_models import EDGE_MODEL_NAMES, EDGE_MODELS, EdgeModel
from sampler.model.family import FAMILIES, FAMILY_NAMES
from sampler.model.known import known_from
from sampler.model.model import Model, Variant
from sampler.model.prior import build_prior
from sampler.state.blocks import known_pairs
from sampler.state.graph import Edges, build_graph, total_weight
from sampler.state.unknown import Unknown


def edge_model_of(model: Model) -> EdgeModel:
    return EDGE_MODELS[EDGE_MODEL_NAMES[model.edge_model]]


def in_users_units(model: Model, densities: Floats) -> Floats:
    """Where every pair has a value, a density is a mean of the standardised ones."""
    scale = model.graph.marks.scale
    return densities if edge_model_of(model).has_ties else scale.centre + scale.spread * densities


def _modelled(edges: Edges, variant: Variant) -> tuple[Edges, int]:
    """The edges that count, and the number of known pairs that they lie among."""
    nodes, unknown = edges.node_count, edges.unknown
    pairs = unknown.known_pairs(nodes, edges.directed)
    if variant.self_loops:
        return edges, pairs + nodes - len(unknown.rows)
    return edges.where(edges.sources != edges.targets), pairs


def _as_modelled(unknown: Unknown, edges: Edges, variant: Variant) -> Unknown:
    """Degree correction draws a count for each listed pair. Only directed rows can do without that."""
    must_list = variant.degree_corrected and not edges.directed and len(unknown.rows)
    return unknown.listed(edges.node_count, directed=False) if must_list else unknown


def build_model(edges: Edges, variant: Variant, known: Labels | None = None) -> Model:
    """`known` gives each node a label to be held to, or a negative number."""
    # Under degree correction a cluster's rates add up to n², or n²/2, whether or not its loops are seen.
    own_pairs = (1.0 if edges.directed else 0.5) if variant.degree_corrected else float(variant.self_loops)
    edge_model = EDGE_MODELS[variant.family]
    ties, values, grading = edge_model.read(*_modelled(edges, variant))
    graph = build_graph(ties._replace(unknown=_as_modelled(edges.unknown, edges, variant)), own_pairs, values, grading)
    family = FAMILY_NAMES.index((variant.degree_corrected and edge_model.corrected_family) or edge_model.family)
    typical_mean = FAMILIES[family].typical_mean(total_weight(graph), known_pairs(graph))
    held = known_from(np.zeros(0, np.int32) if known is None else known)
    variant = replace(variant, min_clusters=max(variant.min_clusters, len(held.firsts)))
    prior = build_prior(graph, variant, FAMILIES[family].block_prior, typical_mean)
    prior = prior._replace(learned=prior.learned and edge_model.has_ties)
    known_nodes = np.flatnonzero(held.labels >= 0)
    dyads = dyads_of(edges, edge_model.reads_weights, known_nodes) if variant.reports_communities else NO_DYADS
    constraint = CONSTRAINTS[variant.constraint]
    return Model(graph, family, prior, constraint, EDGE_MODEL_NAMES.index(variant.family), held, dyads)
