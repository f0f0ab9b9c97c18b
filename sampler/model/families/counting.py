"""What the families that count events share."""

import math

from sampler.jit.compiled import inlined, kernel
from sampler.model.model import BlockPrior
from sampler.numerics.special import LOG_NEGLIGIBLE, log_complement
from sampler.state.blocks import Block

# A log density is a difference of terms of about y log y.
ROUNDING_PER_EVENT = 1e-14


@inlined
def holds_all_mass(log_density: float, slope: float, above: bool) -> bool:
    """Whether the tail is 1. The density g is log-concave in u, so the other tail is at most g / |slope of log g|."""
    return (slope > 1 if above else slope < -1) and log_density < LOG_NEGLIGIBLE


@inlined
def log_either_tail(log_density: float, outer_ratio: float, is_outer: bool) -> float:
    """From the ratio to g of the tail that points away from the middle, which alone can be computed directly."""
    log_outer_tail = log_density + math.log(outer_ratio)
    return log_outer_tail if is_outer else log_complement(log_outer_tail)


@inlined
def variance_of_log(events: float) -> float:
    """Of the log of a Gamma variable of this shape: the start of the trigamma function's series."""
    return (1 + 0.5 / events) / events


@kernel
def ordering_loss(priors: tuple[BlockPrior, BlockPrior], high: Block, low: Block) -> float:
    """Poisson's likelihood ratio, which is near enough for sparse Bernoulli blocks too."""
    events_high, events_low = high.weight + priors[0].a, low.weight + priors[1].a
    exposure_high, exposure_low = high.pairs + priors[0].b, low.pairs + priors[1].b
    if events_high * exposure_low >= events_low * exposure_high:
        return 0.0
    rate = (events_high + events_low) / (exposure_high + exposure_low)
    loss = events_high * math.log(events_high / (exposure_high * rate))
    return loss + events_low * math.log(events_low / (exposure_low * rate))
