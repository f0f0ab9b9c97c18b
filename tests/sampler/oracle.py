"""The posterior of a tiny network by enumeration, from dense matrices and SciPy alone."""

import math
from functools import cache

import numpy as np
from scipy import special

STEP = 0.04
POINTS = np.arange(-50, 50, STEP)
"""Where densities are tabulated, as logits (Bernoulli) or logs (Poisson)."""


def partitions(node_count):
    """Every partition, with its clusters numbered in order of first appearance."""
    found = [()]
    for _ in range(node_count):
        found = [(*labels, label) for labels in found for label in range(max(labels, default=-1) + 2)]
    return found


@cache
def _curves(poisson, a, b):
    """A block's posterior density, cdf and survival function at `POINTS`."""
    if poisson:
        x = b * np.exp(POINTS)
        return np.exp(a * np.log(x) - x - math.lgamma(a)), special.gammainc(a, x), special.gammaincc(a, x)
    x, rest = special.expit(POINTS), special.expit(-POINTS)
    return x**a * rest**b / special.beta(a, b), special.betainc(a, b, x), special.betainc(b, a, rest)


def prior_from(family, shape, mean):
    """The two parameters of a learned prior. A Beta's mean is given as odds."""
    if family == "poisson":
        return shape * np.ones_like(mean), shape / mean
    return shape * np.maximum(1, mean), shape * np.maximum(1, 1 / mean)


class Oracle:
    """Learned priors are held at `numbers`: the logs of s and m inside, of s and m between, and of c."""

    def __init__(self, edges, variant, numbers=None, inside_prior=None):
        self.variant, self.directed, self.node_count = variant, edges.directed, edges.node_count
        self.arcs = np.zeros((edges.node_count,) * 2)
        self.arcs[edges.sources, edges.targets] = edges.weights
        if not variant.self_loops:
            np.fill_diagonal(self.arcs, 0)
        self.prior = variant.edge_prior or (1, 1)
        if variant.degree_corrected and not variant.edge_prior and self.arcs.any():
            self.prior = 1, self.arcs.size / (1 if self.directed else 2) / self.arcs.sum()
        self.inside_prior, self.concentration, self.log_numbers = inside_prior or self.prior, 1.0, 0.0
        _, ((weight,),), ((pairs,),) = self.counts([0] * self.node_count, 1)
        self.log_rho = math.log((weight + 1) / (pairs + 1 - (weight if variant.family == "bernoulli" else 0)))
        if variant.priors == "learned" and numbers is not None:
            values = np.exp(numbers)
            self.inside_prior, self.prior = (prior_from(variant.family, *side) for side in (values[:2], values[2:4]))
            self.concentration = values[4]
            self.log_numbers = -sum((numbers[mean] - self.log_rho) ** 2 / 8 for mean in (1, 3))

    def prior_of(self, row, column):
        return self.inside_prior if row == column else self.prior

    def counts(self, labels, count):
        """Each cluster's size, and each block's weight and number of pairs."""
        members = np.eye(count)[list(labels)]
        sizes, weights = members.sum(axis=0), members.T @ self.arcs @ members
        if not self.directed:
            weights = weights + weights.T - np.diag(weights.diagonal())
        pairs, ways = np.outer(sizes, sizes), 1 if self.directed else 2
        if self.variant.degree_corrected:
            np.fill_diagonal(pairs, sizes**2 / ways)
        else:
            np.fill_diagonal(pairs, sizes * (sizes - 1) / ways + sizes * self.variant.self_loops)
        return sizes, weights, pairs

    def blocks(self, labels, count):
        """The two parameters of each block's posterior, by (row, column)."""
        _, y, p = self.counts(labels, count)
        seen = np.stack([y, p if self.variant.family == "poisson" else p - y], axis=-1)
        return {(k, m): seen[k, m] + self.prior_of(k, m) for k, m in np.ndindex(y.shape) if self.directed or k <= m}

    def log_prior(self, labels, count):
        alpha, sizes = self.variant.alpha, np.bincount(labels)
        total = -count * math.log(2) if self.variant.priors == "learned" else -math.lgamma(count + 1)
        total += self.log_numbers + math.lgamma(count * alpha)
        total -= math.lgamma(self.node_count + count * alpha)
        return total + sum(math.lgamma(size + alpha) - math.lgamma(alpha) for size in sizes)

    def log_integral(self, a, b):
        return special.gammaln(a) - a * np.log(b) if self.variant.family == "poisson" else special.betaln(a, b)

    def log_degrees(self, labels, c):
        """The propensities' part, with each node's term less what it is at c = 1."""
        if not self.variant.degree_corrected:
            return 0.0
        total, outward, inward = 0.0, self.arcs.sum(axis=1), self.arcs.sum(axis=0)
        for degrees in (outward, inward) if self.directed else (outward + inward,):
            total += sum(math.lgamma(c + degree) - math.lgamma(c) - math.lgamma(1 + degree) for degree in degrees)
            for size, degree in zip(np.bincount(labels), np.bincount(labels, degrees), strict=True):
                if size:
                    total += degree * math.log(size) + math.lgamma(size * c) - math.lgamma(size * c + degree)
        return total

    def log_likelihood(self, labels, count):
        blocks = self.blocks(labels, count).items()
        total = sum(self.log_integral(*block) - self.log_integral(*self.prior_of(*place)) for place, block in blocks)
        return total + self.log_degrees(labels, self.concentration)

    def log_sbm(self, labels, count):
        """The mass of one labelling."""
        return self.log_prior(labels, count) + self.log_likelihood(labels, count)

    def g(self, labels, count):
        """At `POINTS`: the joint density of the constraint holding and of the smallest high density."""
        none_below, one_here = np.ones(len(POINTS)), np.zeros(len(POINTS))
        for (row, column), parameters in self.blocks(labels, count).items():
            density, below, above = _curves(self.variant.family == "poisson", *parameters)
            if (row == column) == (self.variant.constraint == "scf"):
                none_below, one_here = none_below * above, one_here * above + none_below * density
            else:
                none_below, one_here = none_below * below, one_here * below
        return one_here

    def log_constraint(self, labels, count):
        if self.variant.constraint == "sbm" or count == 1:
            return 0.0
        return math.log(self.g(labels, count).sum() * STEP)

    def log_mass(self, labels, count):
        return self.log_sbm(labels, count) + self.log_constraint(labels, count)

    def posterior(self, states):
        """The share of each (partition, K) among those given."""
        logs = [self.log_mass(labels, count) + math.log(math.perm(count, max(labels) + 1)) for labels, count in states]
        return dict(zip(states, special.softmax(logs), strict=True))
