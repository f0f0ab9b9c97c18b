"""The rate of the sampler's moves beside graph-tool's, and its mixing beside the published algorithm's.

python -m tests.benchmarks.sampling [PYTHON THAT HAS GRAPH-TOOL]
"""

import statistics

import numpy as np

from sampler.chain.chain import Chain
from sampler.chain.tally import CLUSTERS
from sampler.posterior.diagnostics import rhat_and_ess
from sampler.precompile import compile_kernels
from sampler.state.labels import canonical
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled
from tests.benchmarks.common import NETWORKS, planted, real, table, timed
from tests.benchmarks.peers import graph_tool

SEEDS = range(1, 6)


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


if __name__ == "__main__":
    compile_kernels()
    for benchmark in (gibbs_rate, mixing):
        benchmark()
