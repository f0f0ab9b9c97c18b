"""Compile everything, or load it from the cache, so that no later call waits for that."""

import numpy as np

from sampler.chain.chain import Chain
from sampler.mass.constants import draw_log_chances
from sampler.mass.number_scores import draw_log_constraints, score_parts
from sampler.model.build import build_model
from sampler.model.constraint import CONSTRAINTS
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.posterior.coarsening import communities_in
from sampler.posterior.estimate import least_expected_vi
from sampler.posterior.merges import merge_tree
from sampler.search.climber import Climber
from sampler.search.climbing import relabel
from sampler.search.effort import Meter
from sampler.search.sketch import best_sketch
from sampler.state.graph import Edges, symmetric_adjacency
from sampler.state.state import NUMBER_COUNT


def compile_kernels() -> None:
    ends = np.array([[0], [1]], np.int32)
    model = build_model(
        Edges(2, ends[0], ends[1], np.ones(1), directed=False), Variant(priors="learned", reports_communities=True)
    )
    Chain.start(model, "threshold", seed=0).sweep()
    rng, apart = np.random.default_rng(0), np.arange(2, dtype=np.int32)
    labels = best_sketch(symmetric_adjacency(model.graph), 2, rng, Meter())
    Climber(model, apart, rng, Meter()).descend()
    Climber(model, labels, rng, Meter()).shake()
    relabel((Partition(model, apart).state, model), apart, 2)
    least_expected_vi(labels[np.newaxis], np.ones(1), [labels], 2)
    communities_in(model.dyads, apart, np.zeros(0, np.int64))
    partition, numbers = Partition(model, apart), np.zeros((1, NUMBER_COUNT))
    score_parts(partition, numbers)
    draw_log_constraints(partition, numbers, rng)
    draw_log_chances(model, np.full(1, 2), rng)
    merge_tree(model._replace(constraint=CONSTRAINTS["sbm"]), apart)
