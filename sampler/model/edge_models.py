"""The ways to read weights. Each is an edge family for the ties, and perhaps values or classes beside them."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats
from sampler.state.grades import UNGRADED, Grading, graded, mid_shares
from sampler.state.graph import Edges
from sampler.state.values import NO_VALUES, Values, highest_values, standardised

# Beyond this, differences between log masses drown in rounding.
_MAX_TOTAL_COUNT = 1e11
_GUIDES_EACH_NODE = 16

FULL_SHARE = 0.9
"""Where this share of the pairs have a weight, graded ties are the pairs above the median."""


class Reading(NamedTuple):
    ties: Edges
    """With whole weights."""
    values: Values = NO_VALUES
    grading: Grading = UNGRADED


class EdgeModel(NamedTuple):
    name: str
    family: str
    corrected_family: str | None
    """That under degree correction, if it allows that."""
    read: Callable[[Edges, float], Reading]
    """It is given the edges that are modelled, and the number of known pairs."""
    problem: Callable[[Floats], str]
    """Why it cannot take these weights, or "" if it can."""
    reads_weights: bool = True
    has_ties: bool = True
    """Without them there is no chance of a tie, and no prior on densities to choose or to learn."""


def _as_ties(edges: Edges, pairs: float) -> Reading:
    return Reading(edges._replace(weights=np.ones(len(edges.weights))))


def _as_counts(edges: Edges, pairs: float) -> Reading:
    return Reading(edges)


def _as_logs(edges: Edges, pairs: float) -> Reading:
    logs = np.log(edges.weights)
    values = standardised(edges.sources, edges.targets, logs)
    if values.scale.spread:
        values = values._replace(scale=values.scale._replace(log_jacobian=values.scale.log_jacobian - math.fsum(logs)))
    return _as_ties(edges, pairs)._replace(values=values)


def _as_values(edges: Edges, pairs: float) -> Reading:
    """Each node's highest values stand in for ties. They guide searches and proposals, and are in no score."""
    values = standardised(edges.sources, edges.targets, edges.weights, pairs)
    kept = highest_values(values.sources, values.targets, values.values, _GUIDES_EACH_NODE)
    return _as_ties(edges.where(kept), pairs)._replace(values=values)


def _with_unlisted_pairs(edges: Edges) -> Edges:
    is_listed = np.eye(edges.node_count, dtype=bool) if edges.directed else np.tri(edges.node_count, dtype=bool)
    is_listed[edges.sources, edges.targets] = True
    sources, targets = (ends.astype(np.int32) for ends in np.nonzero(~is_listed))
    known = ~edges.unknown.covers(sources, targets, edges.directed)
    return edges._replace(
        sources=np.append(edges.sources, sources[known]),
        targets=np.append(edges.targets, targets[known]),
        weights=np.append(edges.weights, np.zeros(np.count_nonzero(known))),
    )


def is_full(weights: Floats, pairs: float) -> bool:
    return bool(len(weights) and len(weights) >= FULL_SHARE * pairs and weights.min() < weights.max())


def graded_ties(edges: Edges) -> Edges:
    """All the edges or, if most pairs have a weight, the pairs above the median. An unlisted pair is then 0."""
    weights = edges.weights[edges.sources != edges.targets]
    pairs = edges.unknown.known_pairs(edges.node_count, edges.directed)
    if not is_full(weights, pairs):
        return edges
    values, counts = np.unique_counts(np.append(weights, np.zeros(pairs - len(weights))))
    lightest = values[mid_shares(counts) > 0.5][0]
    edges = _with_unlisted_pairs(edges) if lightest <= 0 else edges
    return edges.where(edges.weights >= lightest)


def _as_grades(edges: Edges, pairs: float) -> Reading:
    ties = graded_ties(edges)
    return _as_ties(ties, pairs)._replace(grading=graded(ties.weights))


def _some_are(kind: str, weights: Floats) -> str:
    return f"{len(weights):,} of the weights are {kind} (such as {weights[0]:g})" if len(weights) else ""


def _not_counts(weights: Floats) -> str:
    cause = _some_are("negative", weights[weights < 0]) or _some_are("fractional", weights[weights % 1 != 0])
    if not cause and weights.sum() > _MAX_TOTAL_COUNT:
        cause = f"the weights add up to {weights.sum():.3g}, which is more than {_MAX_TOTAL_COUNT:g}"
    return cause and f"{cause}, and the model needs counts"


def _not_positive(weights: Floats) -> str:
    cause = _some_are("negative", weights[weights < 0])
    return cause and f"{cause}, and the lognormal model needs positive ones"


def _no_problem(weights: Floats) -> str:
    return ""


EDGE_MODELS = {
    each.name: each
    for each in (
        EdgeModel("bernoulli", "bernoulli", "poisson", _as_ties, _no_problem, reads_weights=False),
        EdgeModel("poisson", "poisson", "poisson", _as_counts, _not_counts),
        EdgeModel("lognormal", "bernoulli", "poisson", _as_logs, _not_positive),
        EdgeModel("normal", "normal", None, _as_values, _no_problem, has_ties=False),
        EdgeModel("graded", "bernoulli", "poisson", _as_grades, _no_problem),
    )
}
EDGE_MODEL_NAMES = tuple(EDGE_MODELS)
