"""Every setting of a fit, declared once."""

import secrets
from dataclasses import dataclass, replace

from sampler.chain.plan import ALGORITHMS
from sampler.model.constraint import CONSTRAINTS
from sampler.model.edge_models import EDGE_MODELS
from sampler.model.prior import PRIOR_NAMES
from sampler.search import starts
from scf_explorer.errors import InputError
from scf_explorer.options import Options, option
from scf_explorer.plural import counted

MODEL_NAMES = {"scf": "SCF", "sbm": "SBM", "disassortative": "Disassortative"}
CHOSEN_SETTINGS = ("priors", "degree_corrected", "edge_model")
"""Those that are chosen to suit the network, unless they are given."""
SIMPLE, THOROUGH = STRATEGIES = ("simple", "thorough")
_PRIOR_BOUNDS = (1e-3, 1e9)
EDGE_PRIOR_BOUNDS = (1e-3, 1e12)
# A tail costs √a terms, and every block would pay that.
_MAX_PRIOR_SHAPE = 1e6
MOST_CLUSTERS = 2000
_COUNT_BOUNDS = (1, MOST_CLUSTERS)
MIN_SECONDS = 1e-3
SMALL_NETWORK = starts.SMALL_NETWORK
"""Up to so many nodes, a chain finds its way from anywhere, and a fit of the paper's model waits to converge."""


def edge_model_title(name: str) -> str:
    """As it stands in a sentence. Two are named after people."""
    return name.capitalize() if name in ("bernoulli", "poisson") else name


@dataclass(frozen=True)
class Settings(Options):
    """The options of `fit`, as `run.settings` gives them: one attribute each, with every choice as it was made."""

    model: str = option(
        "choice", "scf", "Model",
        "scf makes clusters denser inside than between, disassortative sparser, and sbm leaves them free.",
        choices=tuple(CONSTRAINTS),
    )  # fmt: skip
    edge_model: str = option(
        "choice", "auto", "Edges",
        "graded reads any weights by their ranks, and auto takes it for all but correlations. bernoulli ignores "
        "weights, poisson reads counts, lognormal positive weights, and normal a value on every pair.",
        choices=("auto", *EDGE_MODELS),
    )  # fmt: skip
    degree_corrected: bool | None = option(
        "flag", None, "Degree correction",
        "Let degrees vary within a cluster, so that hubs are not set apart; otherwise, if the ties favour it.",
        opposite="no-degree-corrected",
    )  # fmt: skip
    self_loops: bool = option(
        "flag", False, "Self-loops", "Model ties from a node to itself, which are otherwise ignored."
    )
    clusters: int | None = option(
        "whole", None, "Clusters", "Fix the number of clusters, which is otherwise inferred.",
        bounds=_COUNT_BOUNDS, metavar="K",
    )  # fmt: skip
    max_clusters: int | None = option(
        "whole",
        None,
        "At most",
        "Infer the number of clusters, up to this many.",
        bounds=_COUNT_BOUNDS,
        metavar="K",
    )
    alpha: float = option(
        "number", 1.0, "Size prior α",
        "The Dirichlet prior on cluster sizes; larger values favour equal sizes.",
        bounds=_PRIOR_BOUNDS, metavar="A",
    )  # fmt: skip
    edge_prior: tuple[float, float] | None = option(
        "pair", None, "Edge prior a, b",
        "Each density's Beta(a, b) or Gamma(shape a, rate b) prior; 1, 1 unless degree correction scales it.",
        bounds=EDGE_PRIOR_BOUNDS,
    )  # fmt: skip
    algorithm: str = option(
        "choice", "threshold", "Algorithm",
        "published is the paper's sampler, which can get trapped; threshold has the same target and escapes.",
        choices=ALGORITHMS,
    )  # fmt: skip
    chains: int = option("whole", 4, "Chains", "How many chains to run and compare.", bounds=(1, 256), metavar="C")
    sweeps: int | None = option(
        "whole", None, "Sweeps",
        "Sweeps for each chain, warm-up included; otherwise, until the answer is settled.",
        bounds=(1, 10**12), metavar="S",
    )  # fmt: skip
    warmup: int | None = option(
        "whole", None, "Warm-up",
        "Sweeps to leave out of the summaries; otherwise, until the chain stops climbing.",
        bounds=(0, 10**12), metavar="W",
    )  # fmt: skip
    seconds: float | None = option(
        "number", None, "Seconds", "Sample for this long by the clock.", bounds=(MIN_SECONDS, 1e8), metavar="T"
    )
    seed: int | None = option(
        "whole", None, "Seed", "The same seed gives the same run; otherwise, one is drawn and reported.",
        bounds=(0, 2**128), metavar="S",
    )  # fmt: skip
    priors: str = option(
        "choice", "auto", "Priors",
        "learned fits the priors to the network, and auto also chooses degree correction. paper is the model as "
        "published, and the default for the paper's own networks.",
        choices=("auto", *PRIOR_NAMES),
    )  # fmt: skip
    min_clusters: int = option(
        "whole", 1, "At least", "Infer the number of clusters, from this many up; empty ones count.",
        bounds=_COUNT_BOUNDS, metavar="K",
    )  # fmt: skip
    strategy: str = option(
        "choice", "auto", "Strategy",
        "thorough searches for the best mode and crosses between modes; simple only samples from its start.",
        choices=("auto", *STRATEGIES),
    )  # fmt: skip
    attempts: int | None = option(
        "whole", None, "Attempts",
        "How many attempts the thorough search makes; otherwise, until they find nothing new.",
        bounds=(1, 10_000), metavar="A",
    )  # fmt: skip
    start: str | None = option(
        "text", None, "Start", "Begin every chain from this known grouping, such as an earlier result.",
        metavar="GROUPING",
    )  # fmt: skip
    known: str | None = option(
        "text", None, "Known labels", "Hold the labels of this known grouping; a node with a blank there is free.",
        metavar="GROUPING",
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.clusters and self.max_clusters and self.clusters > self.max_clusters:
            raise InputError(f"clusters ({self.clusters}) is more than max_clusters ({self.max_clusters})")
        for name, most in (("clusters", self.clusters), ("max_clusters", self.max_clusters)):
            if most and self.min_clusters > most:
                raise InputError(f"min_clusters ({self.min_clusters}) is more than {name} ({most})")
        if self.edge_prior and self.priors == "learned":
            raise InputError("learned priors set each density's prior themselves, so edge_prior cannot be given")
        if self.strategy == THOROUGH and self.algorithm == "published":
            raise InputError("the published algorithm has its own starts and moves, so strategy cannot be thorough")
        if self.attempts and (self.strategy == SIMPLE or self.algorithm == "published"):
            which = "the simple strategy" if self.strategy == SIMPLE else "the published algorithm"
            raise InputError(f"{which} makes no search, so attempts cannot be given")
        if self.edge_prior and self.edge_prior[0] > _MAX_PRIOR_SHAPE:
            raise InputError(f"the first number of edge_prior must be at most {_MAX_PRIOR_SHAPE:g}")
        if self.degree_corrected and self.edge_model != "auto" and not EDGE_MODELS[self.edge_model].corrected_family:
            raise InputError(f"degree correction needs ties, so edge_model cannot be {self.edge_model}")
        if self.edge_prior and self.edge_model != "auto" and not EDGE_MODELS[self.edge_model].has_ties:
            raise InputError(f"the {self.edge_model} edge model has a fixed prior, so edge_prior cannot be given")

    def seeded(self) -> "Settings":
        return self if self.seed is not None else replace(self, seed=secrets.randbelow(1_000_000))

    def with_strategy(self, node_count: int, watched: bool = False) -> "Settings":
        """With `auto` decided, as a run keeps it. On the page a small network is `watched` finding its own way."""
        if self.strategy != "auto":
            return self
        finds_its_way = watched and self.priors == "paper" and node_count <= SMALL_NETWORK
        is_simple = ((finds_its_way or self.start is not None) and not self.attempts) or self.algorithm == "published"
        return replace(self, strategy=SIMPLE if is_simple else THOROUGH)

    @property
    def title(self) -> str:
        """The model's short name, such as "Degree-corrected SCF"."""
        name = MODEL_NAMES[self.model]
        return f"Degree-corrected {name if name.isupper() else name.lower()}" if self.degree_corrected else name


def warmup_problem(settings: Settings) -> str:
    """A sentence if no sweep comes after the warm-up, or else "". Such settings are valid, since a run can go on."""
    if settings.sweeps is None or settings.warmup is None or settings.warmup < settings.sweeps:
        return ""
    return (
        f"A warm-up of {counted(settings.warmup, 'sweep')} leaves nothing to summarise in a run of "
        f"{settings.sweeps:,}; sweeps includes the warm-up, so raise sweeps or lower warmup."
    )
