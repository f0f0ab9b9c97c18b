"""A cheap guess at −log P(the constraint holds between two clusters), to steer proposals."""

import math

from sampler.compiled import inlined, kernel
from sampler.counts import pairs_inside
from sampler.model import Model
from sampler.state import State


@inlined
def _pooling_loss(model: Model, inside: tuple[float, float], between: tuple[float, float]) -> float:
    """The log likelihood lost by giving two blocks, each (y, p), one density, if they are in the wrong order."""
    one, two = inside[0] + model.prior_a, between[0] + model.prior_a
    exposure_one, exposure_two = inside[1] + model.prior_b, between[1] + model.prior_b
    if model.inside_sign * (one * exposure_two - two * exposure_one) >= 0:
        return 0.0
    pooled = (one + two) / (exposure_one + exposure_two)
    return one * math.log(one / (exposure_one * pooled)) + two * math.log(two / (exposure_two * pooled))


@kernel
def strain(state: State, model: Model, cluster: int, other: int) -> float:
    """If the lifted node, whose links have been read, joined `cluster`."""
    weights, outward, inward = state.weights, state.links.outward, state.links.inward
    size, other_size = state.sizes[cluster] + 1, state.sizes[other]
    inside, weight = weights[cluster, cluster] + outward[cluster], weights[cluster, other] + outward[other]
    if model.directed:
        inside += inward[cluster]
        weight += weights[other, cluster] + inward[other]
    between = (weight, size * other_size * (1 + model.directed))
    loss = _pooling_loss(model, (inside, pairs_inside(model, size)), between)
    return loss + _pooling_loss(model, (weights[other, other], pairs_inside(model, other_size)), between)
