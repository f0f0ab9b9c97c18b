"""Each model beside Louvain on real networks with known groups.

python -m tests.benchmarks.real_networks
"""

import statistics
import sys

import networkx as nx
import numpy as np

import scf_explorer as scf
from scf_explorer.fitting.agreement import agreement, group_labels
from scf_explorer.networks.network import Network
from tests.benchmarks.common import NETWORKS, real, table

MODELS = {"SBM": {"model": "sbm"}, "SCF": {}, "Disassortative": {"model": "disassortative"}}
MODELS |= {f"{name}, corrected": options | {"degree_corrected": True} for name, options in MODELS.items()}


def linked(network):
    """Without the nodes that have no tie, which no method can place."""
    ties = ~network.is_loop
    kept, ends = np.unique([network.sources[ties], network.targets[ties]], return_inverse=True)
    groups = {"group": tuple(network.groupings["group"][node] for node in kept)}
    labels = tuple(network.labels[node] for node in kept)
    return Network(network.name, labels, *ends.astype(np.int32), np.ones(ties.sum()), False, groups)


def louvain(network):
    graph, results = nx.Graph(zip(network.sources.tolist(), network.targets.tolist(), strict=True)), []
    for seed in range(5):
        found, labels = nx.community.louvain_communities(graph, seed=seed), np.zeros(network.node_count, np.int32)
        for label, nodes in enumerate(found):
            labels[list(nodes)] = label
        results.append((agreement(network, labels, group_labels(network, "group")).nmi, len(found)))
    return "{:.2f} ({})".format(*statistics.median_low(results))


def cell(network, **options):
    run = scf.fit(network, seed=1, sweeps=min(1_500_000 // network.node_count, 20_000), **options)
    return f"{run.compare('group').nmi:.2f} ({len(run.communities)})" + ("" if run.converged else "*")


if __name__ == "__main__":
    if not NETWORKS.is_dir():
        sys.exit(f"The networks are not in {NETWORKS}.")
    row = table("Network", "Nodes", "Known groups", "Louvain", *MODELS)
    names = ("dolphins", "polbooks", "football", "email-eu-core", "polblogs")
    for name, fixed in [*((name, None) for name in names), ("polblogs", 2)]:
        network = linked(real(name))
        strategy = "simple" if name == "polblogs" else "auto"
        cells = [cell(network, clusters=fixed, strategy=strategy, **options) for options in MODELS.values()]
        title, groups = f"{name}, K = {fixed}" if fixed else name, len(set(network.groupings["group"]))
        row(title, f"{network.node_count:,}", groups, "" if fixed else louvain(network), *cells)
