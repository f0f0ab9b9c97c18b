"""Put a network and a choice of model together."""

from sampler.model.constraint import CONSTRAINTS
from sampler.model.family import FAMILIES, FAMILY_NAMES
from sampler.model.model import Model, Variant
from sampler.model.prior import build_prior
from sampler.state.blocks import pairs_inside
from sampler.state.graph import Edges, build_graph, total_weight


def build_model(edges: Edges, variant: Variant) -> Model:
    # Under degree correction a cluster's rates add up to n², or n²/2, whether or not its loops are seen.
    own_pairs = (1.0 if edges.directed else 0.5) if variant.degree_corrected else float(variant.self_loops)
    graph, family = build_graph(edges, variant.self_loops, own_pairs), FAMILY_NAMES.index(variant.family)
    typical_mean = FAMILIES[family].typical_mean(total_weight(graph), pairs_inside(graph, graph.node_count))
    prior = build_prior(graph, variant, FAMILIES[family].block_prior, typical_mean)
    return Model(graph, family, prior, CONSTRAINTS[variant.constraint])
