"""A cheap guess at −log P(the constraint holds between two clusters), to steer proposals."""

from sampler.jit.compiled import kernel
from sampler.model.constraint import lies_above
from sampler.model.family import ordering_loss
from sampler.model.model import Model
from sampler.state.blocks import block_inside, block_joined, blocks_between, lifted_node, pooled
from sampler.state.state import State


@kernel
def strain(state: State, model: Model, cluster: int, other: int) -> float:
    """If the lifted node, whose links have been read, joined `cluster`. Its loop is too slight to count."""
    outward, inward = blocks_between(state, cluster, other, lifted_node(state, other))
    between, total = pooled(outward, inward) if state.graph.directed else outward, 0.0
    for inside in (block_joined(state, cluster, 0.0), block_inside(state, other)):
        high, low = (inside, between) if lies_above(model, True) else (between, inside)
        total += ordering_loss(state, model, high, low)
    return total
