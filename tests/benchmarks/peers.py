"""The other programs that the benchmarks run. None is a dependency, and each gives None where it is absent."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def _ties(network):
    return np.c_[network.sources, network.targets][~network.is_loop]


def graph_tool(task, network, groups, values=()):
    """It runs in the Python that the command names, since it cannot be installed with pip."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "network.npz"
        np.savez(file, edges=_ties(network), groups=groups, values=values)
        command = [*(sys.argv[1:2] or [sys.executable]), Path(__file__).with_name("graph_tool_side.py"), task, file]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if "No module named 'graph_tool'" in done.stderr:
        return None
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def igraph(method, network, seed):
    try:
        import igraph as ig
    except ImportError:
        return None
    graph = ig.Graph(network.node_count, _ties(network))
    weights = network.weights[~network.is_loop] if network.weighted else None
    random.seed(seed)
    began = time.process_time()
    found = (
        graph.community_infomap(weights, trials=1)
        if method == "infomap"
        else graph.community_leiden("modularity", weights, n_iterations=-1)
    )
    return {"labels": found.membership, "seconds": time.process_time() - began}
