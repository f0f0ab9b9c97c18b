"""A run's results for other programs: tables as CSV, and the clustered network as GraphML and GEXF.

Those with clusters describe what the view shows: the estimate, a level of it or the current state.
"""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import node_radius
from scf_explorer.export.state_clusters import ShownClusters, shown_clusters
from scf_explorer.fitting.density_table import density_rows
from scf_explorer.fitting.prediction_table import prediction_columns
from scf_explorer.fitting.result import Result

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GEPHI_UNITS = 1000.0
# Beyond both, a column for each cluster would make a huge table of zeros.
_WIDE_CLUSTERS, _WIDE_CELLS = 100, 2_000_000
_PREDICTIONS = 1000


def _cell(value: Any) -> Any:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    is_formula = isinstance(value, str) and _FORMULA.match(value) and not _PLAIN_NUMBER.fullmatch(value)
    return f"'{value}" if is_formula else value


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in (header, *rows))
    content = text.getvalue()
    # Without the byte order mark, Excel misreads names that are not ASCII.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def _with_groupings(run: Result, columns: dict[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    for name, groups in run.network.groupings.items():
        while name in columns or name in ("id", "label", "viz", "pid", "parents", "spells", "start", "end"):
            name = f"known {name}"
        columns[name] = groups
    return columns


def _cluster_columns(clusters: ShownClusters) -> dict[str, Sequence[Any]]:
    return {"cluster": clusters.labels.tolist(), "probability": clusters.certainty.tolist()}


def _every_share(clusters: ShownClusters) -> dict[str, Sequence[Any]]:
    """`p_other` is the probability of the clusters that occur only in other states."""
    shares = clusters.membership[:, : clusters.count].T.toarray().tolist()
    others = clusters.membership[:, clusters.count :].sum(axis=1).tolist()
    return {f"p_{cluster}": column for cluster, column in enumerate(shares)} | {"p_other": others}


def _second_shares(clusters: ShownClusters) -> dict[str, Sequence[Any]]:
    """The likeliest cluster besides a node's own, which is blank if it was never in another."""
    rivals = clusters.membership[:, : clusters.count].tocoo()
    kept = np.flatnonzero(rivals.col != clusters.labels[rivals.row])
    kept = kept[np.lexsort((rivals.col[kept], -rivals.data[kept]))]
    nodes, firsts = np.unique(rivals.row[kept], return_index=True)
    seconds, shares = np.full(len(clusters.labels), None), np.zeros(len(clusters.labels))
    seconds[nodes], shares[nodes] = rivals.col[kept[firsts]], rivals.data[kept[firsts]]
    return {"second": seconds.tolist(), "p_second": shares.tolist()}


def nodes_csv(run: Result) -> bytes:
    clusters = shown_clusters(run)
    too_wide = clusters.count > _WIDE_CLUSTERS and clusters.count * len(clusters.labels) > _WIDE_CELLS
    shares = _second_shares(clusters) if too_wide else _every_share(clusters)
    columns = {"node": run.network.labels, **_cluster_columns(clusters), **shares}
    columns = _with_groupings(run, columns)
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def k_csv(run: Result) -> bytes:
    shares, nonempty = run.k, run.k_nonempty
    rows = [(k, shares.get(k, 0.0), nonempty.get(k, 0.0)) for k in sorted({*shares, *nonempty})]
    return csv_bytes(("k", "share", "share_nonempty"), rows)


def densities_csv(run: Result) -> bytes:
    rows = density_rows(shown_clusters(run).densities, run.network.directed)
    return csv_bytes(list(rows[0]), [list(row.values()) for row in rows])


def predictions_csv(run: Result) -> bytes:
    columns = prediction_columns(run.analysis.tie_chances, run.network.labels, _PREDICTIONS)
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def _in_xml(value: Any) -> Any:
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], value) if isinstance(value, str) else value


def _graph(run: Result, nested_look: bool) -> Any:
    """Gephi reads a node's look from plain attributes in GraphML, and from the viz module in GEXF."""
    import networkx as nx

    network, shown = run.network, Arrangement(run)
    names, size = [_in_xml(label) for label in network.labels], node_radius(network.node_count) * _GEPHI_UNITS
    places = (shown.positions * _GEPHI_UNITS).tolist()
    inks = [tuple(bytes.fromhex(shown.ink(index)[1:])) for index in shown.colours.tolist()]
    columns = {"label": names, **_cluster_columns(shown_clusters(run))}
    if not nested_look:
        columns |= dict(zip("xy", zip(*places, strict=True), strict=True))
        columns |= dict(zip("rgb", zip(*inks, strict=True), strict=True)) | {"size": [size] * len(names)}
    columns = _with_groupings(run, columns)
    graph = nx.DiGraph() if network.directed else nx.Graph()
    for node, name in enumerate(names):
        attributes = {_in_xml(key): _in_xml(values[node]) for key, values in columns.items()}
        if nested_look:
            attributes["viz"] = {
                "position": dict(zip("xyz", (*places[node], 0.0), strict=True)),
                "color": dict(zip("rgba", (*inks[node], 1.0), strict=True)),
                "size": size,
            }
        graph.add_nodes_from([(name, attributes)])
    edges = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist(), strict=True)
    graph.add_weighted_edges_from((names[source], names[target], weight) for source, target, weight in edges)
    return graph


def graphml(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    nx.write_graphml_xml(_graph(run, nested_look=False), stream)
    return stream.getvalue()


def gexf(run: Result) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    nx.write_gexf(_graph(run, nested_look=True), stream)
    return stream.getvalue()
