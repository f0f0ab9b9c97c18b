"""The density of each block of a partition: as the posterior has it, and as it was observed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from sampler.arrays import Floats, Labels
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.family import family_of
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.posterior.density_draws import Places, draw_blocks, draw_densities, draw_thresholds
from sampler.posterior.number_draws import draw_numbers
from sampler.state.blocks import Block, blocks_where
from sampler.state.state import FEW_CLUSTERS

CREDIBLE_MASS = 0.95
_FEWEST_DRAWS = 200
_DRAW_BUDGET, _DRAWS_AT_ONCE = 400_000, 2_000_000
_FALSE_ALARMS = 0.05


class Intervals(NamedTuple):
    """The posterior mean and the ends of the central credible interval."""

    mean: Floats
    low: Floats
    high: Floats


class BlockDensities(NamedTuple):
    """A row for each distinct block. With many clusters, a few thousand of them stand for millions."""

    row_of: Labels
    """K × K, for the clusters that have nodes."""
    intervals: Intervals
    observed: Floats
    """Weight over pairs, or NaN if there are no pairs."""
    imposed: NDArray[np.bool_]
    """The ties break the constraint by more than chance explains, so the mean is not theirs."""


def distinct_blocks(partition: Partition, count: int) -> tuple[Labels, Places]:
    """A number for each block of the first clusters, shared by equal ones between clusters; and a place of each."""
    weights = partition.state.weights[:count, :count]
    kinds = np.unique_inverse(partition.state.sizes[:count]).inverse_indices.astype(np.int32)
    keys = np.minimum.outer(kinds, kinds) * (kinds.max() + 1) + np.maximum.outer(kinds, kinds)
    tied = np.nonzero(weights)
    keys[tied] = keys.max() + 1 + np.unique_inverse(weights[tied] + 1j * keys[tied]).inverse_indices
    np.fill_diagonal(keys, keys.max() + 1 + np.arange(count))
    places = np.full(keys.max() + 1, -1)
    places[keys.ravel()] = np.arange(keys.size)
    return (np.cumsum(places >= 0, dtype=np.int32) - 1)[keys], np.divmod(places[places >= 0], count)


def _draws_of_few(partitions: Sequence[Partition], at: Places, rng: Generator) -> Iterator[Floats]:
    count = min(max(_DRAW_BUDGET // partitions[0].cluster_count ** 2, _FEWEST_DRAWS), 8000) // len(partitions)
    yield np.concatenate([draw_densities(partition, count, rng)[:, at[0], at[1]] for partition in partitions])


def _draws_of_many(partitions: Sequence[Partition], at: Places, rng: Generator) -> Iterator[Floats]:
    """Draws by blocks, for some of the blocks at a time."""
    total = min(max(_DRAWS_AT_ONCE // max(len(at[0]), partitions[0].cluster_count), _FEWEST_DRAWS), 2000)
    count, step = total // len(partitions), _DRAWS_AT_ONCE // total
    given = [(partition, draw_thresholds(partition, count, rng)) for partition in partitions]
    for start in range(0, len(at[0]), step):
        some = (at[0][start : start + step], at[1][start : start + step])
        yield np.concatenate([draw_blocks(partition, some, count, held, rng) for partition, held in given])


def _summarised(draws: Floats) -> Floats:
    ends = np.quantile(draws, [(1 - CREDIBLE_MASS) / 2, (1 + CREDIBLE_MASS) / 2], axis=0)
    return np.vstack([draws.mean(axis=0), ends])


def _imposed(model: Model, blocks: Any, observed: Floats, means: Floats, count: int) -> NDArray[np.bool_]:
    """The observed density is on the wrong side of some mean, and its own mean is far out in the ties' likelihood."""
    if not is_constrained(model) or count == 1:
        return np.zeros(len(means), bool)
    family, is_high = family_of(model), blocks.inside == lies_above(model, inside=True)
    wrong = np.where(is_high, observed < means[~is_high].max(), observed > means[is_high].min())
    # A weak prior lets the ties speak for themselves: a learned one may have bent to the constraint.
    alone = family.densities(family.block_prior(0.5, 0.5), Block(*(field[wrong] for field in blocks)))
    chances = np.where(is_high[wrong], alone.tail(means[wrong], True), alone.tail(means[wrong], False))
    wrong[wrong] = chances < _FALSE_ALARMS / (count**2 if model.graph.directed else count * (count + 1) / 2)
    return np.asarray(wrong)


def block_densities(model: Model, labels: Labels) -> BlockDensities:
    count, rng = int(labels.max()) + 1, np.random.default_rng(0)
    if model.prior.learned:
        # More clusters make each partition dearer, and leave the numbers less in doubt.
        drawn = draw_numbers(model, labels, min(max(600 // count, 2), 32), rng)
        partitions = [Partition(model, labels, numbers=numbers) for numbers in drawn]
    else:
        partitions = [Partition(model, labels)]
    if partitions[0].cluster_count > FEW_CLUSTERS:
        draws, (row_of, at) = _draws_of_many, distinct_blocks(partitions[0], count)
    else:
        draws, at = _draws_of_few, np.divmod(np.arange(count**2), count)
        row_of = np.arange(count**2, dtype=np.int32).reshape(count, count)
    intervals = Intervals(*np.hstack([_summarised(some) for some in draws(partitions, at, rng)]))
    blocks = blocks_where(partitions[0].state, at)
    observed = np.divide(blocks.weight, blocks.pairs, out=np.full(len(at[0]), np.nan), where=blocks.pairs > 0)
    return BlockDensities(row_of, intervals, observed, _imposed(model, blocks, observed, intervals.mean, count))
