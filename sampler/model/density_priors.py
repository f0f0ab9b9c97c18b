"""Give a state its priors on densities."""

from sampler.jit.compiled import kernel
from sampler.model.conditional import ALL_CLUSTERS, refresh_growth
from sampler.model.model import BlockPrior, Model
from sampler.state.blocks import NO_BLOCK, store_block
from sampler.state.state import State


@kernel
def set_density_priors(state: State, model: Model, inside: BlockPrior, between: BlockPrior) -> None:
    """Set them, and drop all that the caches computed under others. `state.now.log_g` is the caller's to renew."""
    priors, cache = state.density_priors, state.cache
    priors[0, 0], priors[0, 1], priors[0, 2] = between.a, between.b, between.log_constant
    priors[1, 0], priors[1, 1], priors[1, 2] = inside.a, inside.b, inside.log_constant
    for row in range(len(cache.block_scores)):
        store_block(cache.block_scores[row], NO_BLOCK)
    for row in range(len(cache.tails)):
        for column in range(len(cache.tails)):
            store_block(cache.tails[row, column], NO_BLOCK)
    refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)
