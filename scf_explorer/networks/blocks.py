"""Networks drawn from a block model: groups of given sizes, and a chance of a tie for each pair of groups."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats
from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.options import Option, Options, option

MAX_NODES, MAX_EDGES = 10_000, 2_000_000
GROUPING = "group"
SIZE = Option("whole", 1, "Size", "A group's number of nodes.", bounds=(1, MAX_NODES), name="each size")
DENSITY = Option("number", 0.0, "Density", "The chance that a pair is tied.", bounds=(0, 1), name="each density")


def _listed(given: Any, problem: str) -> list[Any]:
    if not isinstance(given, str | bytes | Mapping | Set):
        try:
            # A data frame would give its columns' names, and a NumPy matrix more matrices.
            return list(np.asarray(given) if hasattr(given, "shape") else given)
        except TypeError:
            pass
    raise InputError(f"{problem}, not {repr(given)[:60]}")


def _plain(number: Any) -> Any:
    return number.item() if isinstance(number, np.generic) else number


def _checked_sizes(given: Any) -> tuple[int, ...]:
    sizes = tuple(SIZE.checked(_plain(size)) for size in _listed(given, "sizes must be a list of whole numbers"))
    if not 2 <= sum(sizes) <= MAX_NODES:
        raise InputError(f"the sizes must add up to between 2 and {MAX_NODES:,} nodes, not {sum(sizes):,}")
    return sizes


def _checked_densities(given: Any, groups: int) -> tuple[tuple[float, ...], ...]:
    shape = f"densities must have a row and a column for each of the sizes, so {groups} × {groups}"
    rows = [_listed(row, shape) for row in _listed(given, shape)]
    if len(rows) != groups or any(len(row) != groups for row in rows):
        raise InputError(shape)
    table = tuple(tuple(DENSITY.checked(_plain(density)) for density in row) for row in rows)
    for row, column in np.argwhere(~np.isclose(table, np.transpose(table), rtol=1e-9, atol=0)):
        one, other = table[row][column], table[column][row]
        raise InputError(f"ties have no direction, so densities must be symmetric, but {one!r} faces {other!r}")
    return table


@dataclass(frozen=True)
class Blocks(Options):
    """Each pair of nodes is tied independently, by the density for its two groups."""

    sizes: tuple[int, ...] = (20, 20, 20)
    densities: tuple[tuple[float, ...], ...] = ((0.5, 0.03, 0.03), (0.03, 0.5, 0.03), (0.03, 0.03, 0.5))
    fade: float = option(
        "number", 0.0, "Fade", "How far the densities are moved towards their mean, where no structure is left.",
        bounds=(0, 1),
    )  # fmt: skip
    seed: int = option("whole", 1, "Network seed", "The same seed draws the same network.", bounds=(0, 2**63 - 1))

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "sizes", _checked_sizes(self.sizes))
        object.__setattr__(self, "densities", _checked_densities(self.densities, len(self.sizes)))
        if self.expected_edges > MAX_EDGES:
            raise InputError(f"that makes about {self.expected_edges:,.0f} edges, and the limit is {MAX_EDGES:,}")

    @property
    def groups(self) -> NDArray[np.int64]:
        """Of the nodes, which come group by group."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @property
    def pairs(self) -> Floats:
        """Ordered pairs of different nodes, in each block."""
        return np.asarray(np.outer(self.sizes, self.sizes) - np.diag(self.sizes), float)

    @property
    def expected_edges(self) -> float:
        """Fading leaves this as it is."""
        return float((self.pairs * self.densities).sum() / 2)

    @property
    def faded(self) -> Floats:
        """The densities that the network is drawn from."""
        mean = 2 * self.expected_edges / self.pairs.sum()
        return np.asarray((1 - self.fade) * np.array(self.densities) + self.fade * mean)

    @property
    def unfaded(self) -> "Blocks":
        return replace(self, fade=0.0)


def with_sizes(blocks: Blocks, sizes: tuple[int, ...]) -> Blocks:
    """A new group is like the last one, and is tied to the others as the first two are."""
    old, kept = blocks.densities, len(blocks.sizes)
    inside, between = old[-1][-1], old[0][1] if kept > 1 else 0.0

    def density(row: int, column: int) -> float:
        return old[row][column] if max(row, column) < kept else inside if row == column else between

    groups = range(len(sizes))
    return replace(blocks, sizes=sizes, densities=tuple(tuple(density(row, to) for to in groups) for row in groups))


def drawn_ties(blocks: Blocks) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Each pair has a random number of its own, so a small change of density changes only a few ties."""
    rng, groups, densities = np.random.default_rng(blocks.seed), blocks.groups, blocks.faded
    partners = []
    for node, group in enumerate(groups):
        chances = densities[group, groups[node + 1 :]]
        partners.append(node + 1 + np.flatnonzero(rng.random(len(chances)) < chances))
    sources = np.repeat(np.arange(len(groups)), list(map(len, partners)))
    return sources.astype(np.int32), np.concatenate(partners).astype(np.int32)


def group_names(groups: Iterable[int]) -> tuple[str, ...]:
    """Letters, since clusters have numbers."""
    return tuple(ascii_uppercase[group] for group in groups)


def blocks_network(blocks: Blocks) -> Network:
    """For the page, which has fewer groups than there are letters."""
    sources, targets = drawn_ties(blocks)
    labels = tuple(map(str, range(sum(blocks.sizes))))
    groupings = {GROUPING: group_names(blocks.groups)}
    return Network("blocks", labels, sources, targets, np.ones(len(sources)), False, groupings, keeps_paper_model=True)
