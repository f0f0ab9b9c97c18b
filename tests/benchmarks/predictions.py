"""The time and the peak memory of predicted ties at 10,000 nodes.

python -m tests.benchmarks.predictions
"""

import tracemalloc
from dataclasses import replace

import networkx as nx
import numpy as np

import scf_explorer as scf
from tests.benchmarks.common import planted, table, timed

NODES, PAIRS = 10_000, 100_000
LEARNED = {"priors": "learned", "degree_corrected": True}


def cases():
    groups = planted(NODES)
    yield "20 groups", groups, {}
    yield "20 groups, L", groups, LEARNED
    yield "20 groups, directed, L", replace(groups, directed=True), LEARNED
    yield "Hubs, L", nx.barabasi_albert_graph(NODES, 5, seed=1), LEARNED
    regular = nx.random_regular_graph(10, NODES, seed=1)
    yield "Regular, all pairs alike, degree-corrected", regular, {"degree_corrected": True, "clusters": 1}
    yield "Regular, every node in doubt, L", regular, LEARNED | {"clusters": 4}
    yield "Ring of 1,000 cliques, L", nx.ring_of_cliques(NODES // 10, 10), LEARNED


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    scf.fit("karate", sweeps=20, seed=1).predictions()
    row = table("Network", "Clusters", "First `predictions(100)`", "Its peak memory", f"Then {PAIRS:,} pairs")
    for name, network, options in cases():
        run = scf.fit(network, sweeps=60, warmup=20, chains=2, attempts=1, seed=1, **options)
        # Tracing slows it, so memory is measured apart, on a copy that has computed nothing.
        peak = peak_megabytes(lambda run=run: replace(run).predictions(100))
        ranking, _ = timed(lambda run=run: run.predictions(100))
        sources, steps = np.random.default_rng(1).integers(1, NODES, size=(2, PAIRS))
        pairs = np.array(run.network.nodes)[np.column_stack([sources, (sources + steps) % NODES])]
        asking, _ = timed(lambda run=run, pairs=pairs: run.predict(pairs))
        row(name, f"{max(run.k_nonempty):,}", f"{ranking:.1f} s", f"{peak:.0f} MB", f"{asking:.1f} s")


if __name__ == "__main__":
    main()
