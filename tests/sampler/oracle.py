"""The posterior of a tiny network by enumeration, from dense matrices and SciPy alone."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
from scipy import special, stats

from sampler.model.edge_models import FULL_SHARE

STEP = 0.04
POINTS = np.arange(-50, 50, STEP)
"""Where densities are tabulated, as logits (Bernoulli), logs (Poisson) or inverse hyperbolic sines (normal)."""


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


@cache
def _student_curves(freedom, centre, scale):
    mean, density = stats.t(freedom, centre, scale), np.sinh(POINTS)
    return mean.pdf(density) * np.cosh(POINTS), mean.cdf(density), mean.sf(density)


def log_values(values):
    """Their joint density is a multivariate t, which owes nothing to the formula in sums."""
    count = len(values)
    return stats.multivariate_t(np.zeros(count), np.eye(count) + 1, 2).logpdf(values) if count else 0.0


def prior_from(family, shape, mean):
    """The two parameters of a learned prior. A Beta's mean is given as odds."""
    if family == "poisson":
        return shape * np.ones_like(mean), shape / mean
    return shape * np.maximum(1, mean), shape * np.maximum(1, 1 / mean)


class Oracle:
    """Learned priors are held at `numbers`: the logs of s and m inside, of s and m between, and of c.
    Graded weights take their log s and μ, inside and between, from four more.

    Under degree correction, `filled` gives the counts of the listed unknown pairs.
    """

    def __init__(self, edges, variant, numbers=None, inside_prior=None, filled=None):
        self.directed, self.node_count, self.edge_model = edges.directed, edges.node_count, variant.family
        if variant.family in ("lognormal", "graded"):
            variant = replace(variant, family="poisson" if variant.degree_corrected else "bernoulli")
        self.variant, self.arcs = variant, np.zeros((edges.node_count,) * 2)
        self.arcs[edges.sources, edges.targets] = edges.weights
        if not variant.self_loops:
            np.fill_diagonal(self.arcs, 0)
        self._note_unknown(edges.unknown)
        self._take_classes()
        self._take_values()
        self.prior = variant.edge_prior or (1, 1)
        _, ((weight,),), ((pairs,),) = self.counts([0] * self.node_count, 1)
        if variant.degree_corrected and not variant.edge_prior and weight:
            self.prior = 1, pairs / weight
        self.log_filled = 0.0
        if filled is not None:
            self._fill(filled)
        self.inside_prior, self.concentration, self.log_numbers = inside_prior or self.prior, 1.0, 0.0
        self.log_rho = math.log((weight + 1) / (pairs + 1 - (weight if variant.family == "bernoulli" else 0)))
        if variant.priors == "learned" and numbers is not None and variant.family != "normal":
            values = np.exp(numbers)
            self.inside_prior, self.prior = (prior_from(variant.family, *side) for side in (values[:2], values[2:4]))
            self.concentration = values[4]
            self.log_numbers = -sum((numbers[mean] - self.log_rho) ** 2 / 8 for mean in (1, 3))
        if self.classes.max() > 0:
            self.class_numbers = {True: tuple(numbers[5:7]), False: tuple(numbers[7:9])}
            self.log_numbers -= (numbers[6] ** 2 + numbers[8] ** 2) / 2

    def _note_unknown(self, unknown):
        """`exposure` is each pair's share of p. If undirected, only the upper triangle has any."""
        count, corrected = self.node_count, self.variant.degree_corrected
        self.exposure = np.ones((count, count)) if self.directed else np.triu(np.ones((count, count)))
        np.fill_diagonal(self.exposure, (1 if self.directed else 0.5) if corrected else self.variant.self_loops)
        silent, self.gaps = np.isin(range(count), unknown.rows), np.zeros((count, count), bool)
        self.gaps[unknown.sources, unknown.targets] = True
        if corrected and not self.directed:
            self.gaps, silent = self.gaps | np.triu(np.outer(silent, silent), 1), np.zeros(count, bool)
        self.exposure[self.gaps | np.outer(silent, silent | self.directed)] = 0
        self.senders = ~silent

    def _take_classes(self):
        """-1 where a pair has none. Where most pairs have a weight, the lighter half are no ties."""
        self.classes, pairs = np.full(self.arcs.shape, -1), (self.exposure > 0) & ~np.eye(self.node_count, dtype=bool)
        is_tie, listed = self.arcs != 0, self.arcs[pairs & (self.arcs != 0)]
        if self.edge_model != "graded" or not is_tie.any():
            return
        if len(set(listed)) > 1 and len(listed) >= FULL_SHARE * pairs.sum():
            above = self.arcs[pairs][stats.rankdata(self.arcs[pairs]) - 0.5 > pairs.sum() / 2]
            is_tie = (pairs | is_tie) & (self.arcs >= above.min())
        weights = self.arcs[is_tie]
        keys = list(zip((4 * (stats.rankdata(weights) - 0.5)) // len(weights), np.sign(weights), strict=True))
        self.classes[is_tie], self.arcs = [sorted(set(keys)).index(key) for key in keys], 1.0 * is_tie

    def log_classes(self, labels, row, column):
        """As the chance of drawing the block's classes one by one from Pólya's urn."""
        every = self.classes[self.classes >= 0]
        ranks, (shape, tilt) = stats.zscore(stats.rankdata(every)), self.class_numbers[row == column]
        urn = np.bincount(every, np.exp(tilt * ranks))
        urn *= len(urn) * math.exp(shape) / urn.sum()
        chosen, total = np.outer(np.equal(labels, row), np.equal(labels, column)), 0.0
        for drawn in self.classes[(chosen if self.directed else chosen | chosen.T) & (self.classes >= 0)]:
            total += math.log(urn[drawn] / urn.sum())
            urn[drawn] += 1
        return total

    def _take_values(self):
        """NaN where a pair has none."""
        self.values = np.full(self.arcs.shape, np.nan)
        if self.edge_model in ("normal", "lognormal"):
            has = self.exposure > 0 if self.edge_model == "normal" else self.arcs != 0
            raw = self.arcs[has] if self.edge_model == "normal" else np.log(self.arcs[has])
            if len(set(raw)) > 1:
                self.values[has] = np.round((raw - raw.mean()) / raw.std() * 4096) / 4096
                if self.edge_model == "normal":
                    self.values[has & (self.arcs == 0)] = -raw.mean() / raw.std()
        if self.edge_model != "poisson":
            self.arcs = (self.arcs != 0).astype(float)

    def _degrees(self):
        outward, inward = self.arcs.sum(axis=1), self.arcs.sum(axis=0)
        return (outward, inward) if self.directed else (outward + inward,)

    def _fill(self, counts):
        before = special.gammaln(1 + np.array(self._degrees())).sum()
        self.arcs[self.gaps], self.exposure[self.gaps] = counts, 1
        self.log_filled = special.gammaln(1 + np.array(self._degrees())).sum() - before
        self.log_filled -= special.gammaln(1 + np.array(counts)).sum()

    def values_in(self, labels, row, column):
        chosen = np.outer(np.equal(labels, row), np.equal(labels, column))
        values = self.values[chosen if self.directed else chosen | chosen.T]
        return values[~np.isnan(values)]

    def prior_of(self, row, column):
        return self.inside_prior if row == column else self.prior

    def counts(self, labels, count):
        """Each cluster's size, and each block's weight and number of pairs."""
        members = np.eye(count)[list(labels)]
        weights, pairs = (members.T @ table @ members for table in (self.arcs, self.exposure))
        if not self.directed:
            weights, pairs = (table + table.T - np.diag(table.diagonal()) for table in (weights, pairs))
        return members.sum(axis=0), weights, pairs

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
        total, labels = 0.0, np.array(labels)
        for degrees, nodes in zip(self._degrees(), (self.senders, np.ones(len(labels), bool)), strict=False):
            total += sum(math.lgamma(c + degree) - math.lgamma(c) - math.lgamma(1 + degree) for degree in degrees)
            for size, degree in zip(np.bincount(labels, nodes), np.bincount(labels, degrees), strict=True):
                if size:
                    total += degree * math.log(size) + math.lgamma(size * c) - math.lgamma(size * c + degree)
        return total

    def log_likelihood(self, labels, count):
        blocks = self.blocks(labels, count).items()
        total = self.log_filled + self.log_degrees(labels, self.concentration)
        if not np.isnan(self.values).all():
            total += sum(log_values(self.values_in(labels, *place)) for place, _ in blocks)
        if self.classes.max() > 0:
            total += sum(self.log_classes(labels, *place) for place, _ in blocks)
        if self.edge_model != "normal":
            total += sum(self.log_integral(*block) - self.log_integral(*self.prior_of(*at)) for at, block in blocks)
        return total

    def student(self, labels, row, column):
        """The degrees of freedom, centre and scale of a block's mean."""
        values = self.values_in(labels, row, column)
        # The prior is worth one more value, of 0.
        count, centre = len(values), np.append(values, 0).mean()
        return (
            count + 2,
            centre,
            math.sqrt((2 + ((np.append(values, 0) - centre) ** 2).sum()) / (count + 2) / (count + 1)),
        )

    def log_sbm(self, labels, count):
        """The mass of one labelling."""
        return self.log_prior(labels, count) + self.log_likelihood(labels, count)

    def g(self, labels, count):
        """At `POINTS`: the joint density of the constraint holding and of the smallest high density."""
        none_below, one_here = np.ones(len(POINTS)), np.zeros(len(POINTS))
        for (row, column), parameters in self.blocks(labels, count).items():
            if self.edge_model == "normal":
                density, below, above = _student_curves(*self.student(labels, row, column))
            else:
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
