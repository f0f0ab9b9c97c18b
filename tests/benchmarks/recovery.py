"""Networks that are hard enough to lose on, beside graph-tool, Infomap and Leiden.

python -m tests.benchmarks.recovery [PYTHON THAT HAS GRAPH-TOOL]
"""

import statistics
import time
import tracemalloc
from functools import partial

import scf_explorer as scf
from sampler.posterior.agreement import nmi
from sampler.state.labels import canonical
from scf_explorer.networks.planted import Planted, planted_network
from tests.benchmarks import peers
from tests.benchmarks.common import NETWORKS, known, real, table
from tests.benchmarks.drawn import equal_groups, lfr, ring_of_cliques, roles

SEEDS = (1, 2, 3)
# graph-tool's free block model takes many minutes beyond this.
MOST_NODES_FOR_ITS_SBM = 5000


def groups_of_25(nodes, seed):
    return equal_groups(nodes // 25, 25, inside=10, outside=8, seed=seed)


def cases():
    """A title, the network of a seed, and our model."""
    yield "Ring of 30 cliques", partial(ring_of_cliques, 30, 5), "scf"
    for name in ("lfr-1000-0.7", "lfr-5000-0.6") if NETWORKS.is_dir() else ():
        yield name, lambda seed, name=name: real(name), "scf"
    yield "LFR drawn, 1,000 nodes, μ = 0.7", partial(lfr, 1000, 0.7), "scf"
    yield "LFR drawn, 5,000 nodes, μ = 0.6", partial(lfr, 5000, 0.6), "scf"
    yield "50,000 nodes", partial(groups_of_25, 50_000), "scf"
    yield "Random, 1,000 nodes", lambda seed: planted_network(Planted(1000, 1, 10, 0, seed)), "scf"
    yield "Three roles of 100", partial(roles, 3, 100, 0.005, 0.06), "sbm"
    yield "Four roles of 400", partial(roles, 4, 400, 0.001, 0.02), "sbm"


def ours(network, seed, options):
    """Up to the estimate and the verdict."""
    began = time.process_time()
    run = scf.fit(network, seed=seed, **options)
    return run, {"labels": run.level.labels, "verdict": run.verdict, "seconds": time.process_time() - began}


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
    row = table("Network (groups)", "Ours", *names)
    for title, draw, model in cases():
        networks = [draw(seed) for seed in SEEDS]
        results = [ours(network, seed, {"model": model})[1] for network, seed in zip(networks, SEEDS, strict=True)]
        row(f"{title} ({known(networks[0]).max() + 1:,})", cell(results, networks), *peer_cells(networks[0]))


def growth():
    row = table("Nodes", "Groups", "Edges", "NMI", "CPU seconds", "Microseconds an edge", "Peak memory, MB")
    for nodes in (5000, 15_000, 50_000):
        network, options = groups_of_25(nodes, 1), {"chains": 1, "sweeps": 32}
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
    for benchmark in (recovery, growth):
        benchmark()
