"""What the benchmarks share."""

import time
from pathlib import Path

from sampler.state.labels import canonical
from scf_explorer.networks.planted import Planted, planted_network
from scf_explorer.readers import ReadOptions, read_network

NETWORKS = Path(__file__).resolve().parents[3] / "shared" / "networks"


def planted(nodes):
    """The generator shuffles the order of the nodes."""
    groups, inside, outside = (10, 12, 4) if nodes <= 1000 else (20, 15, 5)
    return planted_network(Planted(nodes=nodes, groups=groups, inside=inside, outside=outside))


def real(name):
    """Undirected, and with its known groups if it has any."""
    edges, nodes = (NETWORKS / name / file for file in ("edges.csv", "nodes.csv"))
    return read_network(edges, ReadOptions(directed=False), nodes if nodes.exists() else None)


def known(network):
    return canonical(next(iter(network.groupings.values())))


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def table(*headings):
    """Print the head of a Markdown table, and return the function that prints a row."""

    def row(*cells):
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)

    print()
    row(*headings)
    print("|" + "---|" * len(headings))
    return row
