"""A quick guess at the evidence of several models of one network, for choosing among them before any chain runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sampler.mass.constants import log_constant
from sampler.mass.state_mass import FEWEST_DRAWS, state_mass
from sampler.model.model import Model
from sampler.search.climber import heaviest
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher
from sampler.state.state import FEW_CLUSTERS


class Rough(NamedTuple):
    log: float
    cluster_count: int


def rough_evidences(models: Sequence[Model]) -> list[Rough]:
    """Each is the mass of one mode. All settle from the starts that the first model finds, so none has more luck."""
    rng = np.random.default_rng(0)
    first = Searcher(models[0], rng, Meter())
    starts = [first.by_sketch()]
    if starts[0].cluster_count <= FEW_CLUSTERS:
        # The sketch shows no roles.
        starts = [heaviest([*starts, first.by_spectrum()])]
    found = []
    for model in models:
        searcher = Searcher(model, rng, Meter())
        mode = heaviest([searcher.as_one_cluster(), *(searcher.settled(start.labels) for start in starts)])
        mass = state_mass(model, mode.labels, mode.cluster_count, FEWEST_DRAWS, rng)
        found.append(Rough(mass.log + (mode.entropy or 0.0) + log_constant(model).log, mode.cluster_count))
    return found
