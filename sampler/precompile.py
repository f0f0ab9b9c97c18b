"""Compile everything, or load it from the cache, so that no later call waits for that."""

import numpy as np

from sampler.chain.chain import Chain
from sampler.model.build import build_model
from sampler.model.constraint import CONSTRAINTS
from sampler.model.model import Variant
from sampler.posterior.estimate import least_expected_vi
from sampler.posterior.merges import merge_tree
from sampler.search.louvain import louvain
from sampler.state.graph import Edges


def compile_kernels() -> None:
    ends = np.array([[0], [1]], np.int32)
    model = build_model(Edges(2, ends[0], ends[1], np.ones(1), directed=False), Variant())
    Chain.start(model, "threshold", seed=0).sweep()
    labels = louvain(model.graph, 1.0, 2, np.random.default_rng(0))
    least_expected_vi(labels[np.newaxis], np.ones(1), [labels], 2)
    merge_tree(model._replace(constraint=CONSTRAINTS["sbm"]), np.arange(2, dtype=np.int32))
