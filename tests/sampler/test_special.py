"""Special functions and quadrature, far beyond where SciPy's own tails underflow."""

import math

import numpy as np
import pytest
from hypothesis import given
from numba import njit
from scipy import integrate, special, stats

from sampler.model.build import build_model
from sampler.model.family import log_tail
from sampler.model.model import Variant
from sampler.numerics.special import log_rising
from sampler.partition import Partition
from sampler.state.blocks import counted_block
from tests.sampler.helpers import edges_of, problems
from tests.sampler.oracle import Oracle


@njit
def _tail(state, model, block, u, above):
    return log_tail(state, model, block, u, above)[0]


@njit
def _rising(x, steps):
    return log_rising(x, steps)


def tails(poisson, prior, weight, pairs, u):
    model = build_model(edges_of(1, []), Variant(family="poisson" if poisson else "bernoulli", edge_prior=prior))
    state, block = Partition(model, np.zeros(1)).state, counted_block(float(weight), float(pairs), False)
    return [_tail(state, model, block, float(u), above) for above in (False, True)]


@pytest.mark.parametrize("x", [1e-3, 0.5, 29.9, 30.0, 1e3, 1e10, 1e15])
def test_log_rising_is_a_sum_of_logs(x):
    for steps in (0, 1, 7, 1000):
        exact = math.fsum(math.log(x + step) for step in range(steps))
        assert _rising(x, float(steps)) == pytest.approx(exact, rel=1e-13, abs=1e-13)


@pytest.mark.parametrize(("weight", "pairs"), [(0, 0), (0, 5000), (3, 10), (40, 40), (700, 20_000)])
def test_beta_tails_are_binomial_sums(weight, pairs):
    trials, counts = pairs + 1, np.arange(pairs + 2)
    log_ways = -math.log(trials + 1) - special.betaln(counts + 1, trials - counts + 1)
    for u in (-700, -40, -9, -3.4, -3.3, -1, 0, 2, 9, 40, 700):
        terms = log_ways + counts * special.log_expit(u) + (trials - counts) * special.log_expit(-u)
        exact = [special.logsumexp(terms[weight + 1 :]), special.logsumexp(terms[: weight + 1])]
        assert tails(False, (1, 1), weight, pairs, u) == pytest.approx(exact, rel=1e-10, abs=1e-9)


@pytest.mark.parametrize(("weight", "pairs"), [(0, 0), (0, 500), (3, 10), (5000, 40)])
def test_gamma_tails_are_poisson_sums(weight, pairs):
    for u in (-700, -40, -6, -1, 0, 2, 4.7, 4.8, 4.9, 12):
        mean = (pairs + 1) * math.exp(u)
        terms = stats.poisson.logpmf(np.arange(weight + 5000), mean)
        above = special.logsumexp(terms[: weight + 1])
        below = special.logsumexp(terms[weight + 1 :]) if above > -1 else math.log(-math.expm1(above))
        assert tails(True, (1, 1), weight, pairs, u) == pytest.approx([below, above], rel=1e-10, abs=1e-9)


@pytest.mark.parametrize("prior", [(1e-3, 1e-3), (0.5, 2.5)])
@pytest.mark.parametrize(("weight", "pairs"), [(0, 3), (0, 1e10), (1e6, 1e10)])
def test_tails_with_fractional_priors_and_huge_blocks(prior, weight, pairs):
    a, b = weight + prior[0], prior[1] + pairs
    for poisson, exact in ((True, stats.gamma(a, scale=1 / b)), (False, stats.beta(a, b - weight))):
        for x in (*exact.ppf([0.5, 0.9]), *exact.isf([1e-4, 1e-12])):
            u = math.log(x) if poisson else special.logit(x)
            found = tails(poisson, prior, weight, pairs, u)
            assert found == pytest.approx([exact.logcdf(x), exact.logsf(x)], abs=1e-5)


@given(problems(("scf", "disassortative")))
def test_the_chance_of_the_constraint_matches_the_oracle(problem):
    edges, variant, labels, count = problem
    found = Partition(build_model(edges, variant), labels, count).log_constraint()
    assert found == pytest.approx(Oracle(edges, variant).log_constraint(labels, count), abs=1e-6)


@pytest.mark.parametrize("size", [30, 600])
def test_quadrature_finds_a_narrow_peak_beside_a_wide_one(size):
    # One large cluster, whose density is known closely, and an empty one, whose densities are uniform.
    rows = [(i, j, 1) for i in range(size) for j in range(i + 1, size, 2)]
    inside = stats.beta(len(rows) + 1, size * (size - 1) / 2 - len(rows) + 1)
    exact = integrate.quad(lambda x: inside.pdf(x) * (x - x * x / 2), *inside.ppf([1e-12, 1 - 1e-12]))[0]
    found = Partition(build_model(edges_of(size, rows), Variant()), np.zeros(size, np.int32), 2)
    assert found.log_constraint() == pytest.approx(math.log(exact), abs=1e-6)
