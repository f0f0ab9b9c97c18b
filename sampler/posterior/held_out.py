"""How well a fit foretells the ties, or the values, that were kept from it."""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from sampler.arrays import Floats, Labels
from sampler.model.build import edge_model_of
from sampler.model.family import tie_family_of, value_means
from sampler.model.prior import mean_propensities
from sampler.partition import Partition
from sampler.posterior.mean_densities import mean_densities
from sampler.posterior.merges import with_any_count
from sampler.posterior.posterior import Posterior
from sampler.state.blocks import blocks_where
from sampler.state.graph import Graph, adjacency
from sampler.state.marks import unknown_of

_STATES, _MOST_BLOCKS = (4, 32), 100_000
_THRESHOLDS = 4


class HeldOut(NamedTuple):
    sources: Labels
    targets: Labels
    weights: Floats
    """As the user gave them. Only a model of real values or of grades reads them."""


def _means(partition: Partition) -> Floats:
    return mean_densities(partition, _THRESHOLDS if partition.cluster_count**2 < _MOST_BLOCKS else 1)


def _left_out(graph: Graph, thinned: bool) -> tuple[Labels, Labels]:
    """The ordered pairs that cannot have lost a tie, but for those that silent nodes leave unknown."""
    ties, (sources, targets, _) = adjacency(graph).nonzero(), unknown_of(graph.marks)
    pairs = [(sources, targets), *[(targets, sources)] * (not graph.directed), *[ties] * (not thinned)]
    return np.concatenate([pair[0] for pair in pairs]), np.concatenate([pair[1] for pair in pairs])


def _tie_weights(partition: Partition, held: HeldOut, left_out: tuple[Labels, Labels]) -> tuple[Floats, float]:
    """In one state: the weights of the held pairs, and their sum over the ordered pairs that may have lost a tie."""
    state, model, count = partition.state, partition.model, partition.cluster_count
    blocks = tie_family_of(model).tie_weight(_means(partition))
    outward, inward, inside = mean_propensities(state, model)
    blocks[np.diag_indices(count)] *= inside

    def of_pairs(sources: Labels, targets: Labels) -> Floats:
        return np.asarray(outward[sources] * inward[targets] * blocks[state.labels[sources], state.labels[targets]])

    # Propensities have mean 1, among a cluster's silent nodes too.
    sizes, silent = state.sizes[:count], state.silent[:count]
    reported = sizes @ blocks @ sizes - silent @ blocks @ (sizes if model.graph.directed else silent)
    nodes = np.setdiff1d(np.arange(model.graph.node_count, dtype=np.int32), unknown_of(model.graph.marks).rows)
    return of_pairs(held.sources, held.targets), reported - of_pairs(nodes, nodes).sum() - of_pairs(*left_out).sum()


def _log_value_heights(partition: Partition, held: HeldOut) -> Floats:
    """The posterior predictive density of each held value, about the mean that any constraint allows."""
    labels, scale = partition.state.labels, partition.model.graph.marks.scale
    at = labels[held.sources], labels[held.targets]
    blocks = blocks_where(partition.state, at)
    means = value_means(blocks)
    centres = _means(partition)[at] if scale.is_everywhere else means.centre
    values = ((held.weights if scale.is_everywhere else np.log(held.weights)) - scale.centre) / scale.spread
    return means._replace(centre=centres, scale=means.scale * np.sqrt(blocks.values + 2)).log_height(values)


def _log_class_chances(partition: Partition, held: HeldOut) -> Floats:
    """The posterior predictive chance of each held tie's class, over that class's share of all the ties."""
    state, classes = partition.state, partition.model.graph.classes
    rows, columns = state.labels[held.sources], state.labels[held.targets]
    own = np.maximum(np.searchsorted(classes.lightest, held.weights, "right") - 1, 0)
    posteriors = state.classes[rows, columns] + state.class_priors[(rows == columns).astype(int)]
    return np.asarray(np.log(posteriors[np.arange(len(own)), own] / posteriors[:, -1] / classes.shares[own]))


def held_out_scores(posterior: Posterior, held: HeldOut, thinned: bool = False) -> Floats:
    """For each pair: the log of its posterior mean weight over that of the average pair with no tie, in nats.

    If counts were `thinned` and not removed whole, any pair may have lost some, so the average is over them all.
    A real value, or a class, adds the log of its predictive density over that under one cluster.
    """
    model, graph = posterior.model, posterior.model.graph
    has_ties, left_out = edge_model_of(model).has_ties, _left_out(graph, thinned)
    terms, total = [], 0.0
    for partition, share in posterior.whole_states(int(np.clip(_MOST_BLOCKS // max(posterior.k) ** 2, *_STATES))):
        of_held, of_all = _tie_weights(partition, held, left_out) if has_ties else (np.ones(len(held.sources)), 1.0)
        terms.append(np.log(share * of_held) + (_log_value_heights(partition, held) if graph.marks.has_values else 0.0))
        terms[-1] += _log_class_chances(partition, held) if graph.classes.size else 0.0
        total += share * of_all
    scores = logsumexp(terms, axis=0)
    if graph.marks.has_values:
        scores -= _log_value_heights(Partition(with_any_count(model), np.zeros(graph.node_count, np.int32)), held)
    if has_ties:
        nodes, silent = graph.node_count, graph.marks.silent_count
        pairs = nodes * (nodes - 1) - silent * ((nodes if graph.directed else silent) - 1) - len(left_out[0])
        scores += np.log(pairs / total)
    return np.asarray(scores)
