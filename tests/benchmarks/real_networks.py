"""A fit with no options beside Leiden, Infomap and graph-tool, on real networks with known groups.

python -m tests.benchmarks.real_networks [PYTHON THAT HAS GRAPH-TOOL]
"""

import statistics
import sys
import time

import numpy as np

import scf_explorer as scf
from scf_explorer.fitting.agreement import agreement, group_labels
from scf_explorer.readers import read_network
from tests.benchmarks import peers
from tests.benchmarks.common import NETWORKS, table

SEEDS = (1, 2, 3)
GROUPINGS = {
    "sawmill": "group", "dolphins": "group", "ukfaculty": "group", "infinito-mafia": "locale", "senate-115": "group",
    "polbooks": "group", "football": "group", "french-blogs": "party", "school": "group", "highschool-2013": "group",
    "email-eu-core": "group", "polblogs": "group", "cora": "topic", "world-flights": "group",
}  # fmt: skip


def ours(network, seed):
    began = time.process_time()
    run = scf.fit(network, seed=seed)
    return {"labels": run.level.labels, "reliable": run.reliable, "seconds": time.process_time() - began}


METHODS = {
    "Ours": lambda network: [ours(network, seed) for seed in SEEDS],
    "Leiden": lambda network: [peers.igraph("leiden", network, seed) for seed in SEEDS],
    "Infomap": lambda network: [peers.igraph("infomap", network, seed) for seed in SEEDS],
    "graph-tool, planted": lambda network: [peers.graph_tool("planted partition", network, network.degrees)],
    "graph-tool, SBM": lambda network: [peers.graph_tool("sbm", network, network.degrees)],
}


def scored(network, known, results):
    """The mean AMI, and the cell that gives it with the median number of clusters and CPU seconds."""
    if None in results:
        return np.nan, "–"
    found = [np.asarray(result["labels"]) for result in results]
    score = statistics.mean(agreement(network, labels, known).ami for labels in found)
    count = statistics.median(len(set(labels[network.degrees > 0])) for labels in found)
    return score, f"{score:.2f} ({count}) {statistics.median(result['seconds'] for result in results):.2f} s"


if __name__ == "__main__":
    if not NETWORKS.is_dir():
        sys.exit(f"The networks are not in {NETWORKS}.")
    ours("lesmis", 1)
    row, scores = table("Network", "Nodes", *METHODS, "Our seeds agree (called reliable)"), []
    for name, grouping in GROUPINGS.items():
        network = read_network(NETWORKS / name / "edges.csv", nodes=NETWORKS / name / "nodes.csv")
        # No method can place a node that has no tie.
        known = np.where(network.degrees > 0, group_labels(network, grouping), -1)
        results = {method: fits(network) for method, fits in METHODS.items()}
        means, cells = zip(*(scored(network, known, each) for each in results.values()), strict=True)
        own = [result["labels"] for result in results["Ours"]]
        alike = statistics.mean(agreement(network, own[at - 1], own[at]).ami for at in range(len(own)))
        reliable = sum(result["reliable"] for result in results["Ours"])
        row(name, f"{np.count_nonzero(network.degrees):,}", *cells, f"{alike:.2f} ({reliable} of {len(SEEDS)})")
        scores.append(means)
    row("**Mean**", "", *(f"**{score:.3f}**" for score in np.mean(scores, axis=0)), "")
