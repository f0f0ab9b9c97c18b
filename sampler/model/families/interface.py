"""What an edge family provides.

A block's *density* π is the parameter that the constraint orders. Kernels work on the scale u of the whole real
line, such as logit π or log π.
"""

from typing import Any, Protocol

from numpy.random import Generator

from sampler.arrays import Floats, Ints
from sampler.model.model import BlockPrior
from sampler.state.blocks import Block


class Densities(Protocol):
    """The posteriors of many blocks' densities, with no constraint. Each method works on all of them at once."""

    def mean(self) -> Floats: ...

    def draw(self, shape: tuple[int, ...], rng: Generator) -> Floats: ...

    def tail(self, density: Floats, above: bool) -> Floats:
        """The mass above or below the density."""

    def inverse_tail(self, mass: Floats, above: bool) -> Floats: ...

    def tail_moment(self, density: Floats, above: bool) -> Floats:
        """The tail's mass times its mean."""

    def log_shape(self, density: Floats) -> Floats:
        """The log of the posterior's height, up to a constant for each block."""

    def rounding_error(self) -> float:
        """How far the kernels' logs may be off, for the heaviest of the blocks."""


class Family(Protocol):
    """A module of this package. The functions down to `typical_mean` are kernels."""

    NAME: str
    DENSITY_RANGE: tuple[float, float]

    def log_marginal(self, prior: BlockPrior, block: Block) -> float:
        """block(y, p): the log likelihood of the block's ties, with its density integrated out."""

    def log_tail(self, prior: BlockPrior, block: Block, u: float, above: bool) -> tuple[float, float]:
        """The logs of the posterior mass above or below u (S or F), and of the posterior density g at u."""

    def draw_u(self, prior: BlockPrior, block: Block, rng: Generator) -> float:
        """One draw from the posterior."""

    def mean_as_fraction(self, prior: BlockPrior, block: Block) -> tuple[float, float]:
        """The posterior mean, as events and exposure, which add when blocks are pooled."""

    def rough_peak(self, events: float, exposure: float) -> tuple[float, float]:
        """About the mean and the variance of u. It shapes proposals only, so an error costs no exactness."""

    def ordering_loss(self, priors: tuple[BlockPrior, BlockPrior], high: Block, low: Block) -> float:
        """0 if `high` is the denser, and otherwise about the log likelihood lost by giving both one density."""

    def prior_with(self, shape: float, mean: float) -> BlockPrior:
        """The prior that two learned numbers stand for. A larger shape makes blocks more alike."""

    def typical_mean(self, weight: float, pairs: float) -> float:
        """The `mean` that suits so much weight on so many pairs."""

    def log_weight_constant(self, weights: Floats) -> float:
        """The part of these weights' log likelihood that `log_marginal` leaves out, since no density is in it."""

    def block_prior(self, a: float, b: float) -> BlockPrior: ...

    def describe(self, prior: BlockPrior) -> str:
        """The prior, as a methods section would name it."""

    def to_density(self, u: Any) -> Floats: ...

    def densities(self, prior: BlockPrior, blocks: Block) -> Densities:
        """Here the fields of `prior` and `blocks` are arrays."""


class TieFamily(Family, Protocol):
    """One whose densities say how likely a tie is."""

    COUNTS_EVENTS: bool
    """Whether a pair's weight is the number of its events, or else 1 if it has any."""

    def event_rate(self, densities: Floats) -> Floats:
        """The rate of Poisson events that make a pair's weight."""

    def tie_weight(self, densities: Floats) -> Floats:
        """In proportion to a pair's chance of having lost a tie, given that it has none left."""

    def draw_edges(self, density: float, outward: Floats, inward: Floats, rng: Generator) -> tuple[Ints, Ints, Floats]:
        """The rows, columns and weights of a rectangle's edges, given its nodes' propensities.

        It should take time in proportion to the edges.
        """
