"""Networks with known groups, drawn afresh from a seed."""

from dataclasses import replace

import numpy as np

from scf_explorer.networks.network import Network
from scf_explorer.networks.planted import Planted, planted_network

_PAIRING_ROUNDS = 30


def _network(name, groups, pairs):
    sources, targets = np.unique(np.sort(pairs, axis=1), axis=0).T.astype(np.int32)
    labels, known = tuple(map(str, range(len(groups)))), {"group": tuple(map(str, groups))}
    return Network(name, labels, sources, targets, np.ones(len(sources)), False, groupings=known)


def roles(groups, size, inside, between, seed):
    """Groups of one size, with these densities."""
    return planted_network(Planted(groups * size, groups, inside * (size - 1), between * size * (groups - 1), seed))


def ring_of_cliques(cliques, size, seed):
    groups, order = np.arange(cliques * size) // size, np.random.default_rng(seed).permutation(cliques * size)
    firsts = np.arange(cliques) * size
    inside = np.argwhere(np.triu(groups[:, None] == groups, 1))
    pairs = np.vstack([inside, np.column_stack([firsts, np.roll(firsts, 1) + 1])])
    return _network("ring", groups[np.argsort(order)], order[pairs])


def _power_law(low, high, exponent, count, rng):
    values = np.arange(low, high + 1)
    return rng.choice(values, count, p=values**exponent / (values**exponent).sum())


def _paired(stubs, groups, inside, rng):
    """Pair the stubs at random, inside groups or between them. Pairs that will not do are dealt again."""
    made = np.zeros(0, np.int64)
    for _ in range(_PAIRING_ROUNDS):
        stubs = stubs[np.lexsort((rng.random(len(stubs)), groups[stubs] * inside))]
        pairs = np.sort(stubs[: len(stubs) // 2 * 2].reshape(-1, 2), axis=1)
        keys, (one, two) = pairs @ [len(groups), 1], pairs.T
        is_first = np.isin(np.arange(len(keys)), np.unique(keys, return_index=True)[1])
        good = is_first & (one != two) & ((groups[one] == groups[two]) == inside) & ~np.isin(keys, made)
        made, stubs = np.append(made, keys[good]), np.append(pairs[~good], stubs[pairs.size :])
    return np.column_stack(np.divmod(made, len(groups)))


def equal_groups(groups, size, inside, outside, seed):
    """With these mean degrees, and more groups than the page may plant."""
    rng, count = np.random.default_rng(seed), groups * size
    order, one_group = rng.permutation(count), np.argwhere(np.triu(np.ones((size, size)), 1))
    pairs = (one_group + size * np.arange(groups)[:, None, None]).reshape(-1, 2)
    between = rng.integers(count, size=(count * outside // 2, 2))
    kept = [pairs[rng.random(len(pairs)) < inside / (size - 1)], between[np.ptp(between // size, axis=1) > 0]]
    return _network("planted", np.argsort(order) // size, order[np.vstack(kept)])


def lfr(nodes, mixing, seed):
    """After Lancichinetti, Fortunato and Radicchi: degrees and group sizes from 10 to 50, with exponents −2 and −1."""
    rng = np.random.default_rng(seed)
    degrees, sizes = _power_law(10, 50, -2.0, nodes, rng), _power_law(10, 50, -1.0, nodes // 10, rng)
    sizes = sizes[np.cumsum(sizes) <= nodes]
    np.add.at(sizes, rng.integers(len(sizes), size=nodes - sizes.sum()), 1)
    inside = np.floor(degrees * (1 - mixing) + rng.random(nodes)).astype(int)
    seats, groups = rng.permutation(np.repeat(np.arange(len(sizes)), sizes)), np.full(nodes, -1)
    # The busiest nodes choose first, among the groups that can hold their ties.
    for degree in np.unique(inside)[::-1]:
        members = np.flatnonzero(inside == degree)
        taken = np.argsort(sizes[seats] <= degree, kind="stable")[: len(members)]
        groups[members], seats = seats[taken], rng.permutation(np.delete(seats, taken))
    stubs = {True: inside, False: degrees - inside}
    pairs = [_paired(np.repeat(np.arange(nodes), count), groups, within, rng) for within, count in stubs.items()]
    return _network("lfr", groups, np.vstack(pairs))


def from_blocks(groups, affinities, mean_degree, rng, propensities=1.0):
    """Each pair is tied with a chance in proportion to its groups' affinity and its two nodes' propensities."""
    weights = np.asarray(affinities)[np.ix_(groups, groups)] * np.outer(propensities, propensities)
    chances = weights * mean_degree / weights.mean() / len(groups)
    return _network("blocks", groups, np.argwhere(np.triu(rng.random(chances.shape) < chances, 1)))


def with_counts(nodes, seed):
    """Nearly every pair is tied, so the four communities show only in the counts, whose means are 7 and 4."""
    groups, pairs = np.arange(nodes) % 4, np.transpose(np.triu_indices(nodes, 1))
    counts = np.random.default_rng(seed).poisson(np.where(groups[pairs[:, 0]] == groups[pairs[:, 1]], 7, 4))
    return replace(_network("counts", groups, pairs[counts > 0]), weights=counts[counts > 0].astype(float))


STRUCTURES = {
    "nothing": ("none", [[1]]),
    "nothing, with heavy-tailed degrees": ("none", [[1]]),
    "nothing, with very heavy-tailed degrees": ("none", [[1]]),
    "four communities": ("communities", 1 + 9 * np.eye(4)),
    "four communities, with heavy-tailed degrees": ("communities", 1 + 9 * np.eye(4)),
    "four communities, in dense counts": ("communities", None),
    "two sides, with heavy-tailed degrees": ("roles", [[1, 10], [10, 1]]),
    "two sides": ("roles", [[1, 10], [10, 1]]),
    "two separate two-sided groups": ("both", 1 + 29 * np.kron(np.eye(2), [[0, 1], [1, 0]])),
}
"""The right finding for each, and its affinities."""


def with_structure(name, nodes, seed, mean_degree=10):
    if "counts" in name:
        return with_counts(nodes // 2, seed)
    rng, affinities = np.random.default_rng(seed), STRUCTURES[name][1]
    # Degrees then follow a power law, with an exponent of 2.5 or 3.
    propensities = 1 + rng.pareto(1.5 if "very" in name else 2.0, nodes) if "heavy" in name else 1.0
    return from_blocks(rng.permutation(nodes) % len(affinities), affinities, mean_degree, rng, propensities)
