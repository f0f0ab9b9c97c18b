"""A log that may have been found by Monte Carlo."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from sampler.arrays import Floats

_SAFE_ERRORS = 4.0


class Measured(NamedTuple):
    log: float
    error: float = 0.0
    """One standard error of the log."""

    @property
    def at_least(self) -> float:
        return self.log - _SAFE_ERRORS * self.error


def mean_of(log_terms: Floats) -> Measured:
    """Of independent draws, given by their logs."""
    terms = np.exp(log_terms - log_terms.max())
    mean = float(terms.mean())
    return Measured(float(log_terms.max()) + math.log(mean), float(terms.std()) / mean / math.sqrt(len(terms)))


def sum_of(terms: list[Measured]) -> Measured:
    """Of terms that were measured independently."""
    logs, errors = np.transpose(terms)
    total = float(logsumexp(logs))
    return Measured(total, float(np.linalg.norm(np.exp(logs - total) * errors)))


def product_of(one: Measured, two: Measured) -> Measured:
    return Measured(one.log + two.log, math.hypot(one.error, two.error))
