"""Time and memory of reading, beside networkx's reader of the same file.

python -m tests.benchmarks.reading [--edges 100000 1000000] [--formats csv gml ...] [--alone]

Each reading runs in a fresh process. Time is CPU time, and memory is the growth of the peak resident size.
"""

import argparse
import json
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np

from scf_explorer.readers import read_network

EDGES_PER_NODE = 10
MOST_NODES = 100_000
# For each format: the opening, a node, what comes between, an edge, the closing.
TEMPLATES = {
    "csv": ("", "", "", "n{0},n{1},{2}\n", ""),
    "txt": ("", "", "", "{0} {1}\n", ""),
    "contacts": ("", "", "", "1600000000\t{0}\t{1}\t{2}\tx\n", ""),
    "sif": ("", "", "", "n{0} pp n{1}\n", ""),
    "tgf": ("", "{0} n{0}\n", "#\n", "{0} {1} {2}\n", ""),
    "gdf": ("nodedef>name\n", "n{0}\n", "edgedef>node1,node2,weight DOUBLE\n", "n{0},n{1},{2}\n", ""),
    "net": ("*Vertices {0}\n", '{0} "n{0}"\n', "*Edges\n", "{0} {1} {2}\n", ""),
    "gml": (
        "graph [\n",
        'node [ id {0} label "n{0}" ]\n',
        "",
        "edge [ source {0} target {1} weight {2} ]\n",
        "]\n",
    ),
    "graphml": (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<key id="w" for="edge" attr.name="weight" attr.type="int"/><graph edgedefault="undirected">\n',
        '<node id="n{0}"/>\n',
        "",
        '<edge source="n{0}" target="n{1}"><data key="w">{2}</data></edge>\n',
        "</graph></graphml>\n",
    ),
    "gexf": (
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph defaultedgetype="undirected"><nodes>\n',
        '<node id="{0}" label="n{0}"/>\n',
        "</nodes><edges>\n",
        '<edge source="{0}" target="{1}" weight="{2}"/>\n',
        "</edges></graph></gexf>\n",
    ),
    "json": (
        '{{"multigraph": false, "nodes": [\n',
        '{{"id": {0}}},\n',
        '{"id": 0}], "edges": [\n',
        '{{"source": {0}, "target": {1}, "weight": {2}}},\n',
        '{"source": 0, "target": 0, "weight": 1}]}\n',
    ),
}
NETWORKX = {
    "csv": lambda path: nx.read_weighted_edgelist(path, delimiter=","),
    "txt": nx.read_edgelist,
    "contacts": lambda path: listed(path, "\t", lambda cells: (cells[1], cells[2], {"weight": float(cells[3])})),
    "sif": lambda path: listed(path, " ", lambda cells: (cells[0], cells[2])),
    "tgf": lambda path: listed(path, " ", weighted),
    "gdf": lambda path: listed(path, ",", weighted),
    "net": nx.read_pajek,
    "gml": nx.read_gml,
    "graphml": nx.read_graphml,
    "gexf": nx.read_gexf,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_bytes())),
}


def weighted(cells):
    return cells[0], cells[1], {"weight": float(cells[2])}


def listed(path, separator, edge):
    """networkx has no reader for these, so its graph is built from the lines by the shortest code that will do."""
    with path.open() as lines:
        rows = (line.rstrip().split(separator) for line in lines if not line.startswith("edgedef"))
        graph = nx.Graph()
        graph.add_edges_from(edge(cells) for cells in rows if len(cells) > 2)
    return graph


def write(path: Path, edges: int) -> None:
    rng = np.random.default_rng(1)
    nodes = min(edges // EDGES_PER_NODE, MOST_NODES)
    # A step of less than half the way round names each pair once.
    sources, steps = np.divmod(rng.choice(nodes * (nodes // 2 - 1), edges, replace=False), nodes // 2 - 1)
    rows = np.stack([sources + 1, (sources + steps + 1) % nodes + 1, rng.integers(1, 10, edges)], axis=1)
    opening, node, between, edge, closing = TEMPLATES[path.suffix[1:]]
    with path.open("w") as stream:
        stream.write(opening.format(nodes) + "".join(map(node.format, range(1, nodes + 1))) + between)
        for block in np.array_split(rows, 100):
            stream.writelines(edge.format(*row) for row in block.tolist())
        stream.write(closing)


def measure(path: Path, is_ours: bool, edges: int) -> tuple[float, float]:
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    result = read_network(path) if is_ours else NETWORKX[path.suffix[1:]](path)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    found = result.pair_count if is_ours else result.number_of_edges() - nx.number_of_selfloops(result)
    assert found == edges, f"{path.name}: read {found} edges"
    return seconds, (peak - before) / megabyte


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--formats", nargs="+", choices=TEMPLATES, default=list(TEMPLATES))
    parser.add_argument("--alone", action="store_true", help="leave networkx out")
    arguments = parser.parse_args()
    print("| Format | Edges | Seconds | MB | networkx seconds | networkx MB | Times as fast |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in arguments.formats:
            for edges in arguments.edges:
                path = Path(folder) / f"network.{suffix}"
                in_fresh_process(write, path, edges)
                seconds, memory = in_fresh_process(measure, path, True, edges)
                row = f"| {suffix} | {edges:,} | {seconds:.2f} | {memory:.0f} |"
                if not arguments.alone:
                    their_seconds, their_memory = in_fresh_process(measure, path, False, edges)
                    row += f" {their_seconds:.2f} | {their_memory:.0f} | {their_seconds / seconds:.1f} |"
                print(row, flush=True)


if __name__ == "__main__":
    main()
