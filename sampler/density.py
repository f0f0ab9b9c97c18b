"""One block's density π given its counts, on the scale u = logit π (Bernoulli) or log π (Poisson)."""

import math

from numpy.random import Generator

from sampler.compiled import inlined, kernel
from sampler.model import Model
from sampler.special import (
    beta_tail_ratio,
    log_beta,
    log_complement,
    lower_gamma_ratio,
    softplus,
    upper_gamma_ratio,
)

# Below this, one minus a tail is exactly one in floating point.
_LOG_NEGLIGIBLE = -38.0
_LOG_HUGE = 600.0


@inlined
def posterior(model: Model, weight: float, pairs: float) -> tuple[float, float]:
    """The parameters of the Beta, or the shape and rate of the Gamma."""
    return weight + model.prior_a, (pairs if model.poisson else pairs - weight) + model.prior_b


@kernel
def log_marginal(model: Model, weight: float, pairs: float) -> float:
    """block(y, p): the likelihood of a block with its density integrated out."""
    a, b = posterior(model, weight, pairs)
    integral = math.lgamma(a) - a * math.log(b) if model.poisson else log_beta(a, b)
    return integral + model.log_prior_constant


@kernel
def log_tail(model: Model, weight: float, pairs: float, u: float, above: bool) -> tuple[float, float]:
    """The logs of the posterior mass above or below u (S or F), and of the density g at u."""
    a, b = posterior(model, weight, pairs)
    if model.poisson:
        x = b * math.exp(min(u, _LOG_HUGE))
        log_density = a * (u + math.log(b)) - x - math.lgamma(a)
        slope, past_middle = a - x, x >= a + 1
    else:
        log_x = -softplus(-u)
        x = math.exp(log_x)
        log_density = a * log_x - b * softplus(u) - log_beta(a, b)
        slope, past_middle = a - (a + b) * x, x >= (a + 1) / (a + b + 2)
    # g is log-concave in u, so the tail beyond u is at most g / |slope|.
    if (slope > 1 if above else slope < -1) and log_density < _LOG_NEGLIGIBLE:
        return 0.0, log_density
    if model.poisson:
        ratio = upper_gamma_ratio(a, x) if past_middle else lower_gamma_ratio(a, x)
    else:
        ratio = beta_tail_ratio(b, a, math.exp(-softplus(u))) if past_middle else beta_tail_ratio(a, b, x)
    log_outer_tail = log_density + math.log(ratio)
    return (log_outer_tail if past_middle == above else log_complement(log_outer_tail)), log_density


@kernel
def _draw_log_gamma(shape: float, rng: Generator) -> float:
    if shape >= 1:
        return math.log(rng.standard_gamma(shape))
    # A small shape would underflow to zero.
    return math.log(rng.standard_gamma(shape + 1)) + math.log1p(-rng.random()) / shape


@kernel
def draw_density(model: Model, weight: float, pairs: float, rng: Generator) -> float:
    """A posterior draw of u."""
    a, b = posterior(model, weight, pairs)
    return _draw_log_gamma(a, rng) - (math.log(b) if model.poisson else _draw_log_gamma(b, rng))
