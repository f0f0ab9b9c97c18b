"""Run by `sampling.py` in whichever Python has graph-tool: time one task on one network, and print JSON."""

import json
import sys
import time

import graph_tool.all as gt
import numpy as np

task, saved = sys.argv[1], np.load(sys.argv[2])
graph = gt.Graph(len(saved["groups"]), directed=False)
graph.add_edge_list(saved["edges"])
gt.seed_rng(1)
np.random.seed(1)
sweeps = max(200_000 // graph.num_vertices(), 1)
state = gt.BlockState(graph, b=saved["groups"], deg_corr=False)
work = {
    "sbm": lambda: gt.minimize_blockmodel_dl(graph),
    "planted partition": lambda: gt.minimize_blockmodel_dl(graph, state=gt.PPBlockState),
    "gibbs": lambda: state.gibbs_sweep(niter=sweeps),
}[task]
# The first call is slow, so the second is the one timed.
for _ in range(2):
    began = time.perf_counter()
    result = work()
    seconds = time.perf_counter() - began
labels = (state if task == "gibbs" else result).get_blocks().a.tolist()
print(json.dumps({"version": gt.__version__, "seconds": seconds, "updates": sweeps * len(labels), "labels": labels}))
