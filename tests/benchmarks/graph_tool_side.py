"""Run by `peers.py` in whichever Python has graph-tool: time one task on one network, and print JSON."""

import json
import sys
import time

import graph_tool.all as gt
import numpy as np

task, saved = sys.argv[1], np.load(sys.argv[2])
graph = gt.Graph(len(saved["groups"]), directed=False)
graph.add_edge_list(saved["edges"])
gt.seed_rng(1)
gt.openmp_set_num_threads(1)
np.random.seed(1)
sweeps = max(200_000 // graph.num_vertices(), 1)
state = gt.BlockState(graph, b=saved["groups"], deg_corr=False) if task == "gibbs" else None


def weighted(graph):
    """With a normal covariate on each edge, and like ours without degree correction. Merge-split sweeps refine it."""
    values = np.resize(saved["values"], graph.num_edges())
    arguments = {"recs": [graph.new_ep("double", vals=values)], "rec_types": ["real-normal"], "deg_corr": False}
    found = gt.minimize_blockmodel_dl(graph, state_args=arguments)
    for _ in range(100):
        found.multiflip_mcmc_sweep(beta=np.inf, niter=10)
    return found


work = {
    "weighted": weighted,
    "sbm": gt.minimize_blockmodel_dl,
    "planted partition": lambda graph: gt.minimize_blockmodel_dl(graph, state=gt.PPBlockState),
    "gibbs": lambda graph: state.gibbs_sweep(niter=sweeps),
}[task]
# The first call is slow, so it is made on a small graph and not timed.
work(gt.lattice([5, 5]))
began = time.process_time()
result = work(graph)
seconds = time.process_time() - began
labels = (state if task == "gibbs" else result).get_blocks().a.tolist()
print(json.dumps({"version": gt.__version__, "seconds": seconds, "updates": sweeps * len(labels), "labels": labels}))
