"""Networks whose communities are known, as (matrix, each node's group), for the tests and benchmarks of defaults."""

import networkx as nx
import numpy as np

APART = -1


def _symmetric(upper):
    upper = np.triu(upper, 1).astype(float)
    return upper + upper.T


def blocks(rng, sizes, densities):
    groups = np.repeat(np.arange(len(sizes)), sizes)
    return _symmetric(rng.random((len(groups),) * 2) < np.array(densities)[groups][:, groups]), groups


def planted(rng, count=4, size=25, inside=0.4, between=0.04):
    return blocks(rng, [size] * count, between + (inside - between) * np.eye(count))


def weighted(draw):
    def network(rng):
        ties, groups = planted(rng)
        return _symmetric(ties * draw(rng, ties.shape)), groups

    return network


def heavy_tailed(rng, shape):
    return np.exp(rng.standard_t(2, shape).clip(-50, 50))


def one_negative(rng):
    ties, groups = weighted(lambda rng, shape: rng.integers(1, 6, shape))(rng)
    one, other = np.argwhere(ties)[0]
    ties[one, other] = ties[other, one] = -1
    return ties, groups


def multigraph(rng):
    ties, groups = weighted(lambda rng, shape: rng.geometric(0.3, shape))(rng)
    return nx.from_numpy_array(
        ties.astype(int), parallel_edges=True, create_using=nx.MultiGraph, edge_attr=None
    ), groups


def full_groups(rng):
    groups = np.repeat(np.arange(6), 20)
    return _symmetric(2.0 * (groups[:, None] == groups) + rng.standard_t(2, (120, 120))), groups


def cliques(size):
    groups = np.repeat(np.arange(20), size)
    return lambda rng: (_symmetric(groups[:, None] == groups), groups)


def ring(rng):
    return nx.to_numpy_array(nx.ring_of_cliques(30, 5)), np.repeat(np.arange(30), 5)


def with_leaves(rng):
    core, groups = planted(rng, size=12, inside=0.7, between=0.03)
    ties = np.pad(core, (0, 5 * len(core)))
    ties[np.repeat(np.arange(len(core)), 5), np.arange(len(core), len(ties))] = 1
    return _symmetric(ties), np.append(groups, np.repeat(groups, 5))


def with_isolates_and_triangles(rng):
    core, groups = planted(rng)
    ties, triangles = np.pad(core, (0, 45)), np.repeat(np.arange(4, 9), 3)
    ties[100:115, 100:115] = triangles[:, None] == triangles
    return _symmetric(ties), np.concatenate([groups, triangles, np.full(30, APART)])


def correlations(items, factors, loadings=(0.4, 0.9), cases=500):
    def network(rng):
        groups, loaded = np.arange(items) * factors // items, rng.uniform(*loadings, (items, 1))
        scores = loaded * rng.normal(size=(factors, cases))[groups]
        return np.corrcoef(scores + np.sqrt(1 - loaded**2) * rng.normal(size=(items, cases))), groups

    return network


def random_graph(nodes, degree, has_hubs=False, has_weights=False):
    def network(rng):
        pulls = rng.pareto(2, nodes) + 1 if has_hubs else np.ones(nodes)
        ties = rng.random((nodes, nodes)) < np.outer(pulls, pulls) * degree / nodes / pulls.mean() ** 2
        return _symmetric(ties * (rng.lognormal(size=ties.shape) if has_weights else 1))

    return network


def _by_strength(rng, nodes):
    return _symmetric(np.outer(*[rng.lognormal(size=nodes)] * 2) * rng.lognormal(0, 0.3, (nodes, nodes)))


GROUPS = {
    "no weights": planted,
    "whole weights, 400 to 999": weighted(lambda rng, shape: rng.integers(400, 1000, shape)),
    "whole weights, 1 to 5": weighted(lambda rng, shape: rng.integers(1, 6, shape)),
    "every weight 5": weighted(lambda rng, shape: 5),
    "nine weights in ten are 1": weighted(lambda rng, shape: 1 + (rng.random(shape) < 0.1)),
    "heavy-tailed logs": weighted(heavy_tailed),
    "random signs": weighted(lambda rng, shape: rng.normal(size=shape)),
    "one negative weight": one_negative,
    "a multigraph": multigraph,
    "full, with Student's t noise": full_groups,
    "20 separate triangles": cliques(3),
    "20 separate cliques of 4": cliques(4),
    "a ring of 30 cliques": ring,
    "five leaves on every node": with_leaves,
    "beside isolates and triangles": with_isolates_and_triangles,
    "correlations, 150 items of 6 factors": correlations(150, 6),
}
NO_GROUPS = {
    "random, 30 nodes": random_graph(30, 4),
    "random, 30 nodes, hubs and weights": random_graph(30, 4, True, True),
    "random, 100 nodes, sparse": random_graph(100, 2),
    "random, 100 nodes, weights": random_graph(100, 8, False, True),
    "random, 300 nodes, hubs": random_graph(300, 4, True),
    "random, 1,000 nodes": random_graph(1000, 5),
    "random, 1,000 nodes, hubs and weights": random_graph(1000, 6, True, True),
    "full, heavy tails": lambda rng: _symmetric(heavy_tailed(rng, (100, 100))),
    "full, ratings of 1 to 5": lambda rng: _symmetric(rng.integers(1, 6, (100, 100))),
    "sparse, weights by each node's strength": lambda rng: _by_strength(rng, 80) * random_graph(80, 20)(rng),
    "full, weights by each node's strength": lambda rng: _by_strength(rng, 45),
    "correlations of one factor": lambda rng: correlations(30, 1, (0.3, 0.9))(rng)[0],
    "complete": lambda rng: nx.complete_graph(30),
    "a star": lambda rng: nx.star_graph(30),
}
ROLES = {
    "two opposite sides": lambda rng: planted(rng, 2, 25, 0.0, 0.3),
    "three opposite sides": lambda rng: planted(rng, 3, 25, 0.03, 0.3),
    "a small core and its periphery": lambda rng: blocks(rng, [10, 40], [[0.8, 0.3], [0.3, 0.02]]),
    "a large core and its periphery": lambda rng: blocks(rng, [30, 120], [[0.5, 0.1], [0.1, 0.02]]),
}
