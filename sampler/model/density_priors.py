"""Give a state its priors on densities."""

from sampler.jit.compiled import kernel
from sampler.model.conditional import ALL_CLUSTERS, refresh_growth
from sampler.model.model import BlockPrior, Model
from sampler.state.state import State


@kernel
def try_density_priors(state: State, inside: BlockPrior, between: BlockPrior) -> None:
    """Set them cheaply. Until `renew_scores`, blocks must be scored by `log_marginal`, which remembers nothing."""
    priors = state.density_priors
    priors[0, 0], priors[0, 1], priors[0, 2] = between.a, between.b, between.log_constant
    priors[1, 0], priors[1, 1], priors[1, 2] = inside.a, inside.b, inside.log_constant
    state.now.priors_version += 1


@kernel
def renew_scores(state: State, model: Model) -> None:
    """Drop all that the caches computed under other priors."""
    memo = state.cache.block_scores
    for row in range(len(memo)):
        # No block has this weight.
        memo[row, 0] = -1.0
    refresh_growth(state, model, ALL_CLUSTERS, ALL_CLUSTERS)


@kernel
def set_density_priors(state: State, model: Model, inside: BlockPrior, between: BlockPrior) -> None:
    """`state.now.log_g` is the caller's to renew."""
    try_density_priors(state, inside, between)
    renew_scores(state, model)
