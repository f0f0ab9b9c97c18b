"""Random networks with known groups: the planted partition model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.options import Options, option

MAX_EDGES = 5_000_000


@dataclass(frozen=True)
class Planted(Options):
    """Groups of equal size, with each pair of nodes joined independently."""

    nodes: int = option("whole", 300, "Nodes", "How many nodes the network has.", bounds=(2, 100_000))
    groups: int = option("whole", 4, "Groups", "How many equal groups are planted.", bounds=(1, 1_000))
    inside: float = option(
        "number", 8.0, "Ties inside", "A node's mean number of ties within its group.", bounds=(0, 1_000)
    )
    outside: float = option(
        "number", 2.0, "Ties outside", "A node's mean number of ties to other groups.", bounds=(0, 1_000)
    )
    seed: int = option("whole", 1, "Network seed", "The same seed draws the same network.", bounds=(0, 2**63 - 1))


def planted_network(planted: Planted) -> Network:
    """Draw a network in time proportional to its edges. The order of its nodes hides the groups."""
    count = planted.nodes
    if planted.groups > count:
        raise InputError(f"{count:,} nodes cannot fill {planted.groups:,} groups")
    if (expected := count * (planted.inside + planted.outside) / 2) > MAX_EDGES:
        raise InputError(f"that makes about {expected:,.0f} edges, and the limit is {MAX_EDGES:,}")
    rng = np.random.default_rng(planted.seed)
    nodes = np.arange(count)
    group = nodes * planted.groups // count
    group_end = np.searchsorted(group, group, side="right")
    inside = _draw_pairs(nodes + 1, group_end, planted.inside, "inside", rng)
    outside = _draw_pairs(group_end, np.full(count, count), planted.outside, "outside", rng)

    shuffled = rng.permutation(count)
    ends = shuffled[np.concatenate([inside, outside], axis=1)]
    sources, targets = np.divmod(np.sort(ends.min(axis=0) * count + ends.max(axis=0)), count)
    return Network(
        name="planted",
        labels=tuple(str(node + 1) for node in range(count)),
        sources=sources.astype(np.int32),
        targets=targets.astype(np.int32),
        weights=np.ones(len(sources)),
        directed=False,
        groupings={"planted group": tuple(map(str, (group[np.argsort(shuffled)] + 1).tolist()))},
    )


def _draw_pairs(
    first: NDArray[np.int64], stop: NDArray[np.int64], degree: float, name: str, rng: np.random.Generator
) -> NDArray[np.int64]:
    """Join each node i to partners in range(first[i], stop[i]), all with the chance that gives `degree`."""
    offsets = np.concatenate([[0], np.cumsum(stop - first)])
    pair_count = int(offsets[-1])
    most = 2 * pair_count / len(first)
    if degree > most:
        raise InputError(f"{name} can be at most {most:g} with these nodes and groups, not {degree:g}")
    edge_count = rng.binomial(pair_count, degree / most) if degree else 0
    chosen = np.sort(rng.choice(pair_count, edge_count, replace=False, shuffle=False))
    sources = np.searchsorted(offsets, chosen, side="right") - 1
    return np.array([sources, first[sources] + chosen - offsets[sources]])
