"""Networks that are hard enough to lose on, beside graph-tool, Infomap and Leiden.

python -m tests.benchmarks.recovery [PYTHON THAT HAS GRAPH-TOOL]
"""

import statistics
import time
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np

import scf_explorer as scf
from sampler.posterior.agreement import nmi
from sampler.state.labels import canonical
from scf_explorer.networks.planted import Planted, planted_network
from tests.benchmarks import peers
from tests.benchmarks.common import NETWORKS, known, real, table
from tests.benchmarks.drawn import equal_groups, lfr, ring_of_cliques, roles

SEEDS = (1, 2, 3)
LEARNED = {"priors": "learned", "degree_corrected": True}
ONE_CHAIN = LEARNED | {"chains": 1}
# graph-tool's free block model takes many minutes beyond this.
MOST_NODES_FOR_ITS_SBM = 5000


def unweighted(name, seed=None):
    network = real(name)
    return replace(network, weights=np.ones(len(network.weights)))


def groups_of_25(nodes, seed):
    return equal_groups(nodes // 25, 25, inside=10, outside=8, seed=seed)


def cases():
    """A title, the network of a seed, and our options."""
    yield "Ring of 30 cliques", partial(ring_of_cliques, 30, 5), LEARNED
    if NETWORKS.is_dir():
        yield "lfr-1000-0.7", partial(unweighted, "lfr-1000-0.7"), LEARNED | {"seconds": 6}
        yield "lfr-5000-0.6", partial(unweighted, "lfr-5000-0.6"), ONE_CHAIN
        yield "lfr-5000-0.6", partial(unweighted, "lfr-5000-0.6"), ONE_CHAIN | {"attempts": 1, "sweeps": 8}
    yield "LFR drawn, 1,000 nodes, μ = 0.7", partial(lfr, 1000, 0.7), LEARNED | {"seconds": 6}
    yield "LFR drawn, 5,000 nodes, μ = 0.6", partial(lfr, 5000, 0.6), ONE_CHAIN
    yield "50,000 nodes", partial(groups_of_25, 50_000), ONE_CHAIN
    for options in ({}, {"model": "sbm"}, LEARNED):
        yield "Random, 1,000 nodes", lambda seed: planted_network(Planted(1000, 1, 10, 0, seed)), options
    yield "Three roles of 100", partial(roles, 3, 100, 0.005, 0.06), {"model": "sbm"}
    yield "Four roles of 400", partial(roles, 4, 400, 0.001, 0.02), {"model": "sbm"}
    for name in ("football", "school", "email-eu-core") if NETWORKS.is_dir() else ():
        for options in ({}, LEARNED):
            yield name, partial(unweighted, name), options


def ours(network, seed, options):
    """Up to the estimate and the verdict."""
    began = time.process_time()
    run = scf.fit(network, seed=seed, **options)
    return run, {"labels": run.posterior.estimate, "verdict": run.verdict, "seconds": time.process_time() - began}


def cell(results, networks):
    """The least NMI, with its number of clusters, and the median CPU seconds."""
    if None in results:
        return "–"
    pairs = zip((canonical(result["labels"]) for result in results), networks, strict=False)
    score, count = min((nmi(labels, known(network)), labels.max() + 1) for labels, network in pairs)
    return f"{score:.2f} ({count:,}) {statistics.median(result['seconds'] for result in results):.2f} s"


def peer_cells(network):
    is_small = network.node_count <= MOST_NODES_FOR_ITS_SBM
    results = [
        peers.graph_tool("planted partition", network, known(network)),
        peers.graph_tool("sbm", network, known(network)) if is_small else None,
        *(peers.igraph(method, network, 1) for method in ("infomap", "leiden")),
    ]
    return [cell([result], [network]) for result in results]


def recovery():
    names = ("graph-tool, planted", "graph-tool, SBM", "Infomap", "Leiden")
    row, last_title = table("Network (groups)", "Our options", "Ours", *names), None
    for title, draw, options in cases():
        networks = [draw(seed) for seed in SEEDS]
        own = cell([ours(network, seed, options)[1] for network, seed in zip(networks, SEEDS, strict=True)], networks)
        others = [""] * len(names) if title == last_title else peer_cells(networks[0])
        words = ", ".join(f"{name}={value}" for name, value in options.items())
        words = words.replace("priors=learned, degree_corrected=True", "L")
        row(f"{title} ({known(networks[0]).max() + 1:,})", words, own, *others)
        last_title = title


def span(values, style):
    return " to ".join(dict.fromkeys(f"{pick(values):{style}}" for pick in (min, max)))


def default_fits():
    row = table("Network", f"Converged, of {len(SEEDS)} seeds", "Stable", "Clusters", "CPU seconds")
    fits = {"southern-women, SBM": ("southern-women", {"model": "sbm"}), "karate": ("karate", {})}
    if NETWORKS.is_dir():
        fits |= {name: (unweighted(name), {}) for name in ("school", "jazz", "email-eu-core")}
        fits["school, weighted"] = real("school"), {}
    for title, (network, options) in fits.items():
        runs, results = zip(*(ours(network, seed, options) for seed in SEEDS), strict=True)
        stable = span([run.analysis.stability.share for run in runs], ".0%")
        clusters, seconds = span([len(run.communities) for run in runs], "d"), [each["seconds"] for each in results]
        row(title, sum(bool(run.converged) for run in runs), stable, clusters, span(seconds, ".0f"))


def growth():
    row = table("Nodes", "Groups", "Edges", "NMI", "CPU seconds", "Microseconds an edge", "Peak memory, MB")
    for nodes in (5000, 15_000, 50_000):
        network, options = groups_of_25(nodes, 1), ONE_CHAIN | {"sweeps": 32}
        run, result = ours(network, 1, options)
        tracemalloc.start()
        ours(network, 1, options)
        peak, edges = tracemalloc.get_traced_memory()[1], len(network.sources)
        tracemalloc.stop()
        score, seconds = run.compare("group").nmi, result["seconds"]
        sizes = (f"{size:,}" for size in (nodes, nodes // 25, edges))
        row(*sizes, f"{score:.3f}", f"{seconds:.1f}", f"{1e6 * seconds / edges:.0f}", f"{peak / 1e6:.0f}")


if __name__ == "__main__":
    ours("2x2", 1, {})
    for benchmark in (recovery, default_fits, growth):
        benchmark()
