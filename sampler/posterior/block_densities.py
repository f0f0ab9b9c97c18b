"""The density of each block of a partition: as the posterior has it, and as it was observed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import bdtrik

from sampler.arrays import Floats, Labels
from sampler.model.build import edge_model_of, in_users_units
from sampler.model.constraint import is_constrained, lies_above
from sampler.model.family import family_of, value_means
from sampler.model.model import Model
from sampler.model.unknown_counts import draws_counts
from sampler.partition import Partition
from sampler.posterior.density_draws import Places, draw_blocks, draw_densities, draw_thresholds
from sampler.posterior.given_partition import draw_states
from sampler.state.blocks import Block, blocks_where
from sampler.state.grades import NO_CLASS
from sampler.state.graph import Graph
from sampler.state.marks import COUNT, GAPS
from sampler.state.state import FEW_CLUSTERS
from sampler.state.values import Scale

CREDIBLE_MASS = 0.95
_FEWEST_DRAWS = 200
_DRAW_BUDGET, _DRAWS_AT_ONCE = 400_000, 2_000_000
_FALSE_ALARMS = 0.05
_LOG_LARGEST = 700.0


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
    """Weight over known pairs, or NaN if there are none."""
    imposed: NDArray[np.bool_]
    """The ties break the constraint by more than chance explains, so the mean is not theirs."""
    weights: Intervals | None
    """A tie's typical weight, if modelled: the geometric mean, or for grades the median. NaN where there is no tie."""


def distinct_blocks(partition: Partition, count: int, by_weights: bool = False) -> tuple[Labels, Places]:
    """A number for each block of the first clusters, shared by equal ones between clusters; and a place of each.

    With `by_weights`, no two blocks of graded ties are equal.
    """
    state, graph, weights = partition.state, partition.model.graph, partition.state.weights[:count, :count]
    kinds = np.unique_inverse(state.sizes[:count] + 1j * state.silent[:count]).inverse_indices.astype(np.int32)
    keys = np.minimum.outer(kinds, kinds) * (kinds.max() + 1) + np.maximum.outer(kinds, kinds)
    if graph.directed and graph.marks.silent_count:
        keys = np.add.outer(kinds * (kinds.max() + 1), kinds)
    tied = np.nonzero(weights)
    keys[tied] = keys.max() + 1 + np.unique_inverse(weights[tied] + 1j * keys[tied]).inverse_indices
    if not graph.marks.is_plain or (by_weights and graph.classes.size):
        marks = 0 if graph.marks.is_plain else state.marks[:count, :count, COUNT] + state.marks[:count, :count, GAPS]
        marked = np.nonzero(marks + weights * (by_weights and graph.classes.size))
        rows, columns = marked if graph.directed else np.sort(marked, axis=0)
        keys[marked] = keys.max() + 1 + np.unique_inverse(rows * count + columns).inverse_indices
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


def _typical_weights(blocks: Block, scale: Scale) -> Intervals:
    """The posterior median stands for the mean, which a Student's t of logs does not have."""
    means, shares = value_means(blocks), (0.5, (1 - CREDIBLE_MASS) / 2, (1 + CREDIBLE_MASS) / 2)
    logs = np.array([scale.centre + scale.spread * means.inverse_tail(np.array(share), False) for share in shares])
    return Intervals(*np.where(blocks.values > 0, np.exp(np.minimum(logs, _LOG_LARGEST)), np.nan))


def _median_weights(graph: Graph, labels: Labels, row_of: Labels) -> Intervals:
    """The interval is between two order statistics, as the Bayesian bootstrap gives it for any distribution."""
    sources, targets = np.repeat(labels, np.diff(graph.offsets)), labels[graph.neighbours]
    is_tie = graph.classes.outward != NO_CLASS
    if not graph.directed:
        # A tie has an entry at either end. Both may lie in one row of the table, which counts it once.
        is_twin = row_of[sources, targets] == row_of[targets, sources]
        is_tie &= ~is_twin | (np.repeat(np.arange(graph.node_count), np.diff(graph.offsets)) < graph.neighbours)
    rows, weights = row_of[sources, targets][is_tie], graph.classes.weights[is_tie]
    counts, weights = np.bincount(rows, minlength=row_of.max() + 1), np.append(weights[np.lexsort((weights, rows))], 0)
    first, last = np.cumsum(counts) - counts, np.maximum(counts - 1, 0)
    outer = np.maximum(np.ceil(bdtrik((1 - CREDIBLE_MASS) / 2, np.maximum(last, 1), 0.5)), 0).astype(np.int64)
    middle = weights[first + last // 2] / 2 + weights[first + (last + 1) // 2] / 2
    return Intervals(*np.where(counts > 0, [middle, weights[first + outer], weights[first + last - outer]], np.nan))


def block_densities(model: Model, labels: Labels) -> BlockDensities:
    """Where every pair has a value, a density is their mean, in the unit of the weights."""
    count, rng = int(labels.max()) + 1, np.random.default_rng(0)
    # More clusters make each partition dearer, and leave the numbers less in doubt.
    partitions = draw_states(model, labels, min(max(600 // count, 2), 32), rng)
    seen = Partition(model, labels, numbers=partitions[0].state.numbers) if draws_counts(model) else partitions[0]
    if seen.cluster_count > FEW_CLUSTERS:
        draws, (row_of, at) = _draws_of_many, distinct_blocks(seen, count, by_weights=True)
    else:
        draws, at = _draws_of_few, np.divmod(np.arange(count**2), count)
        row_of = np.arange(count**2, dtype=np.int32).reshape(count, count)
    intervals = Intervals(*np.hstack([_summarised(some) for some in draws(partitions, at, rng)]))
    blocks, scale, has_ties = blocks_where(seen.state, at), model.graph.marks.scale, edge_model_of(model).has_ties
    amounts = blocks.weight if has_ties else blocks.total
    observed = np.divide(amounts, blocks.pairs, out=np.full(len(at[0]), np.nan), where=blocks.pairs > 0)
    imposed = _imposed(model, blocks, observed, intervals.mean, count)
    observed, *ends = (in_users_units(model, each) for each in (observed, *intervals))
    weights = _typical_weights(blocks, scale) if has_ties and scale.spread else None
    if model.graph.classes.size:
        weights = _median_weights(model.graph, labels, row_of)
    return BlockDensities(row_of, Intervals(*ends), observed, imposed, weights)
