"""A run's tables, as CSV.

Those with clusters describe what the view shows: the estimate, a level of it or the current state.
"""

import csv
import io
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from scf_explorer.export.state_clusters import ShownClusters, shown_clusters
from scf_explorer.fitting.density_table import density_rows
from scf_explorer.fitting.given_labels import column_names
from scf_explorer.fitting.prediction_table import prediction_columns, unknown_columns
from scf_explorer.fitting.result import Result
from scf_explorer.readers.tables.own_tables import COMMENT_START, guarded

# Beyond both, a column for each cluster would make a huge table of zeros.
_WIDE_CLUSTERS, _WIDE_CELLS = 100, 2_000_000
_PREDICTIONS = 1000


def _cell(value: Any) -> Any:
    return guarded(value) if isinstance(value, str) else value


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    plain, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for row in (header, *rows):
        # Without quotes, many readers would skip the row.
        is_like_comment = isinstance(row[0], str) and row[0].lstrip().startswith(COMMENT_START)
        (quoting if is_like_comment else plain).writerow(map(_cell, row))
    content = text.getvalue()
    # Without the byte order mark, Excel misreads names that are not ASCII.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def free_name(name: str, taken: Collection[str], prefix: str) -> str:
    """A name for a user's column that none of ours has, and that means nothing special in GEXF."""
    while name in taken or name in ("id", "label", "viz", "pid", "parents", "spells", "start", "end"):
        name = f"{prefix} {name}"
    return name


def with_groupings(run: Result, columns: dict[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    for name, groups in run.network.groupings.items():
        columns[free_name(name, columns, "known")] = groups
    return columns


def cluster_columns(clusters: ShownClusters) -> dict[str, Sequence[Any]]:
    return {"cluster": clusters.labels.tolist(), "probability": clusters.certainty.tolist()}


def _every_share(clusters: ShownClusters, names: Sequence[str]) -> dict[str, Sequence[Any]]:
    """`p_other` is the probability of the clusters that occur only in other states."""
    shares = clusters.membership[:, : clusters.count].T.toarray().tolist()
    others = clusters.membership[:, clusters.count :].sum(axis=1).tolist()
    columns = {f"p_{name}": column for name, column in zip(names, shares, strict=True)}
    return {**columns, free_name("p_other", columns, "any"): others}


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
    columns = {"node": run.network.labels, **cluster_columns(clusters)}
    names = list(map(str, range(clusters.count)))
    if run.settings.known is not None:
        names = column_names(run.label_names(clusters.labels))
        columns["name"] = [names[cluster] for cluster in clusters.labels]
    columns |= _second_shares(clusters) if too_wide else _every_share(clusters, names)
    columns = with_groupings(run, columns)
    if ids := run.network.attributes.get("id"):
        # The ties know the nodes by these, so the table could not be joined to them without.
        columns["id"] = ids
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def k_csv(run: Result) -> bytes:
    columns = {"share": run.k, "share_nonempty": run.k_nonempty}
    columns |= {"share_reported": run.k_reported} if run.analysis.communities else {}
    counts = sorted({k for shares in columns.values() for k in shares})
    return csv_bytes(("k", *columns), [(k, *(shares.get(k, 0.0) for shares in columns.values())) for k in counts])


def densities_csv(run: Result) -> bytes:
    rows = density_rows(shown_clusters(run).densities, run.network.directed)
    return csv_bytes(list(rows[0]), [list(row.values()) for row in rows])


def predictions_csv(run: Result) -> bytes:
    columns = prediction_columns(run, run.network.labels, _PREDICTIONS)
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def unknown_csv(run: Result) -> bytes:
    columns = unknown_columns(run, run.network.labels)
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))
