"""A cheap guess at −log P(the constraint holds between two clusters), to steer proposals."""

from sampler.jit.compiled import kernel
from sampler.model.constraint import lies_above
from sampler.model.family import ordering_loss
from sampler.model.model import Model
from sampler.state.blocks import block_between, block_inside, block_joined, lifted_node, pooled
from sampler.state.marks import INWARD, OUTWARD
from sampler.state.state import State


@kernel
def strain(state: State, model: Model, cluster: int, other: int) -> float:
    """If the lifted node, whose links have been read, joined `cluster`. Its loop is too slight to count."""
    added, total = lifted_node(state, other), 0.0
    between = block_between(state, cluster, other, added, OUTWARD)
    if state.graph.directed:
        between = pooled(between, block_between(state, cluster, other, added, INWARD))
    for inside in (block_joined(state, cluster, 0.0), block_inside(state, other)):
        high, low = (inside, between) if lies_above(model, True) else (between, inside)
        total += ordering_loss(state, model, high, low)
    return total
