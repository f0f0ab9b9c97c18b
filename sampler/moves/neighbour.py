"""The move of one node among many clusters, nearly all of which are hopeless for it."""

import math

from numpy.random import Generator

from sampler.jit.compiled import inlined, kernel
from sampler.model.conditional import joining_gain, rough_joining_gain
from sampler.model.model import Model
from sampler.moves.proposal import HOPELESS, MADE, Proposal
from sampler.numerics.chance import draw_log_uniform, pick
from sampler.state.counts import label_of, lift, place, read_links
from sampler.state.state import State

_CHANCE_OF_TWO_STEPS, _CHANCE_OF_ANYWHERE = 0.25, 0.1
# The rough ratio is brought this much nearer to even, so that its own error seldom stops a good move.
_BENEFIT_OF_DOUBT = 2.0


@inlined
def _any_neighbour(state: State, node: int, rng: Generator) -> int:
    """Or the node itself, if it has none."""
    start, stop = state.graph.offsets[node], state.graph.offsets[node + 1]
    return int(state.graph.neighbours[start + pick(stop - start, rng)]) + 0 if stop > start else node


@kernel
def _log_hastings(state: State, guide: int, home: int, chosen: int) -> float:
    """The node is lifted, so that it counts for neither cluster among the guide's neighbours."""
    graph, at_home, at_chosen = state.graph, 0, 0
    for edge in range(graph.offsets[guide], graph.offsets[guide + 1]):
        at_home += state.labels[graph.neighbours[edge]] == home
        at_chosen += state.labels[graph.neighbours[edge]] == chosen
    each = (1 - _CHANCE_OF_ANYWHERE) / max(graph.offsets[guide + 1] - graph.offsets[guide], 1)
    anywhere = _CHANCE_OF_ANYWHERE / state.now.cluster_count
    return math.log((at_home * each + anywhere) / (at_chosen * each + anywhere))


@kernel
def neighbour(state: State, model: Model, rng: Generator, node: int) -> Proposal:
    """Offer the node the cluster of a guide's neighbour, and leave it there if the SBM accepts that (ours).

    The guide is the node, which suits communities, or a neighbour, which suits roles. It is chosen without regard to
    labels, so the Hastings ratio is that of the two clusters' chances given the guide. The move must pass a rough
    ratio, in O(degree), and then the exact ratio over the rough one, in O(K). That is delayed acceptance.
    """
    home = label_of(state, node)
    guide = _any_neighbour(state, node, rng) if rng.random() < _CHANCE_OF_TWO_STEPS else node
    anywhere = rng.random() < _CHANCE_OF_ANYWHERE
    chosen = pick(state.now.cluster_count, rng) if anywhere else label_of(state, _any_neighbour(state, guide, rng))
    if chosen == home:
        return Proposal(MADE, home, home, 0.0)
    read_links(state, node)
    lift(state, node)
    log_hastings = _log_hastings(state, guide, home, chosen)
    rough = rough_joining_gain(state, model, node, chosen) - rough_joining_gain(state, model, node, home) + log_hastings
    rough -= min(max(rough, -_BENEFIT_OF_DOUBT), _BENEFIT_OF_DOUBT)
    moves = rough >= draw_log_uniform(rng)
    if moves:
        exact = joining_gain(state, model, node, chosen) - joining_gain(state, model, node, home) + log_hastings
        moves = exact - rough >= draw_log_uniform(rng)
    place(state, node, chosen if moves else home)
    return Proposal(MADE if moves else HOPELESS, home, chosen, log_hastings)
