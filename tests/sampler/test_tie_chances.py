"""The chances of ties against enumeration, which shares no code and no random draw with them."""

import math
from functools import cache

import numpy as np
import pytest
from scipy import special

from sampler.model.build import build_model
from sampler.model.model import Variant
from sampler.posterior import tie_chances
from sampler.posterior.posterior import Posterior
from sampler.posterior.tie_chances import TieChances
from tests.sampler.helpers import BOUND, CHAINS, chain_at, edges_of
from tests.sampler.learned_oracle import MEAN_EDGES, SHAPE_EDGES
from tests.sampler.oracle import Oracle, partitions, prior_from

NODES = 4
TIES = [(0, 1, 1), (0, 2, 1), (1, 2, 1), (2, 3, 1)]
COUNTS = [(0, 1, 4), (0, 2, 1), (1, 2, 2), (2, 3, 1), (0, 0, 1)]
ARCS = [(0, 1, 3), (1, 0, 1), (0, 2, 1), (3, 2, 2), (3, 3, 1)]
CORRECTED = {"family": "poisson", "degree_corrected": True}
CASES = {
    "sbm": (TIES, False, {"constraint": "sbm"}),
    "scf": (TIES, False, {}),
    "disassortative": (TIES, False, {"constraint": "disassortative"}),
    "directed": ([(i, j, 1) for i, j, _ in ARCS], True, {"self_loops": True}),
    "counts": (COUNTS, False, {"family": "poisson"}),
    "corrected": (COUNTS, False, CORRECTED | {"self_loops": True}),
    "corrected-directed-sbm": (ARCS, True, CORRECTED | {"constraint": "sbm", "self_loops": True}),
    "learned-sbm": (TIES, False, {"constraint": "sbm", "priors": "learned"}),
    "learned-scf": (TIES, False, {"priors": "learned"}),
    "learned-corrected": (COUNTS, False, CORRECTED | {"priors": "learned"}),
}
# The edges of the cells in which densities are tabulated, as logits or logs.
CUTS = np.concatenate([[-np.inf], 2 * np.sinh(np.linspace(-2.6, 2.6, 119)), [np.inf]])
QUADRATURE_ERROR = 1e-3


def midpoints(edges):
    return (edges[1:] + edges[:-1]) / 2


def beta_points(a, b):
    """Equally likely values of a Beta, which is 1 if b is 0."""
    return special.betaincinv(a, b, midpoints(np.linspace(0, 1, 65))) if b > 1e-9 else np.ones(1)


class TieOracle(Oracle):
    """Learned numbers are summed over a grid, which has one point under the paper's priors."""

    def __init__(self, edges, variant):
        super().__init__(edges, variant)
        self.poisson, self._block, self._none = variant.family == "poisson", cache(self._block), cache(self._none)
        self.densities = (np.exp if self.poisson else special.expit)(np.clip(midpoints(CUTS), -15, 15))
        self.priors, self.chances, self.concentrations = np.array(self.prior)[:, np.newaxis], np.ones(1), [1.0]
        if variant.priors == "learned":
            self.concentrations = np.exp(midpoints(np.linspace(SHAPE_EDGES[0], SHAPE_EDGES[-1], 17)))
            offsets = midpoints(MEAN_EDGES[::2])
            grids = prior_from(variant.family, self.concentrations[:, np.newaxis], np.exp(self.log_rho + offsets))
            self.priors = [grid.ravel() for grid in grids]
            self.chances = np.tile(special.softmax(-(offsets**2) / 8), 16) / 16

    def _block(self, weight, pairs):
        """By prior: the block's marginal likelihood, and its posterior cdf at the cuts."""
        a, b = self.priors[0] + weight, self.priors[1] + pairs - (0 if self.poisson else weight)
        likelihood = np.exp(self.log_integral(a, b) - self.log_integral(*self.priors))
        a, b = a[:, np.newaxis], b[:, np.newaxis]
        return likelihood, special.gammainc(a, b * np.exp(CUTS)) if self.poisson else special.betainc(
            a, b, special.expit(CUTS)
        )

    def density_masses(self, labels, count):
        """For each block and cell: the joint mass of the ties, the constraint and the density lying there."""
        _, weights, pairs = self.counts(labels, count)
        blocks = {place: self._block(weights[place], pairs[place]) for place in self.blocks(labels, count)}
        sides = {side: [place for place in blocks if (place[0] == place[1]) == side] for side in (True, False)}
        by_prior = {side: self.chances * math.prod(blocks[place][0] for place in sides[side]) for side in sides}
        if self.variant.constraint == "sbm" or count == 1:
            return {
                place: by_prior[side] @ np.diff(blocks[place][1]) * by_prior[not side].sum()
                for side in sides
                for place in sides[side]
            }
        masses = {}
        for side in sides:
            # Cells are turned so that this side must be the higher one.
            high = side == (self.variant.constraint == "scf")
            cdfs = {place: cdf if high else 1 - cdf[:, ::-1] for place, (_, cdf) in blocks.items()}
            highest_rival = np.diff(by_prior[not side] @ math.prod(cdfs[place] for place in sides[not side]))
            for place in sides[side]:
                others = math.prod((1 - cdfs[other] for other in sides[side] if other != place), start=cdfs[place] ** 0)
                clear = midpoints(others.T).T * highest_rival
                masses[place] = by_prior[side] @ (np.diff(cdfs[place]) * (clear.cumsum(axis=1) - clear / 2))
                masses[place] = masses[place] if high else masses[place][::-1]
        return masses

    def _none(self, kind, one, two):
        """By cell: the chance of no event. An end is its node's shape, its cluster's total shape and its size."""
        (a, total_a, size_a), (b, total_b, size_b) = one, two
        first = beta_points(a, total_a - a)
        if kind == "loop":
            products = first**2 / 2
        elif kind == "rivals":
            products = np.outer(first * (1 - first), beta_points(b, total_a - a - b))
        else:
            products = np.outer(first, beta_points(b, total_b - b))
        return np.exp(-size_a * size_b * np.outer(self.densities, products)).mean(axis=1)

    def tie_by_cell(self, labels, i, j, c):
        if not self.variant.degree_corrected:
            return 1 - np.exp(-self.densities) if self.poisson else self.densities
        degrees = self.arcs.sum(axis=1), self.arcs.sum(axis=0)
        ends = []
        for node, own in zip((i, j), degrees if self.directed else [sum(degrees)] * 2, strict=True):
            members = np.equal(labels, labels[node])
            ends.append((c + own[node], (c + own[members]).sum(), members.sum()))
        apart = self.directed or labels[i] != labels[j]
        return 1 - self._none("apart" if apart else "loop" if i == j else "rivals", *ends)

    def tie_chances(self, pairs):
        tied, total = np.zeros(len(pairs)), 0.0
        for labels in partitions(self.node_count):
            for count in range(max(labels) + 1, self.variant.max_clusters + 1):
                masses = self.density_masses(labels, count)
                prior = math.exp(self.log_prior(labels, count)) * math.perm(count, max(labels) + 1)
                for c in self.concentrations if self.variant.degree_corrected else [1.0]:
                    weight = prior * math.exp(self.log_degrees(labels, c))
                    total += weight * masses[0, 0].sum()
                    for index, (i, j) in enumerate(pairs):
                        place = (labels[i], labels[j]) if self.directed else tuple(sorted((labels[i], labels[j])))
                        shares = masses[place] / masses[place].sum()
                        tied[index] += weight * masses[0, 0].sum() * (shares @ self.tie_by_cell(labels, i, j, c))
        return tied / total


@pytest.mark.parametrize("name", CASES)
def test_chances_match_enumeration(name, monkeypatch):
    # There are many chains, so each needs only a few well-spaced states.
    monkeypatch.setattr(tie_chances, "_STATES", (128, 128))
    rows, directed, choices = CASES[name]
    edges, variant = edges_of(NODES, rows, directed), Variant(max_clusters=3, **choices)
    pairs = [(i, j) for i, j in np.ndindex(NODES, NODES) if i != j or variant.self_loops]
    exact, model = TieOracle(edges, variant).tie_chances(pairs), build_model(edges, variant)
    found = []
    for seed in range(CHAINS):
        chain = chain_at(model, np.zeros(NODES, np.int32), 1, seed=seed, warmup=100)
        chain.sweep(100 + 4096)
        found.append(TieChances(Posterior(model, [chain.snapshot()])).of(*np.array(pairs).T))
    allowed = BOUND * np.std(found, axis=0, ddof=1) / math.sqrt(CHAINS) + QUADRATURE_ERROR
    assert allowed.max() < 0.03, "too noisy to show anything"
    assert np.all(np.abs(np.mean(found, axis=0) - exact) < allowed)
