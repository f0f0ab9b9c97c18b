"""The sampler beside graph-tool, beside the published algorithm, and as the network grows.

python -m tests.benchmarks.sampling [PYTHON THAT HAS GRAPH-TOOL]
"""

import json
import statistics
import subprocess
import sys
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

import scf_explorer as scf
from sampler.chain.chain import Chain
from sampler.chain.tally import CLUSTERS
from sampler.posterior.compare import canonical, nmi
from sampler.posterior.diagnostics import rhat_and_ess
from sampler.posterior.posterior import Posterior
from sampler.precompile import compile_kernels
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled
from tests.benchmarks.common import NETWORKS, planted, real, table, timed

SEEDS = range(1, 6)


def known(network):
    return canonical(next(iter(network.groupings.values())))


def graph_tool(task, network, groups):
    """Its result, or None where it is not installed."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "network.npz"
        np.savez(file, edges=np.c_[network.sources, network.targets], groups=groups)
        command = [*(sys.argv[1:] or [sys.executable]), Path(__file__).with_name("graph_tool_side.py"), task, file]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if "No module named 'graph_tool'" in done.stderr:
        return None
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def recover(network, seed):
    """All of a fit up to an estimate with NMI 0.98, with K not given."""
    model = model_for(network, Settings())
    chain = Chain.start(model, "threshold", seed)
    while chain.sweeps < 1000:
        chain.sweep(max(chain.sweeps, 1))
        if nmi(Posterior(model, [chain.snapshot()]).estimate, known(network)) >= 0.98:
            return chain
    raise AssertionError("the groups were not found")


def time_to_answer():
    row = table("Nodes", "Ours, s (slowest seed)", "graph-tool", "Its time, s", "Its NMI", "Ours ÷ its")
    for nodes, task in ((1000, "sbm"), (10_000, "planted partition")):
        network = planted(nodes)
        ours = [timed(lambda seed=seed, network=network: recover(network, seed))[0] for seed in SEEDS]
        cells = ["not installed", "", "", ""]
        if theirs := graph_tool(task, network, known(network)):
            score, ratio = nmi(canonical(theirs["labels"]), known(network)), statistics.median(ours) / theirs["seconds"]
            cells = [
                f"{theirs['version'].split()[0]}, {task}",
                f"{theirs['seconds']:.2f}",
                f"{score:.2f}",
                f"{ratio:.3f}",
            ]
        row(f"{nodes:,}", f"{statistics.median(ours):.3f} ({max(ours):.3f})", *cells)


def gibbs_rate():
    row = table("Network", "Our updates a second", "graph-tool's", "Ours ÷ its")
    networks = {"1,000 nodes": planted(1000), "10,000 nodes": planted(10_000)}
    for name, network in (networks | ({"football": real("football")} if NETWORKS.is_dir() else {})).items():
        chain, sweeps = Chain.start(model_for(network, Settings()), "threshold", 1), 1_000_000 // network.node_count
        chain.sweep(sweeps)
        seconds = statistics.median(timed(lambda chain=chain, sweeps=sweeps: chain.sweep(sweeps))[0] for _ in SEEDS)
        ours, cells = sweeps * network.node_count / seconds, ["not installed", ""]
        if theirs := graph_tool("gibbs", network, canonical(chain.state.labels)):
            rate = theirs["updates"] / theirs["seconds"]
            cells = [f"{rate:,.0f}", f"{ours / rate:.1f}"]
        row(name, f"{ours:,.0f}", *cells)


def effective_rate(name, algorithm):
    """From an unthinned series of K, which the tally holds for 4,096 sweeps at a time."""
    model, seconds, series = model_for(load_bundled(name), Settings()), 0.0, []
    for seed in range(40):
        chain = Chain.start(model, algorithm, seed, warmup=2000)
        chain.sweep(2000)
        seconds += timed(lambda chain=chain: chain.sweep(4096))[0]
        series.append(chain.snapshot().summary.series[:, CLUSTERS])
    return rhat_and_ess(np.array(series))[1] / seconds


def mixing():
    row = table("Network", "Effective samples of K a second: threshold", "published", "Ratio")
    for name in ("sampson", "2x2"):
        ours, published = effective_rate(name, "threshold"), effective_rate(name, "published")
        row(name, f"{ours:,.0f}", f"{published:,.0f}", f"{ours / published:.2f}")


def growth():
    row, results = table("Nodes", "Edges", "NMI", "Time to it, s", "A sweep, ms", "Peak memory, MB"), []
    for nodes in (10_000, 100_000):
        network = planted(nodes)
        seconds, chain = timed(lambda network=network: recover(network, 1))
        chain.sweep(16)
        sweep = statistics.median(timed(lambda chain=chain: chain.sweep(8))[0] / 8 for _ in SEEDS)
        tracemalloc.start()
        score = scf.fit(network, chains=1, sweeps=40, seed=1).compare("planted group").nmi
        results.append((sweep, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
        cells = (f"{score:.3f}", f"{seconds:.2f}", f"{1000 * sweep:.1f}", f"{results[-1][1] / 1e6:.0f}")
        row(f"{nodes:,}", f"{len(network.sources):,}", *cells)
    row("Ratio", "", "", "", *(f"{large / small:.1f}" for small, large in zip(*results, strict=True)))


if __name__ == "__main__":
    compile_kernels()
    for benchmark in (time_to_answer, gibbs_rate, mixing, growth):
        benchmark()
