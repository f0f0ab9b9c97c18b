"""A quick guess at the evidence of several models of one network, for choosing among them before any chain runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.mass.constants import log_constant
from sampler.mass.state_mass import FEWEST_DRAWS, state_mass
from sampler.model.model import Model
from sampler.search.climber import heaviest
from sampler.search.effort import Meter
from sampler.search.searcher import Searcher
from sampler.state.labels import compact
from sampler.state.state import FEW_CLUSTERS

CLEAR_NATS = 3.0
"""A lead in log evidence that counts: odds of twenty to one."""


class Rough(NamedTuple):
    log: float
    labels: Labels


def rough_evidences(models: Sequence[Model], by_degree: bool = False) -> list[Rough]:
    """Each is the mass of one mode. All settle from the starts that the first model finds, so none has more luck.

    Those show no core and periphery, and `by_degree` adds a start that does.
    """
    rng = np.random.default_rng(0)
    first = Searcher(models[0], rng, Meter())
    starts = [first.by_sketch()]
    if starts[0].cluster_count <= FEW_CLUSTERS:
        # The sketch shows no roles.
        starts = [heaviest([*starts, first.by_spectrum()])]
    graph, found = models[0].graph, []
    degrees = graph.out_degrees + graph.in_degrees
    labellings = [start.labels for start in starts] + [compact((degrees > degrees.mean()).astype(np.int32))] * by_degree
    for model in models:
        searcher = Searcher(model, rng, Meter())
        mode = heaviest([searcher.as_one_cluster(), *map(searcher.settled, labellings)])
        mass = state_mass(model, mode.labels, mode.cluster_count, FEWEST_DRAWS, rng)
        found.append(Rough(mass.log + (mode.entropy or 0.0) + log_constant(model).log, mode.labels))
    return found
